// B-splines as matrices from control values to values at some places, and back.
import { basisOn, countOf, intervalAt, type Space } from './spline-space.js';

/** For each place, the first of the `order` controls that act there, and their shares. */
interface Basis {
  order: number;
  first: number[];
  shares: Float64Array;
}

/** Only the knot intervals from `low` to `high` are used, and the controls count from the first that acts on those. */
export function basisAt(space: Space, places: readonly number[], low = space.degree, high = countOf(space) - 1): Basis {
  const order = space.degree + 1;
  const shares = new Float64Array(order * places.length);
  const first = places.map((t, place) => {
    const interval = intervalAt(space, t, low, high);
    shares.set(basisOn(space, interval, t), order * place);
    return interval - low;
  });
  return { order, first, shares };
}

/** The rows at the basis's places, from the rows of controls. Each row is `width` numbers. */
export function rowsAt({ order, first, shares }: Basis, controls: Float64Array, width: number): Float64Array {
  const rows = new Float64Array(first.length * width);
  first.forEach((start, place) => {
    for (let i = 0; i < order; i++) {
      const share = shares[order * place + i];
      for (let k = 0; k < width; k++) rows[place * width + k] += share * controls[(start + i) * width + k];
    }
  });
  return rows;
}

/** Turns rows of values at the sites into rows of controls. The matrix is totally positive, so it needs no pivoting. */
export function interpolateInPlace({ order, first, shares }: Basis, rows: readonly (number[] | Float64Array)[]): void {
  const band = shares.slice();
  const at = (row: number, column: number): number => order * row + column - first[row];
  const subtract = (row: number, other: number, factor: number): void => {
    const [own, known] = [rows[row], rows[other]];
    for (let k = 0; factor !== 0 && k < own.length; k++) own[k] -= factor * known[k];
  };
  for (let row = 0; row < first.length; row++) {
    for (let above = first[row]; above < row; above++) {
      const factor = band[at(row, above)] / band[at(above, above)];
      for (let column = above; column < first[above] + order; column++)
        band[at(row, column)] -= factor * band[at(above, column)];
      subtract(row, above, factor);
    }
  }
  for (let row = first.length - 1; row >= 0; row--) {
    for (let below = row + 1; below < first[row] + order; below++) subtract(row, below, band[at(row, below)]);
    for (let k = 0; k < rows[row].length; k++) rows[row][k] /= band[at(row, row)];
  }
}
