import { solveDense } from '../../math/dense.js';

const DAMPING = 1e-7;
const MOST_ROUNDS = 8;

const inner = (a: readonly number[], b: readonly number[]): number => a.reduce((total, x, i) => total + x * b[i], 0);

/**
 * The least-squares solver of least norm for a small matrix, by iterated damping. Unlike a cut in the singular values
 * it varies smoothly with the matrix, so a vertex that is nearly symmetric behaves like one that is.
 */
export function leastSquares(rows: readonly (readonly number[])[]): (values: readonly number[]) => number[] {
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const damping = DAMPING * rows.reduce((total, row) => total + inner(row, row), 0);
  const matrix = columns.map((a, i) => columns.map((b, j) => inner(a, b) + (i === j ? damping : 0)));
  return (values) => {
    const solution = columns.map(() => 0);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const misses = rows.map((row, i) => values[i] - inner(row, solution));
      const step = solveDense(
        matrix,
        columns.map((column) => inner(column, misses)),
      );
      step.forEach((x, k) => (solution[k] += x));
      if (inner(step, step) <= 1e-20 * inner(solution, solution)) break;
    }
    return solution;
  };
}
