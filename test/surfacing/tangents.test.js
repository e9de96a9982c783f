import fc from 'fast-check';
import { expect, test } from 'vitest';
import { netTangents } from '../../src/math/tangents.ts';
import { nurbsJet, nurbsPoint } from '../../src/surfacing/sewing/nurbs-points.ts';
import { range, seeded } from '../support/shapes.js';

const STEP = 1e-6;
const degrees = fc.integer({ min: 1, max: 6 });

test('a rational span has the tangents of its differences, as a B-spline and as a Bézier net', () => {
  const check = (p, q, seed) => {
    const random = seeded(seed);
    const weights = range((p + 1) * (q + 1)).map(() => 0.5 + random());
    const points = range(3 * weights.length).map(() => random());
    const knots = [p, q].map((degree) => range(2 * degree + 2).map((i) => Number(i > degree)));
    const surface = { degree: [p, q], knots, points, weights };
    const [u, v] = [random(), random()];
    const slope = (du, dv) => {
      const before = nurbsPoint(surface, u - du, v - dv);
      return nurbsPoint(surface, u + du, v + dv).map((x, k) => (x - before[k]) / (2 * STEP));
    };
    const expected = [...nurbsPoint(surface, u, v), ...slope(STEP, 0), ...slope(0, STEP)];
    const net = weights.flatMap((weight, i) => [...points.slice(3 * i, 3 * i + 3), 1].map((x) => weight * x));
    const [ofSpline, ofNet] = [new Float64Array(9), new Float64Array(9)];
    nurbsJet(surface, u, v, ofSpline);
    netTangents(Float64Array.from(net), p, q, u, v, ofNet);
    for (const jet of [ofSpline, ofNet]) jet.forEach((x, k) => expect(x).toBeCloseTo(expected[k], 6));
  };
  fc.assert(fc.property(degrees, degrees, fc.nat(1e6), check), { seed: 7, numRuns: 50 });
});
