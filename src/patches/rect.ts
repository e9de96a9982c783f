import { UNIT_SQUARE, type Piece, type Rect, type SpanProgram } from './kind.js';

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

/** A cell less a thin rim, so that no sample of it falls in the next piece. */
export const inside = (cell: Rect): Rect => partOf(cell, [1 / 256, 1 / 256, 255 / 256, 255 / 256]);

const ONE_PIECE: Piece[] = [{ rect: UNIT_SQUARE, sliding: 1 }];
export const piecesOf = (program: SpanProgram, record: Float64Array): Piece[] => program.pieces?.(record) ?? ONE_PIECE;
