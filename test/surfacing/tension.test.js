import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { curvePoint } from '../../src/curves/spline.ts';
import { tensionDerivatives, tensionSpans } from '../../src/curves/tension-spline.ts';
import { evaluate, loadModel, modelFromCurves, tessellate } from '../../src/index.ts';
import { distance, lerp, negate, scale } from '../../src/math/vec3.ts';
import { leavingDerivatives } from '../../src/surfacing/ribbons/timing.ts';
import { expectNear } from '../support/expect.js';
import { errorOf, labelled, pointsOf } from '../support/measure.js';
import { loopOnBowl, regularPolygon } from '../support/networks.js';
import { expectSmooth, faceCount, radialError } from '../support/ribbons.js';
import { range, seeded } from '../support/shapes.js';
import { circlePolylines, domeLoop, PLANES, polylineObj } from '../support/sketches.js';

const load = (network, options) => loadModel(polylineObj(network), { surface: 'tension', ...options });
const sphere = circlePolylines(PLANES[3]);

/** The points along the sectors' sides v = 0, at one parameter. */
const borderAt = (model, u) =>
  pointsOf(
    evaluate(
      model,
      range(model.patchCount).flatMap((patch) => [patch, u, 0]),
    ).positions,
  );
const nearest = (points, to) => Math.min(...points.map((point) => distance(point, to)));

describe('the spline', () => {
  test('gives the worked example', () => {
    const curve = {
      points: [
        [0, 0, 0],
        [1, 1, 0],
        [2, 0, 0],
        [4, 1, 0],
      ],
      widths: [1, 1, 1],
      pointTensions: [1, 4, 1, 1],
      intervalTensions: [2, 2, 6],
    };
    expectNear(
      tensionDerivatives(curve),
      [
        [1.024221453287, 1.176470588235, 0],
        [0.806228373702, -0.411764705882, 0],
        [1.750865051903, 0.470588235294, 0],
        [2.041522491349, 1.088235294118, 0],
      ],
      1e-10,
    );
    expectNear(
      curvePoint({ breaks: [0, 1], spans: [tensionSpans(curve)[1]] }, 0.5),
      [1.37702954485, 0.296380090498, 0],
      1e-10,
    );
  });

  test('is C2 for any tensions and spacing, open, clamped or closed', () =>
    fc.assert(
      fc.property(fc.nat(1e6), fc.integer({ min: 3, max: 9 }), fc.nat(2), (seed, n, form) => {
        const random = seeded(seed);
        const vector = () => range(3).map(random);
        const widths = range(form === 2 ? n : n - 1).map(() => 0.3 + random());
        const ends = form === 1 ? [vector(), vector()] : undefined;
        const [pointTensions, intervalTensions] = [
          range(n).map(() => 0.6 + 5 * random()),
          widths.map(() => 2 + 9 * random()),
        ];
        const spans = tensionSpans({ points: range(n).map(vector), widths, pointTensions, intervalTensions, ends });
        const leaving = (span, i) => leavingDerivatives({ breaks: [0, widths[i]], spans: [span] });
        for (const i of range(form === 2 ? n : n - 2)) {
          const [velocity, acceleration] = leaving(spans[i].toReversed(), i);
          expectNear(leaving(spans[(i + 1) % n], (i + 1) % n), [negate(velocity), acceleration], 1e-10);
        }
        if (form < 2) expectNear(leaving(spans[0], 0)[1 - form], ends?.[0] ?? [0, 0, 0], 1e-10);
      }),
      { seed: 1, numRuns: 60 },
    ));
});

