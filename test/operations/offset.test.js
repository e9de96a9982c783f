import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, loadModel, offset, saveModel, tessellate } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { assemble, scaled, shifted } from '../support/assemblies.js';
import { starCage, subdivided } from '../support/cages.js';
import { failure } from '../support/expect.js';
import { faultsOf, greatest, pointsOf, randomQueries, SOUND } from '../support/measure.js';
import { distanceError, seamsOf, surfacesOf } from '../support/offsets.js';
import { bezierOf, cone, CUBE, loadCage, loadPatches, OCTAHEDRON, seeded, sphere, torus } from '../support/shapes.js';
import { house, range, torusCage } from '../support/shapes.js';

const samplesOf = (model) => pointsOf(evaluate(model, randomQueries(model, 1000, 1)).positions);

async function soundOffset(source, distance, tolerance, options) {
  const result = await offset(source, { distance, tolerance, ...options });
  const { gap, kink } = seamsOf(result.model);
  expect(gap).toBeLessThan(1e-12);
  expect(kink).toBeLessThan(1e-8);
  expect(result.error).toBeLessThanOrEqual(tolerance);
  expect(distanceError(source, result.model, distance, 60)).toBeLessThan(tolerance);
  return result;
}

/** The graph of a polynomial over a rectangle, which neighbours join smoothly. */
const graph = (x0, x1, y0, y1) => {
  const square = (a, b, i) => [a * a, a * b, b * b][2 * i];
  return bezierOf(2, 2, (s, t) => [
    x0 + s * (x1 - x0),
    y0 + t * (y1 - y0),
    0.2 * square(x0, x1, s) - 0.1 * square(y0, y1, t),
  ]);
};

const roof = (degrees) =>
  loadPatches(
    ...[-1, 0].flatMap((x) =>
      [0, 1].map((y) => {
        const { points, ...rest } = graph(x, x + 1, y, y + 1);
        return {
          ...rest,
          points: points.map(([a, b, c]) => [a, b, c - Math.tan((degrees * Math.PI) / 360) * Math.abs(a)]),
        };
      }),
    ),
  );

const box = () =>
  loadPatches(
    ...CUBE.faces.map((face) => ({
      kind: 'bezier',
      degree: [1, 1],
      points: [0, 1, 3, 2].map((k) => CUBE.points[face[k]]),
    })),
  );

describe('against closed forms', () => {
  test.each([0.5, -0.9, 0])('a sphere with poles, by %s', async (distance) => {
    const { model, limits } = await offset(await loadPatches(sphere()), { distance, tolerance: 1e-4 });
    expect(greatest(samplesOf(model).map((point) => Math.abs(Math.hypot(...point) - 1 - distance)))).toBeLessThan(1e-4);
    expect(limits[0]).toBeCloseTo(-1, 3);
    expect(limits[1]).toBe(Infinity);
    expect(faultsOf(tessellate(model, { rate: 2 }))).toEqual(SOUND);
    const { normals } = evaluate(model, [0, 0.13, 0, 0, 0.61, 0]);
    expect(Math.hypot(normals[0], normals[1], normals[3], normals[4])).toBeLessThan(1e-6);
  });

  test('a torus, as one C1 bicubic', async () => {
    const { model, limits } = await offset(await loadPatches(torus(2, 0.5)), { distance: 0.3, tolerance: 1e-4 });
    const errors = samplesOf(model).map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 0.8));
    expect(greatest(errors)).toBeLessThan(1e-4);
    expect(limits.map((limit) => limit.toFixed(3))).toEqual(['-0.500', '1.500']);
    const [{ degree, knots, weights }] = surfacesOf(model);
    expect([model.patchCount, degree, new Set(weights)]).toEqual([1, [3, 3], new Set([1])]);
    for (const own of knots) expect(own.length).toBe(2 * new Set(own).size + 4);
  });
});

