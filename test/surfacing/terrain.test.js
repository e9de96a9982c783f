import fc from 'fast-check';
import { evaluate, loadModel, modelFromCurves, saveModel } from 'patchloom';
import { describe, expect, test } from 'vitest';
import { inspect } from '../../src/operations/inspect.js';
import { Element } from '../../src/surfacing/terrain/element.js';
import { contourObj, csvOf, errorsOf, franke, heightsOf, randomFrom, scattered } from '../support/terrain.js';
import { longTest } from '../support/sweep.js';

const terrain = (points, options) => loadModel(csvOf(points), { name: 'a.csv', ...options });
const contours = (obj, options) => loadModel(obj, { name: 'a.obj', surface: 'terrain', ...options });
const SQUARE = scattered(4, () => 0);
const near = (value, truth, bound = 1e-10) => expect(Math.abs(value - truth)).toBeLessThan(bound);
const worstMiss = (model, points) => {
  const height = heightsOf(model);
  return Math.max(...points.map(([x, y, z]) => Math.abs(height(x, y) - z)));
};

/** By Gauss's rule on the patches' own derivatives, which is exact for these. */
function energyOf(model) {
  const rule = [-1, 0, 1].map((k) => [(1 + k * Math.sqrt(0.6)) / 2, (k === 0 ? 8 : 5) / 18]);
  let energy = 0;
  for (let patch = 0; patch < model.patchCount; patch++) {
    for (const [[u, a], [v, b]] of rule.flatMap((first) => rule.map((second) => [first, second]))) {
      const { du, dv, duu, duv, dvv, normals: n } = evaluate(model, [patch, u, v]);
      const [uu, uv, vv] = [duu, duv, dvv].map((d) => (d[0] * n[0] + d[1] * n[1] + d[2] * n[2]) / n[2]);
      const area = du[0] * dv[1] - du[1] * dv[0];
      const [x, y] = [
        [dv[1], -du[1]],
        [-dv[0], du[0]],
      ];
      const bend = (p, q) => (uu * p[0] * q[0] + uv * (p[0] * q[1] + p[1] * q[0]) + vv * p[1] * q[1]) / area ** 2;
      energy += a * b * area * (bend(x, x) ** 2 + 2 * bend(x, y) ** 2 + bend(y, y) ** 2);
    }
  }
  return energy;
}

/** The greatest difference between the unit normals on the two sides of an edge, and the area that the patches cover. */
function joinsOf(model) {
  const seen = new Map();
  let [kink, area] = [0, 0];
  for (let patch = 0; patch < model.patchCount; patch++) {
    const p = model.patch(patch).points;
    area += ((p[12] - p[0]) * (p[43] - p[1]) - (p[13] - p[1]) * (p[42] - p[0])) / 2;
    for (const [at, u, v] of [
      [3, 0.25, 0],
      [9, 0.75, 0],
      [24, 1, 0.25],
      [39, 1, 0.75],
      [15, 0, 0.25],
      [36, 0, 0.75],
    ]) {
      const [key, { normals }] = [`${p[at]} ${p[at + 1]}`, evaluate(model, [patch, u, v])];
      kink = Math.max(kink, Math.hypot(...normals.map((x, k) => x - (seen.get(key) ?? normals)[k])));
      seen.set(key, normals);
    }
  }
  return { kink, area };
}

describe('worked examples', () => {
  test('the element has the energy of x² + 3xy on a triangle', () => {
    // Heights, slopes, and the blossom's values at the middle and inner points.
    const unknowns = Float64Array.of(0, 0, 0, 1 / 6, 1 / 4, 1, 2, 3, 7 / 6, 2 / 3, 0, 3, 0, 0, 1 / 2);
    near(new Element().moveTo([0, 0, 1, 0, 0, 1], [0, 1, 2]).strain(unknowns, new Float64Array(15)), (4 + 18) / 2);
  });

  test('a peak in a square', async () => {
    const model = await terrain([...SQUARE, [0.4, 0.3, 1]]);
    near(energyOf(model), 25.728041192891);
    expect(
      worstMiss(model, [
        [0.5, 0.25, 0.983904204916],
        [0.8, 0.6, 0.68169716016],
      ]),
    ).toBeLessThan(1e-10);
    const corners = evaluate(model, [0, 0, 0, 0, 1, 0, 0, 0, 1]);
    const top = corners.positions.findIndex((z, at) => at % 3 === 2 && z > 0.5);
    near(-corners.normals[top - 2] / corners.normals[top], 0.32354663605);
    near(-corners.normals[top - 1] / corners.normals[top], 0.330238323768);
  });

  test('a peak in the middle, where conditions repeat each other', async () => {
    const model = await terrain([...SQUARE, [0.5, 0.5, 1]]);
    near(energyOf(model), 23.2727272727);
    near(heightsOf(model)(0.5, 0.25), 0.8579545455);
  });

  test("100 points of Franke's function", async () => {
    const model = await terrain(scattered(100));
    expect([model.patchCount, model.warnings]).toEqual([210, []]);
    near(energyOf(model), 192.5939152235);
    expect(
      worstMiss(model, [
        [0.5, 0.5, 0.339787532838],
        [0.25, 0.75, 0.27260026509],
      ]),
    ).toBeLessThan(1e-10);
    const { max, rms } = errorsOf(heightsOf(model));
    expect(max).toBeLessThan(0.075);
    expect(rms).toBeLessThan(0.013);
  });

  longTest('10,000 points, with progress', async () => {
    const steps = new Set();
    const model = await terrain(scattered(10_000), { onProgress: (_, step) => steps.add(step) });
    expect(errorsOf(heightsOf(model)).rms).toBeLessThan(4e-5);
    expect(steps).toContain('solving equations');
  });
});

