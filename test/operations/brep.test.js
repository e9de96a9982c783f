import nurbsOracle from 'nurbs';
import { expect, test } from 'vitest';
import { arcPoint, bezierArcs, ellipseTrack, joinTracks, lineTrack, nurbsTrack } from '../../src/curves/track.ts';
import { combine, add, distance, pointAt } from '../../src/math/vec3.ts';
import { clamped } from '../../src/operations/brep/clamp.ts';
import { fitPatch } from '../../src/operations/brep/fit.ts';
import { exactSurface } from '../../src/operations/brep/patch-nurbs.ts';
import { ellipseOf, nurbsOf } from '../../src/operations/brep/plain-curve.ts';
import { patchPoint } from '../../src/patches/evaluate.ts';
import { countsOf, nurbs, nurbsPatch } from '../../src/patches/nurbs.ts';
import { subdivided } from '../support/cages.js';
import { expectNear } from '../support/expect.js';
import { RANDOM_KINDS, range, seeded, torusCage } from '../support/shapes.js';
import { KIND_NAMES } from '../support/sweep.js';

/** At random places, which crowd towards the sides and the corners, and by another library's evaluation. */
function distanceBetween(spans, surface, count = 3000) {
  const [columns, rows] = countsOf(surface);
  const grid = (valueAt) => range(columns).map((i) => range(rows).map((j) => valueAt(j * columns + i)));
  const oracle = nurbsOracle({
    degree: surface.degree,
    knots: surface.knots.map((own) => Array.from(own)),
    points: grid((at) => pointAt(surface.points, at)),
    weights: grid((at) => surface.weights?.[at] ?? 1),
  });
  const random = seeded(5);
  let most = 0;
  for (let k = 0; k < count; k++) {
    const place = [0, 1].map(
      () => (1 - Math.cos(Math.PI * (k & 1 ? random() : (1 - Math.cos(Math.PI * random())) / 2))) / 2,
    );
    const inKnots = place.map((t, axis) => (1 - t) * oracle.domain[axis][0] + t * oracle.domain[axis][1]);
    most = Math.max(most, distance(patchPoint(spans, ...place), oracle.evaluate([], ...inKnots)));
  }
  return most;
}

test.each(KIND_NAMES)('a fit of %s keeps its accuracy, and reports its error', async (kind) => {
  const model = await RANDOM_KINDS[kind](seeded(3));
  for (const accuracy of [1e-3 * model.size, 1e-5 * model.size]) {
    const { surface, error } = fitPatch(model.spans(0), accuracy);
    const found = distanceBetween(model.spans(0), surface);
    expect(found).toBeLessThanOrEqual(accuracy);
    expect(found).toBeLessThanOrEqual(1.15 * error + 1e-12);
    expect(error).toBeLessThanOrEqual(2 * found + 1e-12);
  }
});

test('a fit finds the knots of a cubic spline, and adds no others', () => {
  const random = seeded(1);
  const knots = [
    [0, 0, 0, 0, 0.2, 0.2, 0.7, 0.9, 0.9, 0.9, 1, 1, 1, 1],
    [0, 0, 0, 0, 1, 1, 1, 1],
  ];
  const spans = nurbs.spans(nurbsPatch({ degree: [3, 3], knots, points: range(120).map(random) }));
  expectNear(fitPatch(spans, 1e-9).surface.knots, knots, 1e-15);
});

test('the regular faces of a subdivision surface are written as they are', async () => {
  const model = await subdivided(torusCage(4, 4));
  expect(distanceBetween(model.spans(5), exactSurface(model, 5), 50)).toBeLessThan(1e-13);
});

test.each([
  [
    [0, 1, 2, 3, 4.5, 5, 6, 7, 8],
    [2, 2, 2, 3, 4.5, 5, 6, 6, 6],
  ],
  [
    [0, 1, 1, 1, 2, 2, 3, 3, 4],
    [1, 1, 1, 2, 2, 3, 3, 3],
  ],
])('the knots %j are clamped without a change of shape', (knots, expected) => {
  const random = seeded(2);
  const surface = {
    degree: [2, 2],
    knots: [knots, knots],
    points: range(108).map(random),
    weights: range(36).map(() => 1 + random()),
  };
  expect(clamped(surface).knots).toEqual([expected, expected]);
  expect(distanceBetween(nurbs.spans(nurbsPatch(surface)), clamped(surface), 200)).toBeLessThan(1e-13);
});

test('a track gives back the spline that it came from', () => {
  const random = seeded(4);
  const knots = [0, 0, 0, 0, 1, 1.5, 1.5, 4, 4, 4, 5, 7, 7, 7, 7];
  const [xyz, weights] = [range(33).map(random), range(11).map(() => 1 + random())];
  const curve = nurbsOf(nurbsTrack(3, knots, xyz, weights));
  expect(curve.knots).toEqual(knots);
  expectNear([...curve.points.flat(), ...curve.weights], [...xyz, ...weights], 1e-12);
});

test('a line and an arc become one spline', () => {
  const track = joinTracks([lineTrack([1, -2, 0], [1, 0, 0]), ellipseTrack([0, 0, 0], [1, 0, 0], [0, 2, 0], 0, 2)]);
  const { degree, knots, points, weights } = nurbsOf(track);
  const samples = (arcs) => arcs.map((arc) => arcPoint(arc, 0.3));
  expectNear(samples(nurbsTrack(degree, knots, points.flat(), weights)), samples(bezierArcs(track)), 1e-14);
});

test('an arc on skew radii, run backwards, is found on its axes', () => {
  const arc = { from: 0, to: 1, centre: [1, 2, 3], x: [1, 0, 1], y: [2, 1, 0], angles: [2, 0.5] };
  const { frame, radii, angles } = ellipseOf([arc]);
  const at = (angle) =>
    add(frame.origin, combine(frame.x, radii[0] * Math.cos(angle), frame.y, radii[1] * Math.sin(angle)));
  expectNear(angles.map(at), [arcPoint(arc, 0), arcPoint(arc, 1)], 1e-14);
  expectNear(radii, [Math.sqrt(6), 1], 1e-14);
});
