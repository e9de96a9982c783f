/** A symmetric matrix whose entries are 0 further than `reach` from the diagonal. Only its lower half is kept. */
export class BandedMatrix {
  /** Entry (i, j), for j from i - reach to i, is at `(i + 1) * reach + j`. */
  private readonly values: Float64Array;

  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    this.values = new Float64Array(size * (reach + 1));
  }

  /** Adds to an entry on or below the diagonal, and so to its mirror image. */
  add(row: number, column: number, value: number): void {
    this.values[(row + 1) * this.reach + column] += value;
  }

  /** Adds `weight` times the outer product of a sparse vector, whose indices rise: one equation of a least-squares fit. */
  addSquare(indices: ArrayLike<number>, entries: ArrayLike<number>, weight: number): void {
    for (let i = 0; i < indices.length; i++)
      for (let j = 0; j <= i; j++) this.add(indices[i], indices[j], weight * entries[i] * entries[j]);
  }

  /**
   * Cholesky's factorisation, in size × reach² / 2 steps. It gives a function that turns a right-hand side into the
   * solution, in place, or nothing if the matrix is not positive definite.
   */
  factor(): ((right: Float64Array) => Float64Array) | undefined {
    const { size, reach } = this;
    const lower = this.values.slice();
    for (let i = 0; i < size; i++) {
      const [row, first] = [(i + 1) * reach, Math.max(0, i - reach)];
      for (let j = first; j <= i; j++) {
        const other = (j + 1) * reach;
        let rest = lower[row + j];
        for (let k = first; k < j; k++) rest -= lower[row + k] * lower[other + k];
        if (j === i && !(rest > 0)) return undefined;
        lower[row + j] = j === i ? Math.sqrt(rest) : rest / lower[other + j];
      }
    }
    return (x) => substitute(lower, reach, x);
  }
}

/** Solves L Lᵀ x = b, where `x` holds b at first. */
function substitute(lower: Float64Array, reach: number, x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) {
    const row = (i + 1) * reach;
    for (let k = Math.max(0, i - reach); k < i; k++) x[i] -= lower[row + k] * x[k];
    x[i] /= lower[row + i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    const row = (i + 1) * reach;
    x[i] /= lower[row + i];
    for (let k = Math.max(0, i - reach); k < i; k++) x[k] -= lower[row + k] * x[i];
  }
  return x;
}
