import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BandedMatrix } from '../../src/math/banded-matrix.ts';
import { expectNear } from '../support/expect.js';
import { range, seeded } from '../support/shapes.js';

test('finds the solution that a least-squares problem was made from', () =>
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 30 }), fc.nat(8), (seed, size, reach) => {
      const random = seeded(seed);
      const truth = range(size).map(() => random() - 0.5);
      const [matrix, right] = [new BandedMatrix(size, reach), new Float64Array(size)];
      for (const first of range(size)) {
        const indices = range(size).filter((i) => i === first || (i > first && i <= first + reach && random() < 0.7));
        const entries = indices.map((i) => (i === first ? 3 : random() - 0.5));
        const value = indices.reduce((total, i, k) => total + entries[k] * truth[i], 0);
        const weight = 0.5 + random();
        matrix.addSquare(indices, entries, weight);
        indices.forEach((i, k) => (right[i] += weight * entries[k] * value));
      }
      expectNear(matrix.factor()(right), truth, 1e-12);
    }),
    { seed: 1, numRuns: 100 },
  ));

test('has no factor unless it is positive definite', () => {
  const matrix = new BandedMatrix(2, 1);
  matrix.addSquare([0, 1], [1, 2], 1);
  expect(matrix.factor()).toBeUndefined();
  matrix.add(1, 1, 1);
  expectNear(matrix.factor()(Float64Array.of(3, 7)), [1, 1], 1e-15);
});
