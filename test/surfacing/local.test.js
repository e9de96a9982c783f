import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { localSegment } from '../../src/curves/local-basis.ts';
import { localCurve } from '../../src/curves/local.ts';
import {
  closestPoint,
  curveThrough,
  evaluate,
  loadModel,
  modelFromCurves,
  modelFromPolygons,
  sampleCurve,
  saveModel,
  tessellate,
} from '../../src/index.ts';
import { valueAt } from '../../src/math/bernstein.ts';
import { distance, length } from '../../src/math/vec3.ts';
import { worstFold } from '../../src/operations/folds.ts';
import { expectNear, failure } from '../support/expect.js';
import { jitteredBall, jitteredRows, jumpsOf, linesOf, packed, sheetOf } from '../support/local.js';
import { faultsOf, pointsOf, randomQueries, SOUND } from '../support/measure.js';
import { line, loopOnBowl, regularPolygon } from '../support/networks.js';
import { CUBE, house, OCTAHEDRON, range, seeded } from '../support/shapes.js';

const CLASSES = {
  D3C1P2S4: { surface: 'local-g1', continuity: 1, stencil: 4 },
  D5C2P2S4: { surface: 'local-g2', continuity: 2, stencil: 4 },
  D4C2P3S6: { surface: 'local-g2', continuity: 2, stencil: 6 },
};
const G2 = CLASSES.D5C2P2S4;
const surfaceOf = (cage, options) => modelFromPolygons(packed(cage), options);
const forSeeds = (numRuns, check) => fc.assert(fc.asyncProperty(fc.nat(1e6), check), { seed: 1, numRuns });

function expectSmooth(model, { continuity }) {
  const jumps = jumpsOf(model);
  expect(jumps.gap).toBeLessThan(1e-12);
  expect(jumps.normal).toBeLessThan(1e-10);
  if (continuity === 2) expect(jumps.curvature).toBeLessThan(1e-8);
  return jumps;
}

function expectThrough(model, points, tolerance = 1e-12) {
  const places = range(4 * model.patchCount).flatMap((at) => [at >> 2, at & 1, (at >> 1) & 1]);
  const corners = pointsOf(evaluate(model, places).positions);
  for (const point of points) expect(Math.min(...corners.map((at) => distance(at, point)))).toBeLessThan(tolerance);
}

describe('worked examples', () => {
  const rows = range(6).map((row) =>
    range(6).map((column) => {
      const [i, j] = [column - 2, row - 2];
      return [i + (i * i * j) / 8 + i ** 3 / 4, j + (i * j) / 8, (i * i - j * j + i * j) / 4];
    }),
  );

  test.each([
    ['D3C1P2S4', [-0.00735, 0.72775, 0.2811, -0.0015]],
    ['D5C2P2S4', [-0.008232, 0.73468, 0.274632, -0.00108]],
    ['D4C2P3S6', [0.00196, -0.011063454545, 0.73083, 0.280148, -0.002034545455, 0.00016]],
  ])('the weights of %s', (name, weights) => {
    const intervals = weights.length === 6 ? [1, 2, 0.5, 3, 1.5] : [2, 0.5, 3];
    const segmentOf = (k) =>
      localSegment(
        weights.map((_, i) => [Number(i === k), 0, 0]),
        intervals,
        CLASSES[name].continuity,
      );
    expectNear(
      weights.map((_, k) => valueAt(segmentOf(k), 0.3)[0]),
      weights,
      1e-10,
    );
  });

  test.each([
    ['D3C1P2S4', [0.377241605316, 0.628973217683, -0.019655657898]],
    ['D5C2P2S4', [0.382000132732, 0.629711782593, -0.02354958853]],
    ['D4C2P3S6', [0.373104808499, 0.629250121105, -0.019840384625]],
  ])('the augmented patch of %s', async (name, position) => {
    const model = await surfaceOf(sheetOf(rows), { ...CLASSES[name], repair: false });
    const { positions, du, dv } = evaluate(model, [12, 0.3, 0.6]);
    expectNear(positions, position, 1e-10);
    const derivatives = [1.235840416802, 0.072197145887, 0.358353544088, 0.032400454618, 1.047154282029, -0.2297329795];
    if (name === 'D3C1P2S4') expectNear([du, dv], derivatives, 1e-10);
  });

  test.each([
    ['D3C1P2S4', [0.377227409388, 0.628438701567, -0.019248820034]],
    ['D5C2P2S4', [0.382122919931, 0.629141510646, -0.022681620374]],
  ])('the Gordon patch of %s', async (name, position) => {
    const curves = linesOf(rows).map((points) => localCurve(points, CLASSES[name]));
    const model = await modelFromCurves(curves, CLASSES[name]);
    // The network chooses which corner of a face comes first.
    const places = [0.3, 0.7].flatMap((u) =>
      [0.4, 0.6].flatMap((v) => [
        [u, v],
        [v, u],
      ]),
    );
    const queries = range(model.patchCount).flatMap((patch) => places.flatMap((place) => [patch, ...place]));
    const misses = pointsOf(evaluate(model, queries).positions).map((point) => distance(point, position));
    expect(Math.min(...misses)).toBeLessThan(1e-10);
  });

  test.each([
    ['D3C1P2S4', [0, 0, 1.451388888889, -0.568438974359, 0.282214358974, 1.3978]],
    ['D5C2P2S4', [0, 0, 1.483660130719, -0.61620911918, 0.305705011753, 1.419234524017]],
  ])('the cube of %s', async (name, positions) => {
    const model = await surfaceOf(CUBE, CLASSES[name]);
    expectNear(evaluate(model, [0, 0.5, 0.5, 0, 0.3, 0.6]).positions, positions, 1e-10);
    const slope = [1.021376461714, -0.510688230857, 0.510688230857].map((x) => x * Math.SQRT2);
    expectNear(evaluate(model, [0, 0, 0]).du, slope, 1e-10);
  });
});

