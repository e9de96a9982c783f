import { UNIT_SQUARE, type Piece, type Rect, type SpanProgram, type Spans } from './kind.js';

export const partOf = (whole: Rect, part: Rect): Rect => [
  (1 - part[0]) * whole[0] + part[0] * whole[2],
  (1 - part[1]) * whole[1] + part[1] * whole[3],
  (1 - part[2]) * whole[0] + part[2] * whole[2],
  (1 - part[3]) * whole[1] + part[3] * whole[3],
];

export const cellOf = (i: number, j: number, columns: number, rows = columns): Rect => [
  i / columns,
  j / rows,
  (i + 1) / columns,
  (j + 1) / rows,
];

/** Where in its patch a span lies. */
export function spanRect([us, vs]: Spans['breaks'], span: number): Rect {
  const [i, j] = [span % (us.length - 1), Math.floor(span / (us.length - 1))];
  return [us[i], vs[j], us[i + 1], vs[j + 1]];
}

/** A cell less a thin rim, so that no sample of it falls in the next piece. */
export const inside = (cell: Rect): Rect => partOf(cell, [1 / 256, 1 / 256, 255 / 256, 255 / 256]);

const ONE_PIECE: Piece[] = [{ rect: UNIT_SQUARE, sliding: 1 }];
export const piecesOf = (program: SpanProgram, record: Float64Array): Piece[] => program.pieces?.(record) ?? ONE_PIECE;
