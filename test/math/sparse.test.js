import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { conjugateGradients } from '../../src/math/conjugate-gradients.js';
import { solveDense } from '../../src/math/dense.js';
import { sparseCholesky } from '../../src/math/sparse-cholesky.js';
import { multiplySparse, SparseBuilder } from '../../src/math/sparse-matrix.js';
import { factorPattern } from '../../src/math/sparse-pattern.js';

function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

const worst = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

/** Springs between the nodes of a square grid, and a weak one from each node to the ground. */
function grid(side) {
  const builder = new SparseBuilder(side * side);
  for (let i = 0; i < side * side; i++) {
    builder.add(i, i, 0.01);
    if (i % side > 0) builder.addSquare([i, i - 1], [1, -1], 1);
    if (i >= side) builder.addBlock([i - side, -1, i], [1, 7, -1, 7, 7, 7, -1, 7, 1]);
  }
  return builder.build();
}

describe('sparse solvers', () => {
  test('agree with Gaussian elimination on any pattern', () => {
    const spring = fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: -9, max: 9 }));
    const springs = fc.array(spring, { maxLength: 400, size: 'max' });
    const law = fc.property(fc.integer({ min: 1, max: 70 }), springs, (size, list) => {
      const dense = Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => Number(i === j)));
      const builder = new SparseBuilder(size, 0);
      for (let i = 0; i < size; i++) builder.add(i, i, 1);
      for (const [a, b, c] of list) {
        const [i, j] = [a % size, b % size];
        if (i === j) continue;
        builder.addSquare([i, j], [1, c], 2);
        dense[i][i] += 2;
        dense[j][j] += 2 * c * c;
        dense[j][i] = dense[i][j] += 2 * c;
      }
      const [matrix, right] = [builder.build(), new Float64Array(size).map((_, i) => Math.cos(i))];
      const truth = solveDense(dense, right);
      expect(worst(finish(sparseCholesky(matrix))(right.slice()), truth)).toBeLessThan(1e-11);
      expect(worst(finish(conjugateGradients(matrix, right)), truth)).toBeLessThan(1e-10);
    });
    fc.assert(law, { seed: 8, numRuns: 150 });
  });

  test('factor a grid with less than a third of the fill of its band', () => {
    const matrix = grid(120);
    const pattern = finish(factorPattern(matrix));
    expect(pattern.entries).toBeLessThan(120 ** 3 / 3);
    const truth = new Float64Array(matrix.size).map((_, i) => Math.sin(i));
    const solve = finish(sparseCholesky(matrix));
    expect(worst(solve(multiplySparse(matrix, truth)), truth)).toBeLessThan(1e-11);
    const steps = conjugateGradients(matrix, multiplySparse(matrix, truth), { precondition: solve, mostRounds: 2 });
    expect(worst(finish(steps), truth)).toBeLessThan(1e-11);
  });

  test('give nothing for an indefinite matrix, or when the rounds run out', () => {
    const builder = new SparseBuilder(2);
    builder.addBlock([0, 1], [1, 2, 2, 1]);
    expect(finish(sparseCholesky(builder.build()))).toBeUndefined();
    expect(finish(conjugateGradients(builder.build(), Float64Array.of(1, -1)))).toBeUndefined();
    expect(finish(conjugateGradients(grid(9), new Float64Array(81).fill(1, 70), { mostRounds: 3 }))).toBeUndefined();
  });
});