describe.each(Object.entries(CLASSES))('%s', (name, options) => {
  test('a curve meets its points, and is smooth there, open or closed', () =>
    forSeeds(20, async (seed) => {
      const random = seeded(seed);
      const open = range(3 + (seed % 5)).map(() => range(3).map(random));
      const points = seed & 8 ? [...open, open[0]] : open;
      const { degree, knots, points: controls } = localCurve(points, { ...options, knotPower: random() });
      expect(degree).toBe(Number(name[1]));
      const [breaks, count] = [[...new Set(knots)], points.length - 1];
      const jetAt = (span, end) => {
        const [a, b, c] = range(3).map((i) => controls[degree * (span + end) + (end ? -i : i)]);
        const width = (end ? -1 : 1) * (breaks[span + 1] - breaks[span]);
        const jet = [a, a.map((x, k) => (b[k] - x) / width), a.map((x, k) => (c[k] - 2 * b[k] + x) / width ** 2)];
        return jet.slice(0, options.continuity + 1);
      };
      for (const span of range(count)) {
        expectNear([jetAt(span, 0)[0], jetAt(span, 1)[0]], points.slice(span, span + 2), 1e-14);
        if (span > 0 || seed & 8) expectNear(jetAt(span, 0), jetAt((span || count) - 1, 1), 1e-10);
      }
    }));

  test('an open curve reproduces polynomials up to its ends', () => {
    const at = (t) => [t, t * t, t ** Number(name[5])];
    const curve = localCurve(range(6).map(at), { ...options, knotPower: 0 });
    for (const t of [0.03, 0.3, 0.5, 0.95]) expectNear(sampleCurve(curve, t).position, at(5 * t), 1e-11);
  });

  test('jittered meshes are closed and smooth, and meet their vertices', () =>
    forSeeds(6, async (seed) => {
      const cage = jitteredBall(3 + (seed % 6), seed % 3, seeded(seed));
      const model = await surfaceOf(cage, { ...options, knotPower: (seed % 5) / 4 });
      expect(expectSmooth(model, options)).toMatchObject({ open: 0, creases: 0 });
      expectThrough(model, cage.points);
    }));

  test('an open sheet is smooth up to its border, and a vertex moves only the faces near it', async () => {
    const cage = sheetOf(jitteredRows(9, 9, seeded(1)));
    const model = await surfaceOf(cage, options);
    expect(expectSmooth(model, options)).toMatchObject({ open: 32, creases: 0 });
    const moved = model.withPoints(model.points.with(3 * 20 + 2, 0.7));
    expectSmooth(moved, options);
    const isMoved = (patch) => model.patch(patch).points.some((x, at) => x !== moved.patch(patch).points[at]);
    expect([18, 23, 58, 63].map(isMoved)).toEqual([true, false, false, false]);
  });

  test('triangles and polygons beside quads are smooth', async () => {
    for (const cage of [house(5), OCTAHEDRON]) {
      const model = await surfaceOf(cage, options);
      expectSmooth(model, options);
      expect(model.warnings).toEqual([]);
      expect(faultsOf(tessellate(model, { rate: 4 }))).toEqual(SOUND);
    }
  });

  test('a grid of curves gets Gordon patches that hold them, and follow their points', async () => {
    const curves = linesOf(jitteredRows(5, 4, seeded(2))).map((points) => curveThrough(points));
    const model = await modelFromCurves(curves, options);
    expect([model.patchCount, model.patch(0).kind.name]).toEqual([12, 'augmented']);
    expect(model.warnings).toEqual([expect.stringMatching(/^left 1 loop of curves open/)]);
    expect(expectSmooth(model, options)).toMatchObject({ open: 14, creases: 0 });
    for (const curve of curves)
      expect(closestPoint(model, sampleCurve(curve, 0.41).position).distance).toBeLessThan(1e-9);
    expect(model.source.outlines(model.points)).toHaveLength(9);
    const queries = randomQueries(model, 20);
    const shifted = evaluate(model, queries).positions.map((x) => x + 3);
    expectNear(evaluate(model.withPoints(model.points.map((x) => x + 3)), queries).positions, shifted, 1e-10);
  });
});

