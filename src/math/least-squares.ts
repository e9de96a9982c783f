// Small systems that have no solution, or many.
import { innerProduct, solveDense } from './dense.js';

/** The x whose products with `rows` are nearest to `values`, by the normal equations. The columns must be independent. */
export function fitLinear(rows: readonly (readonly number[])[], values: readonly number[]): number[] {
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  return solveDense(
    columns.map((a) => columns.map((b) => innerProduct(a, b))),
    columns.map((column) => innerProduct(column, values)),
  );
}

const DAMPING = 1e-7;
const MOST_ROUNDS = 8;

/**
 * The least-squares solver of least norm for a small matrix, by iterated damping. Unlike a cut in the singular values
 * it varies smoothly with the matrix, so a vertex that is nearly symmetric behaves like one that is.
 */
export function dampedSolver(rows: readonly (readonly number[])[]): (values: readonly number[]) => number[] {
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const damping = DAMPING * rows.reduce((total, row) => total + innerProduct(row, row), 0);
  const matrix = columns.map((a, i) => columns.map((b, j) => innerProduct(a, b) + (i === j ? damping : 0)));
  return (values) => {
    const solution = columns.map(() => 0);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const misses = rows.map((row, i) => values[i] - innerProduct(row, solution));
      const step = solveDense(
        matrix,
        columns.map((column) => innerProduct(column, misses)),
      );
      step.forEach((x, k) => (solution[k] += x));
      if (innerProduct(step, step) <= 1e-20 * innerProduct(solution, solution)) break;
    }
    return solution;
  };
}

/** The shortest solution of equations that may depend on each other, or none if they disagree by more than `slack`. */
export function leastNorm(rows: number[][], right: number[], slack: number): number[] | undefined {
  const solution = rows[0].map(() => 0);
  const basis: number[][] = [];
  for (const [r, row] of rows.entries()) {
    const [fresh, missing] = [[...row], right[r] - innerProduct(row, solution)];
    for (const known of [...basis, ...basis]) {
      const share = innerProduct(fresh, known);
      known.forEach((x, i) => (fresh[i] -= share * x));
    }
    const size = Math.hypot(...fresh);
    if (size > 1e-9 * Math.hypot(...row)) {
      basis.push(fresh.map((x) => x / size));
      fresh.forEach((x, i) => (solution[i] += (missing * x) / size ** 2));
    } else if (Math.abs(missing) > slack) return undefined;
  }
  return solution;
}