describe('joins', () => {
  test.each([
    ['three at a corner', () => loadCage(CUBE)],
    ['four at a corner', () => loadCage(torusCage(5, 4))],
    ['T-junctions', () => subdivided(house(4))],
    ['triangles', () => loadCage(OCTAHEDRON, { surface: 'minimum-norm' })],
  ])('a closed surface stays closed and smooth, saved and loaded: %s', async (_, make) => {
    const { model, warnings } = await soundOffset(await make(), 0.05, 2e-3);
    expect(warnings).toEqual([]);
    const loaded = await loadModel(await saveModel(model), { name: 'offset.json' });
    expect(loaded.points).toEqual(model.points);
    expect(faultsOf(tessellate(loaded, { rate: 1 }))).toEqual(SOUND);
  });

  test.each([5, 6, 8])('%i patches at a corner of an open surface', async (valence) => {
    const { warnings } = await soundOffset(await subdivided(starCage(valence, 1), { borders: 'corners' }), 0.02, 1e-3);
    expect(warnings).toEqual([]);
  });

  test('patches of unlike sizes, with a T-junction anywhere', () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 199 }), fc.integer({ min: 1, max: 20 }), async (at, width) => {
        const [y, x] = [at / 200, width / 10];
        const source = await loadPatches(graph(-1, 0, 0, 1), graph(0, x, 0, y), graph(0, x, y, 1));
        expect((await soundOffset(source, -0.4, 1e-3)).warnings).toEqual([]);
      }),
      { seed: 9, numRuns: 5, examples: [[2, 10]] },
    ));

  test('T-junctions that nearly face each other leave no sliver', async () => {
    const sides = [graph(0, 1, 0, 0.5), graph(0, 1, 0.5, 1), graph(-2, -1, 0, 0.505), graph(-2, -1, 0.505, 1)];
    const { model, warnings } = await soundOffset(await loadPatches(graph(-1, 0, 0, 1), ...sides), -0.4, 1e-3);
    const lengths = range(model.patchCount).flatMap((patch) => {
      const corners = pointsOf(
        evaluate(
          model,
          [0, 1, 3, 2].flatMap((k) => [patch, k & 1, k >> 1]),
        ).positions,
      );
      return corners.map((corner, k) => Math.hypot(...corner.map((x, axis) => x - corners.at(k - 1)[axis])));
    });
    expect(Math.min(...lengths)).toBeGreaterThan(0.1);
    expect(warnings).toEqual([]);
  });

  test('rough cubes, on either side', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.constantFrom(-0.1, 0.1), async (seed, distance) => {
        const random = seeded(seed);
        const points = CUBE.points.map((point) => point.map((x) => x + 0.3 * random()));
        const { warnings } = await soundOffset(await loadCage({ ...CUBE, points }), distance, 1e-3);
        expect(warnings).toEqual([]);
      }),
      { seed: 9, numRuns: 3 },
    ));

  test('the border lies over the border', async () => {
    const source = await loadPatches(graph(0, 1, 0, 1), graph(1, 3, 0, 1));
    const { model, sourcePatch } = await soundOffset(source, 0.5, 1e-4);
    const { positions, normals } = evaluate(
      model,
      [0.1, 0.4, 0.9].flatMap((t) => [0, t, 0, 1, t, 0]),
    );
    expect(greatest(pointsOf(positions).map(([, y], k) => Math.abs(y - 0.5 * normals[3 * k + 1])))).toBeLessThan(1e-4);
    expect([...sourcePatch]).toEqual([0, 1]);
  });
});

describe('creases', () => {
  test.each([0.1, -0.1])('a slight one is mitred with no sliver, by %s', async (distance) => {
    const { model, warnings } = await soundOffset(await roof(5), distance, 2e-4);
    expect([model.patchCount, seamsOf(model).creases]).toEqual([4, 2]);
    expect(warnings).toEqual([expect.stringMatching(/^mitred 2 creased edges, the sharpest of 5°/)]);
  });

  test('a sharp one is refused by place, unless it is allowed', async () => {
    const source = await box();
    await expect(offset(source, { distance: 0.1 })).rejects.toEqual(
      failure('bad-geometry', /crease of 90° at \(.*on patch/),
    );
    const { model } = await offset(source, { distance: 0.5, maxCrease: 90 });
    expect(inspect(model).volume).toBeCloseTo(27, 9);
    await expect(offset(source, { distance: -1.5, maxCrease: 90 })).rejects.toEqual(failure('limit', /mitre uses up/));
  });
});

describe('refusals', () => {
  test('a distance past the least radius of curvature', async () => {
    const source = await loadPatches(torus(2, 0.5));
    await expect(offset(source, { distance: 1.6 })).rejects.toEqual(
      failure('limit', /folds at \(.*\), on patch 1 .* is 1\.5; the distance must be above -0\.5 and below 1\.5$/),
    );
    // Inside a sphere both curvatures turn over, and the normal does not.
    await expect(offset(await loadPatches(sphere()), { distance: -2 })).rejects.toEqual(failure('limit', /above -1$/));
  });

  test('a tip', async () => {
    await expect(offset(await loadPatches(cone()), { distance: 0.1 })).rejects.toEqual(
      failure('bad-geometry', /tip at \(0, 0, 2\)/),
    );
  });

  test.each([
    undefined,
    { distance: NaN },
    { distance: 1, tolerance: 0 },
    { distance: 1, tolerance: 1e-15 },
    { distance: 1, maxCrease: 170 },
  ])('the options %j', async (options) => {
    await expect(offset(await loadPatches(sphere()), options)).rejects.toEqual(failure('bad-option', /must be/));
  });
});

test('an assembly keeps its parts, unless one is placed at another scale', async () => {
  const [ball, cube] = [await loadPatches(sphere()), await loadCage(CUBE)];
  const partsAt = (map) => [
    { model: ball, maps: [shifted(5, 0, 0), map] },
    { model: cube, maps: [shifted(0, 8, 0)] },
  ];
  const source = assemble(partsAt(scaled(-1, 1, 1)));
  const { model } = await offset(source, { distance: 0.3, tolerance: 1e-3 });
  expect([model.parts, model.groups]).toEqual([source.parts, source.groups]);
  expect(Math.abs(model.bounds.max[0] - 6.3)).toBeLessThan(1e-3);
  expect(faultsOf(tessellate(model, { rate: 1 }))).toEqual(SOUND);
  await expect(offset(assemble(partsAt(scaled(2))), { distance: 0.3 })).rejects.toEqual(
    failure('unsupported', /"part 0"/),
  );
});

test('it reports progress, and stops when asked', async () => {
  const [stop, shares] = [new AbortController(), []];
  const onProgress = (done, step) => (shares.push(done), step.startsWith('fitting') && stop.abort(new Error('enough')));
  await expect(offset(await loadCage(CUBE), { distance: 0.1, onProgress, signal: stop.signal })).rejects.toThrow(
    'enough',
  );
  expect(shares.length).toBeGreaterThan(10);
  expect(shares.every((done) => done >= 0 && done <= 1)).toBe(true);
});