test('three great circles give a smooth ball that holds them', async () => {
  const ring = [1, 1, 0, -1, -1, -1, 0, 1, 1];
  const circles = range(3).map((axis) => ({
    degree: 2,
    knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    weights: ring.map((_, i) => (i % 2 ? Math.SQRT1_2 : 1)),
    points: ring.map((x, i) => range(3).map((k) => [x, ring[(i + 6) % 8], 0][(k + axis) % 3])),
  }));
  const model = await modelFromCurves(circles, G2);
  expect(expectSmooth(model, G2)).toMatchObject({ open: 0, creases: 0 });
  expect(closestPoint(model, [0.6, 0.8, 0]).distance).toBeLessThan(1e-10);
  for (const point of pointsOf(tessellate(model, { rate: 6 }).positions)) expectNear(length(point), 1, 0.01);
});

test('a loop of five curves is filled, and one with two corners is refused', async () => {
  expectSmooth(await modelFromCurves(loopOnBowl(regularPolygon(5)), G2), G2);
  const [a, b, c] = CUBE.points;
  const lens = [line(a, b), { points: [b, c, a] }];
  await expect(modelFromCurves(lens, G2)).rejects.toEqual(failure('unsupported', /fewer than three corners/));
});

test('creases stay sharp and closed', async () => {
  const box = await surfaceOf(CUBE, { ...G2, creaseAngle: 30 });
  for (const point of pointsOf(tessellate(box, { rate: 3 }).positions))
    expectNear(Math.max(...point.map(Math.abs)), 1, 1e-12);
  expect(expectSmooth(await surfaceOf(house(6), { ...G2, creaseAngle: 80 }), G2).creases).toBe(12);
});

test('a fold is reported, and repaired by default', async () => {
  const { points, faces } = jitteredBall(5, 1, seeded(2), 0.9);
  const cage = { points: points.map(([x, y, z]) => [8 * x, y, z]), faces };
  const folded = await surfaceOf(cage, { ...G2, repair: false });
  const { value, at } = worstFold(folded);
  expect(value).toBeGreaterThan(90);
  expect(folded.warnings.join()).toMatch(new RegExp(`folds on .*repair is off.*\\b${at.patch}\\b`));
  const repaired = await surfaceOf(cage, G2);
  expect(repaired.warnings).toEqual([]);
  expect(worstFold(repaired).value).toBeLessThan(90);
  expectSmooth(repaired, G2);
  expect(repaired.withPoints(repaired.points).patch(at.patch)).toEqual(repaired.patch(at.patch));
});

test('bad input is refused with its cause', async () => {
  const refuses = (work, code, message) => expect(work).rejects.toEqual(failure(code, message));
  await refuses(surfaceOf(CUBE, { ...G2, knotPower: 2 }), 'bad-option', /knotPower/);
  await refuses(surfaceOf(CUBE, { surface: 'local-g1', stencil: 6 }), 'bad-option', /needs continuity 2/);
  await refuses(loadModel('v 0 0 0\nv 1 1 1\nv 3 3 3\nf 1 2 3\n', G2), 'bad-geometry', /collinear.*line 4/);
  expect(() => localCurve([0, 1, 1].map((i) => CUBE.points[i]))).toThrow(/point 3 of the curve repeats/);
  const cube = await surfaceOf(CUBE, G2);
  expect(() => cube.withPoints(new Float64Array(24))).toThrow(/has no length/);
  const saved = JSON.parse(await saveModel(cube));
  saved.patches[1].sides[2].start = [0];
  await refuses(loadModel(JSON.stringify(saved)), 'bad-number', /patch 2: sides: side 3: start/);
});
