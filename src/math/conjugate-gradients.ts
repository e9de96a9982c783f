import type { Steps } from '../steps.js';
import { innerProduct } from './dense.js';
import { multiplySparse, sparseDiagonal, type SparseMatrix } from './sparse-matrix.js';

interface GradientOptions {
  /** The share of the right-hand side that may be left, in the preconditioner's norm. Default: 1e-13. */
  tolerance?: number;
  /** Default: 1,000. */
  mostRounds?: number;
  /** Turns a residual into an estimate of the error, in place. Default: division by the diagonal. */
  precondition?(residual: Float64Array): void;
  /** Multiplies by the matrix, where that can be done more exactly than from its entries. */
  multiply?(x: Float64Array, out: Float64Array): Float64Array;
  /** What to call the work in reports of progress. */
  step?: string;
}

const ENTRIES_PER_PAUSE = 4e6;

function byDiagonal(matrix: SparseMatrix): (residual: Float64Array) => void {
  const diagonal = sparseDiagonal(matrix);
  return (residual) => {
    for (let i = 0; i < residual.length; i++) residual[i] /= diagonal[i];
  };
}

/**
 * Solves a positive definite system by preconditioned conjugate gradients (Hestenes and Stiefel, 1952). It gives
 * nothing if the rounds run out, or if the matrix turns out not to be positive definite.
 */
export function* conjugateGradients(
  matrix: SparseMatrix,
  right: Float64Array,
  {
    tolerance = 1e-13,
    mostRounds = 1000,
    precondition = byDiagonal(matrix),
    multiply = (x, out) => multiplySparse(matrix, x, out),
    step = 'solving',
  }: GradientOptions = {},
): Steps<Float64Array | undefined> {
  const { size } = matrix;
  const [x, image, residual, guess] = [new Float64Array(size), new Float64Array(size), right.slice(), right.slice()];
  precondition(guess);
  const direction = guess.slice();
  const first = innerProduct(residual, guess);
  if (!(first > 0)) return right.every((value) => value === 0) ? x : undefined;
  const roundsPerPause = Math.ceil(ENTRIES_PER_PAUSE / matrix.values.length);
  for (let round = 1, left = first, done = 0; round <= mostRounds; round++) {
    const curvature = innerProduct(direction, multiply(direction, image));
    if (!(curvature > 0)) return undefined;
    const stride = left / curvature;
    for (let i = 0; i < size; i++) {
      x[i] += stride * direction[i];
      guess[i] = residual[i] -= stride * image[i];
    }
    precondition(guess);
    const next = innerProduct(residual, guess);
    if (Math.abs(next) <= tolerance ** 2 * first) return x;
    for (let i = 0; i < size; i++) direction[i] = guess[i] + (next / left) * direction[i];
    left = next;
    done = Math.max(done, Math.log(left / first) / Math.log(tolerance ** 2) || 0);
    if (round % roundsPerPause === 0) yield { done, step };
  }
  return undefined;
}