describe('scattered heights', () => {
  test('any points are met by a smooth surface that covers its rectangle', async () => {
    // A coarse lattice makes collinear, cocircular and border points common, and a jitter makes them nearly so.
    const place = fc.tuple(fc.nat(8), fc.nat(8), fc.integer({ min: -9, max: 9 }));
    const places = fc.uniqueArray(place, { minLength: 10, maxLength: 50, selector: ([x, y]) => 9 * x + y });
    const law = fc.asyncProperty(places, fc.constantFrom(0, 1e-11, 1e-6, 1e-3, 0.3), async (list, jitter) => {
      const random = randomFrom(7);
      const points = list.map(([x, y, z]) => [x + jitter * random(), y + jitter * random(), z / 9]);
      const model = await terrain(points);
      const [{ kink, area }, { min, max }] = [joinsOf(model), model.bounds];
      expect(worstMiss(model, points)).toBeLessThan(1e-12);
      expect(kink).toBeLessThan(1e-9);
      near(area, (max[0] - min[0]) * (max[1] - min[1]));
    });
    await fc.assert(law, { seed: 8, numRuns: 60 });
  });

  test('a plane is kept, from three points on', async () => {
    const plane = (x, y) => 2 * x - 3 * y + 5;
    for (const count of [3, 50])
      expect(errorsOf(heightsOf(await terrain(scattered(count, plane))), plane).max).toBeLessThan(1e-13);
  });

  test('map coordinates give the same shape', async () => {
    const onMap = ([x, y, z]) => [512_000 + 1500 * x, 5_403_000 + 1500 * y, 800 + 300 * z];
    const model = await terrain(scattered(100).map(onMap));
    expect(worstMiss(model, [onMap([0.5, 0.5, 0.339787532838])])).toBeLessThan(1e-7);
  });

  test('repeated points count once, at their mean height', async () => {
    const points = scattered(20);
    const twice = await terrain([...points, ...points]);
    expect([await saveModel(twice), twice.warnings]).toEqual([await saveModel(await terrain(points)), []]);
    const model = await terrain([...SQUARE, [0.4, 0.3, 0.5], [0.4 + 1e-13, 0.3, 1.5]]);
    near(energyOf(model), 25.728041192891);
    expect(model.warnings).toEqual([expect.stringMatching(/merged 1 repeated point.*up to 1: line 7 with line 6/)]);
  });

  test('a wave from close points, and a stray point, are named', async () => {
    const { warnings } = await terrain([...scattered(30), [0.5, 0.5, 0], [0.501, 0.5, 1]]);
    expect(warnings).toEqual([expect.stringMatching(/swings to a height of .* near line \d+/)]);
    const stray = await terrain([...scattered(30), [-200, -200, 0]]);
    expect(stray.warnings[0]).toMatch(/line 32 lies 284 from the middle/);
  });

  test.each([
    [
      [
        [0, 0, 0],
        [1, 2, 5],
        [2, 4, 1],
        [0.1, 0.2, 3],
      ],
      {},
      /collinear.*line 2 to line 4/,
    ],
    [
      [
        [0, 0, 0],
        [1, 1, 1],
        [1, 1, 2],
      ],
      {},
      /3 places or more, and there are only 2/,
    ],
    [
      [
        [1, 1, 0],
        [1, 1, 1],
        [1, 1, 2],
      ],
      {},
      /only 1 place/,
    ],
    [[...scattered(30), [0.5, 0.5, 0], [0.5 + 1e-8, 0.5, 0]], { mergeDistance: 0 }, /unevenly spaced.*line 3[23]/],
    [SQUARE, { mergeDistance: -1 }, /mergeDistance must be/],
    [SQUARE, { borderSegments: 1.5 }, /borderSegments must be/],
    [SQUARE, { heightAxis: 'up' }, /heightAxis must be/],
    [SQUARE, { surface: 'gregory' }, /only points/],
  ])('refuses %#', async (points, options, message) => {
    await expect(terrain(points, options)).rejects.toMatchObject({
      name: 'PatchloomError',
      message: expect.stringMatching(message),
    });
  });

  test('too many points are refused before any solving', async () => {
    const grid = Array.from({ length: 400 ** 2 }, (_, i) => [i % 400, Math.floor(i / 400), 0]);
    await expect(terrain(grid, { mergeDistance: 0 })).rejects.toThrow(/up to 150,000 points, not 160000/);
  });

  test('another axis may be the height', async () => {
    const model = await terrain(
      [...SQUARE, [0.4, 0.3, 1]].map(([x, y, z]) => [y, z, x]),
      { heightAxis: 'y' },
    );
    const upright = await terrain([...SQUARE, [0.4, 0.3, 1]]);
    const [[x, y, z], turned] = [upright, model].map((each) => [...evaluate(each, [1, 0.3, 0.4]).normals]);
    [y, z, x].forEach((value, k) => near(turned[k], value));
    expect(turned[1]).toBeGreaterThan(0);
  });

  test('moved points are met, and the saved form is the same surface', async () => {
    const model = await terrain(scattered(60));
    const raised = scattered(60, (x, y) => x * y * y);
    expect(
      errorsOf(heightsOf(model.withPoints(Float64Array.from(raised.flat()))), heightsOf(await terrain(raised))).max,
    ).toBeLessThan(1e-12);

    const moved = scattered(60).map(([x, y, z]) => [z + 0.1 * y * y, 2 - x, y + x * z]);
    const bent = model.withPoints(Float64Array.from(moved.flat()));
    const corners = Array.from({ length: bent.patchCount }, (_, i) =>
      [0, 12, 42].map((at) => bent.patch(i).points.subarray(at, at + 3)),
    ).flat();
    for (const point of moved)
      expect(Math.min(...corners.map((corner) => Math.hypot(...corner.map((x, k) => x - point[k]))))).toBeLessThan(
        1e-13,
      );
    expect(joinsOf(bent).kink).toBeLessThan(1e-9);

    const saved = await saveModel(model);
    expect(await saveModel(await loadModel(saved))).toBe(saved);
  });

  test('only the border is open', async () => {
    expect(inspect(await terrain(scattered(100)))).toMatchObject({ openEdges: 20 });
  });
});

