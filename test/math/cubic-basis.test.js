import { test } from 'vitest';
import { cubicBasis, cubicGram, cubicKnots } from '../../src/math/cubic-basis.ts';
import { expectNear } from '../support/expect.js';
import { range } from '../support/shapes.js';

const BREAKS = [0, 0.125, 0.25, 0.7, 1];
const knots = cubicKnots(BREAKS);
// By Marsden's identity, these are the control values of t³.
const CUBE = range(7).map((i) => knots[i + 1] * knots[i + 2] * knots[i + 3]);
const weighted = (factors, values) => factors.reduce((total, factor, i) => total + factor * values[i], 0);

test('the basis gives t³ and its derivatives', () => {
  [0, 0.2, 0.25, 1].forEach((t, span) =>
    expectNear(
      range(4).map((order) => weighted(cubicBasis(BREAKS, t, order), CUBE.slice(span))),
      [t ** 3, 3 * t ** 2, 6 * t, 6],
      1e-12,
    ),
  );
});

test('the Gram matrices give the integrals of their squares', () => {
  const integral = (order) =>
    weighted(
      CUBE,
      cubicGram(BREAKS, order).map((row) => weighted(row, CUBE)),
    );
  expectNear(range(3).map(integral), [1 / 7, 9 / 5, 12], 1e-12);
});