describe('the surface', () => {
  test.each([
    [3, 8, 0.0013, 5e-5],
    [6, 32, 0.062, 5e-4],
  ])('on %i great circles has the faces and the error of the method', async (planes, faces, error, slack) => {
    const model = await load(circlePolylines(PLANES[planes]));
    expect([faceCount(model), model.warnings]).toEqual([faces, []]);
    expectNear([radialError(model)], [error], slack);
  });

  test('passes through jittered points and stays G1, with random tensions and when they move', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(1e6), async (seed) => {
        const random = seeded(seed);
        const jitter = () => sphere.points.map((point) => point.map((x) => x + 0.15 * (random() - 0.5)));
        const model = await load(
          { ...sphere, points: jitter() },
          {
            pointTension: sphere.points.map((_, i) => [i, 1 + 2 * random()]),
            intervalTension: sphere.lines.flatMap((line) =>
              line.slice(1).map((to, i) => [line[i], to, 1.5 + 4 * random()]),
            ),
          },
        );
        for (const own of [model, model.withPoints(Float64Array.from(jitter().flat()))]) {
          const border = [...borderAt(own, 0), ...borderAt(own, 1)];
          expect(Math.max(...pointsOf(own.points).map((point) => nearest(border, point)))).toBeLessThan(1e-13);
          expectSmooth(own);
        }
      }),
      { seed: 1, numRuns: 4 },
    ));

  test('interval tension pulls its own interval to its chord, and leaves the others round', async () => {
    const line = sphere.lines[0];
    const border = borderAt(await load(sphere, { intervalTension: [[line[1], line[0], 100]] }), 0.5);
    const middle = (i) => lerp(sphere.points[line[i]], sphere.points[line[i + 1]], 0.5);
    expect(nearest(border, middle(0))).toBeLessThan(0.005);
    expect(nearest(border, middle(4))).toBeGreaterThan(0.07);
  });

  test('a tolerance is kept where tension bends the curves tightly', async () => {
    for (const [pieces, options] of [
      [3, { intervalTension: 100 }],
      [2, { pointTension: 100 }],
      [5, { intervalTension: 20 }],
    ]) {
      const model = labelled(await load(domeLoop(seeded(1), 3, pieces), options));
      expect(errorOf(model, tessellate(model, { tolerance: 1e-3 }))).toBeLessThanOrEqual(1e-3);
    }
  });

  test('polylines that are written segment by segment give the same surface', async () => {
    const lines = sphere.lines.flatMap((line) => line.slice(1).map((to, i) => [line[i], to]));
    const { points, lines: whole } = circlePolylines(PLANES[3], 2);
    const cut = await load({ points, lines: whole.flatMap((line) => line.slice(1).map((to, i) => [line[i], to])) });
    expectNear([radialError(cut)], [radialError(await load({ points, lines: whole }))], 1e-12);
    expect(faceCount(await load({ ...sphere, lines }))).toBe(8);
  });

  test('cubics come back as they were', async () => {
    const model = await modelFromCurves(loopOnBowl(regularPolygon(5)), { surface: 'tension' });
    for (const [x, y, z] of borderAt(model, 0.6)) expectNear([z], [-(x * x + y * y) / 10], 1e-14);
  });

  test('does not depend on the scale', async () => {
    const small = await load({ ...sphere, points: sphere.points.map((point) => scale(point, 1e-6)) });
    expectNear(
      borderAt(small, 0.3).map((point) => Math.hypot(...point) * 1e6),
      borderAt(await load(sphere), 0.3).map((point) => Math.hypot(...point)),
      1e-12,
    );
  });

  test.each([
    [
      { intervalTension: 1 },
      /curve 1 \(line 19\), between vertices \d+ and \d+: the interval tension 1 times the point tension 1 must exceed 1/,
    ],
    [{ pointTension: [[2, 0.4]] }, /times the point tension 0.4 must exceed 1/],
    [{ pointTension: NaN }, /pointTension must be a number from 0.01 to 100/],
    [{ pointTension: [[99, 2]] }, /names vertex 100, but no polyline has that point/],
    [{ intervalTension: [[0, 2, 3]] }, /names vertices 1 and 3, but no polyline has that interval/],
    [{ intervalTension: [[0, 3]] }, /\[from, to, tension\]/],
  ])('refuses %j', (options, message) =>
    expect(load(sphere, options)).rejects.toMatchObject({
      code: 'bad-option',
      message: expect.stringMatching(message),
    }),
  );
});
