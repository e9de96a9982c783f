// Cubic B-splines on [0, 1], as matrices from control values to values at some places, and back.
import { intervalOf } from '../../math/buckets.js';

/** For each place, the first of the four controls that act there, and their shares. */
export interface Basis {
  first: number[];
  shares: Float64Array;
}

/** Greville's abscissae: one place for each control, at which interpolation is stable whatever the knots. */
export const sitesOf = (knots: readonly number[]): number[] =>
  knots.slice(4).map((_, i) => (knots[i + 1] + knots[i + 2] + knots[i + 3]) / 3);

export function basisAt(knots: readonly number[], places: readonly number[]): Basis {
  const inner = knots.slice(3, -3);
  const shares = new Float64Array(4 * places.length);
  const first = places.map((t, place) => {
    const start = intervalOf(inner, t);
    const at = 4 * place;
    shares[at] = 1;
    for (let degree = 1; degree <= 3; degree++) {
      for (let i = degree - 1; i >= 0; i--) {
        const [low, high] = [knots[start + 4 + i - degree], knots[start + 4 + i]];
        const rise = (shares[at + i] * (t - low)) / (high - low);
        shares[at + i + 1] += rise;
        shares[at + i] -= rise;
      }
    }
    return start;
  });
  return { first, shares };
}

/** The rows at the basis's places, from the rows of controls. Each row is `width` numbers. */
export function rowsAt({ first, shares }: Basis, controls: Float64Array, width: number): Float64Array {
  const rows = new Float64Array(first.length * width);
  first.forEach((start, place) => {
    for (let i = 0; i < 4; i++) {
      const share = shares[4 * place + i];
      for (let k = 0; k < width; k++) rows[place * width + k] += share * controls[(start + i) * width + k];
    }
  });
  return rows;
}

/** Turns rows of values at the sites into rows of controls. The matrix is totally positive, so it needs no pivoting. */
export function interpolateInPlace({ first, shares }: Basis, rows: Float64Array, width: number): void {
  const band = shares.slice();
  const at = (row: number, column: number): number => 4 * row + column - first[row];
  const subtract = (row: number, other: number, factor: number): void => {
    for (let k = 0; k < width; k++) rows[row * width + k] -= factor * rows[other * width + k];
  };
  for (let row = 0; row < first.length; row++) {
    for (let above = first[row]; above < row; above++) {
      const factor = band[at(row, above)] / band[at(above, above)];
      for (let column = above; column < first[above] + 4; column++)
        band[at(row, column)] -= factor * band[at(above, column)];
      subtract(row, above, factor);
    }
  }
  for (let row = first.length - 1; row >= 0; row--) {
    for (let below = row + 1; below < first[row] + 4; below++) subtract(row, below, band[at(row, below)]);
    for (let k = 0; k < width; k++) rows[row * width + k] /= band[at(row, row)];
  }
}
