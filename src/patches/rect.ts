import { UNIT_SQUARE, type Piece, type Rect, type SpanProgram } from './kind.js';

export const partOf = ([u0, v0, u1, v1]: Rect, [s0, t0, s1, t1]: Rect): Rect => [
  (1 - s0) * u0 + s0 * u1,
  (1 - t0) * v0 + t0 * v1,
  (1 - s1) * u0 + s1 * u1,
  (1 - t1) * v0 + t1 * v1,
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