describe('contour lines', () => {
  const ring = (radius, z, x = 0) => ({
    degree: 2,
    knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    points: [
      [1, 0],
      [1, 1],
      [0, 1],
      [-1, 1],
      [-1, 0],
      [-1, -1],
      [0, -1],
      [1, -1],
      [1, 0],
    ].map(([a, b]) => [x + radius * a, radius * b, z]),
    weights: [0, 1, 2, 3, 4, 5, 6, 7, 8].map((k) => (k % 2 ? Math.SQRT1_2 : 1)),
  });
  const rings = [1, 2, 3, 4].map((radius) => ring(radius, -(radius ** 2) / 8));

  test("those of Franke's function, with spot heights at the corners", async () => {
    const levels = Array.from({ length: 12 }, (_, k) => (k + 1) / 10);
    const spots = scattered(4).map((point) => `v ${point.join(' ')}\n`);
    const model = await contours(contourObj(franke, levels) + spots.join(''), { contourSpacing: 0.05 });
    const { max, rms } = errorsOf(heightsOf(model));
    expect(max).toBeLessThan(0.06);
    expect(rms).toBeLessThan(0.007);
    expect(worstMiss(model, scattered(4))).toBeLessThan(1e-12);
  });

  test('rational rings are followed between their samples, also once moved', async () => {
    const model = await modelFromCurves(rings, { surface: 'terrain' });
    const onRing = Array.from({ length: 100 }, (_, k) => [2 * Math.cos(k), 2 * Math.sin(k), -0.5]);
    expect(model.warnings).toEqual([]);
    expect(worstMiss(model, onRing)).toBeLessThan(1e-3);
    const doubled = model.withPoints(model.points.map((x) => 2 * x));
    expect(
      worstMiss(
        doubled,
        onRing.map((point) => point.map((x) => 2 * x)),
      ),
    ).toBeLessThan(2e-3);
  });

  test('the height is along the axis in which they are level', async () => {
    const turned = rings.map((curve) => ({ ...curve, points: curve.points.map(([x, y, z]) => [x, z, y]) }));
    const model = await modelFromCurves(turned, { surface: 'terrain' });
    for (let patch = 0; patch < model.patchCount; patch++)
      expect(evaluate(model, [patch, 0.5, 0.3]).normals[1]).toBeGreaterThan(0.5);
  });

  test('crossing lines are named, and a lone straight one or too fine a spacing is refused', async () => {
    const { warnings } = await modelFromCurves([...rings, ring(0.3, 5, 2)], { surface: 'terrain' });
    expect(warnings[0]).toMatch(/contours cross.*curves 2, 5 have the heights -0.5 and 5 at \(1\.97/);
    await expect(contours('v 0 0 1\nv 1 1 1\nl 1 2\n')).rejects.toThrow(/collinear.*curve 1 \(line 3\)/);
    await expect(modelFromCurves(rings, { surface: 'terrain', contourSpacing: 1e-9 })).rejects.toThrow(
      /more than 150,000/,
    );
  });
});
