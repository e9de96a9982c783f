import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveThrough, raiseDegree, sampleCurve, splitCurve } from '../../src/index.ts';
import { sub } from '../../src/math/vec3.ts';
import { expectNear, failure } from '../support/expect.js';
import { range, seeded } from '../support/shapes.js';

const ARC = {
  points: [
    [2, 0, 0],
    [2, 2, 0],
    [0, 2, 0],
  ],
  weights: [1, Math.SQRT1_2, 1],
};
const randomPoints = fc
  .tuple(fc.nat(), fc.integer({ min: 3, max: 9 }))
  .map(([seed, count], random = seeded(seed)) => range(count).map((i) => [i + random(), random(), random()]));

test("the spline through three points has the handles of Hosaka and Kimura's equations", () => {
  const { points } = curveThrough([
    [0, 0, 0],
    [1, 0, 0],
    [1, 4, 0],
  ]);
  expectNear(
    [sub(points[1], points[0]), sub(points[4], points[3]), sub(points[6], points[5])],
    [7 / 18, -2 / 18, 0, 4 / 9, 4 / 9, 0, -2 / 9, 16 / 9, 0],
    1e-14,
  );
});

test('a spline passes through its points with continuous direction and curvature, open or closed', () =>
  fc.assert(
    fc.property(randomPoints, fc.boolean(), fc.constantFrom(0.5, 1), (open, isClosed, power) => {
      const points = isClosed ? [...open, open[0]] : open;
      const [curve, spans] = [curveThrough(points, { knotPower: power }), points.length - 1];
      for (let i = isClosed ? 0 : 1; i < spans; i++) {
        const [before, after] = [
          sampleCurve(curve, (i || spans) / spans - 1e-13),
          sampleCurve(curve, i / spans + 1e-13),
        ];
        expectNear(
          [before.position, before.tangent, before.curvature / after.curvature],
          [points[i], after.tangent, 1],
          1e-7,
        );
      }
    }),
    { seed: 1, numRuns: 40 },
  ));

test('curvature and torsion match the closed forms of a circle and a twisted cubic', () => {
  const cubic = {
    points: [
      [0, 0, 0],
      [1 / 3, 0, 0],
      [2 / 3, 1 / 3, 0],
      [1, 1, 1],
    ],
  };
  for (const t of [0, 0.3, 1]) {
    const [round, twisted, square] = [sampleCurve(ARC, t), sampleCurve(cubic, t), 9 * t ** 4 + 9 * t * t + 1];
    expectNear([round.curvature, round.torsion], [0.5, 0], 1e-13);
    expectNear(
      [twisted.curvature, twisted.torsion],
      [(2 * Math.sqrt(square)) / (1 + 4 * t * t + 9 * t ** 4) ** 1.5, 3 / square],
      1e-12,
    );
  }
});

test('splitting and raising the degree leave a curve where it is', () => {
  const at = (curve, t) => sampleCurve(curve, t).position;
  const [[first, second], raised] = [splitCurve(ARC, 0.4), raiseDegree(ARC, 7)];
  expectNear(
    [at(first, 0.5), at(second, 0.5), at(raised, 0.3)],
    [0.2, 0.7, 0.3].map((t) => at(ARC, t)),
    1e-14,
  );
  expect(raised.points.length).toBe(8);
});

test('bad curves are refused', () => {
  expect(() =>
    curveThrough([
      [0, 0, 0],
      [0, 0, 0],
    ]),
  ).toThrow(failure('bad-geometry', /point 2/));
  expect(() =>
    sampleCurve(
      {
        points: [
          [0, 0, 0],
          [1, NaN, 0],
        ],
      },
      0,
    ),
  ).toThrow(failure('bad-number', /finite/));
  expect(() => sampleCurve({ ...ARC, weights: [1, 0, 1] }, 0)).toThrow(failure('bad-weight', /weight 2/));
  expect(() => raiseDegree(ARC, 1)).toThrow(failure('bad-option', /from 2 to 25/));
});
