import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadModel, tessellate } from '../../src/index.ts';
import { addBand, LATTICE } from '../../src/tessellation/bands.ts';
import { rateEdge } from '../../src/tessellation/edge-rate.ts';
import { layOut } from '../../src/tessellation/plan.ts';
import { shapeTile } from '../../src/tessellation/shape.ts';
import { meshOf } from '../../src/tessellation/tessellate.ts';
import { tilingOf } from '../../src/tessellation/tiling.ts';
import { expectNear, failure } from '../support/expect.js';
import { faultsOf, labelled, pointsOf, SOUND } from '../support/measure.js';
import { bezierOf, CLOSED, cylinder, loadPatches, range, seeded, sphere } from '../support/shapes.js';
import { pixelError, randomView } from '../support/views.js';
import { CLOSED_NAMES, longTest } from '../support/sweep.js';

const trianglesOf = (mesh) => mesh.indices.length / 3;

/** Any bands at all, from a single segment to eight uneven bands. */
function randomBands(random, least) {
  const ends = range(Math.floor(8 * random() ** 3)).map(() => 64 * Math.ceil(511 * random()));
  const bands = [];
  for (const end of new Set([...ends.sort((a, b) => a - b), LATTICE]))
    addBand(bands, end, least + Math.floor(9 * random() ** 3));
  return bands;
}

describe.each(CLOSED_NAMES)('a %s', (name) => {
  const load = CLOSED[name];
  test('is closed at every rate and tolerance', async () => {
    const model = await load();
    for (const detail of [
      ...[1, 2, 3, 8].map((rate) => ({ rate })),
      ...[10, 0.3, 0.03, 0.003].map((tolerance) => ({ tolerance })),
    ]) {
      expect(faultsOf(tessellate(model, detail)), JSON.stringify(detail)).toEqual(SOUND);
    }
  });

  test('is closed for any mix of rates', async () => {
    const model = await load();
    const isClosed = (seed, cuts) => {
      const [random, tiling] = [seeded(seed), tilingOf(model, cuts)];
      const rates = Array.from(tiling.least, (least) => ({
        bands: [randomBands(random, least), randomBands(random, least)],
      }));
      const edges = Array.from(tiling.edgeCopies, (_, edge) => rateEdge(tiling, rates, edge));
      const plan = {
        edges,
        shapes: rates.map((own, tile) => shapeTile(tiling, own, edges, tile)),
        seen: rates.map(() => true),
      };
      expect(faultsOf(meshOf(model, tiling, plan, layOut(tiling, plan)))).toEqual(SOUND);
    };
    fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 2 }), isClosed), { seed: 1, numRuns: 20 });
  });

  longTest('keeps its error on screen', async () => {
    const model = labelled(await load());
    for (const seed of range(8)) {
      const view = randomView(model, seed);
      expect(pixelError(model, tessellate(model, { pixels: 1, ...view }), view)).toBeLessThanOrEqual(1);
    }
  });
});

test('a rate gives a regular grid, with texture coordinates that follow u and v', async () => {
  const mesh = tessellate(await loadPatches(bezierOf(1, 1, (u, v) => [2 * u, 3 * v, 0])), { rate: 100 });
  expect([trianglesOf(mesh), mesh.positions.length / 3]).toEqual([2 * 100 * 100, 101 * 101]);
  expectNear(
    mesh.uvs,
    pointsOf(mesh.positions).map(([x, y]) => [x / 2, y / 3]),
    1e-14,
  );
});

test.each([
  ['an uneven trapezium', bezierOf(3, 3, (u, v) => [u * u * (1 + v * v), v * v, u * u * (1 + v * v) + v * v]), 2],
  ['a triangle', bezierOf(1, 1, (u, v) => [u * (1 - v), v, 0]), 1],
])('%s that is flat takes no more triangles than its corners need', async (_, patch, triangles) => {
  expect(trianglesOf(tessellate(await loadPatches(patch), { tolerance: 1e-9 }))).toBe(triangles);
});

test('a flat patch with a curved side is not taken for a polygon', async () => {
  const model = await loadPatches(bezierOf(2, 1, (u, v) => [u, v + (u === 0.5 ? 0.3 * v : 0), 0]));
  expect(trianglesOf(tessellate(model, { tolerance: 1e-3 }))).toBeGreaterThan(12);
});

test('a cylinder is cut round its axis only, past 64 segments a span', async () => {
  const mesh = tessellate(await loadPatches(cylinder(1, 5)), { tolerance: 1e-5 });
  expect(new Set(pointsOf(mesh.positions).map(([, , z]) => Math.round(1e9 * z)))).toEqual(new Set([0, 5e9]));
  // A chord of angle a lies a² / 8 from the unit circle.
  const least = (2 * 2 * Math.PI) / Math.sqrt(8e-5);
  expect(trianglesOf(mesh)).toBeGreaterThan(least);
  expect(trianglesOf(mesh)).toBeLessThan(1.3 * least);
});

test('groups are ranges of the indices, and texture seams come through', async () => {
  const text =
    'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 0\nv 2 1 0\nv 3 0 0\nv 3 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n';
  const faces = 'g a\nusemtl red\nf 1/1 2/2 3/3 4/4\ng b\nf 2/1 5/2 6/3 3/4\ng a\nf 5/1 7/2 8/3 6/4\n';
  const { groups, indices, positions, uvs } = tessellate(await loadModel(text + faces, { surface: 'gregory' }), {
    rate: 2,
  });
  expect(groups).toEqual([
    { name: 'a', material: 'red', start: 0, count: 48 },
    { name: 'b', material: 'red', start: 48, count: 24 },
  ]);
  const facesDrawn = Array.from(indices, (vertex) => positions[3 * vertex] - uvs[2 * vertex]);
  expectNear(
    facesDrawn,
    [0, 2, 1].flatMap((face) => new Array(24).fill(face)),
    1e-12,
  );
});

test.each([
  [{}, /one of rate, tolerance and pixels/],
  [{ rate: 2, tolerance: 1 }, /not rate and tolerance/],
  ...[0, -1, 2.5, NaN, 1e9, '4'].map((rate) => [{ rate }, /rate must be a whole number from 1 to 4000/]),
  ...[0, -1, NaN, Infinity].map((tolerance) => [{ tolerance }, /tolerance must be a number above 0/]),
  [{ pixels: 1, viewProjection: range(16) }, /viewport/],
  [{ pixels: 1, viewport: [9, 9], viewProjection: [1, 2] }, /16 finite numbers/],
  [{ pixels: 1, viewport: [9, 9], viewProjection: new Float32Array(16) }, /singular/],
])('the detail %j is refused', async (detail, message) => {
  const model = await loadPatches(sphere());
  expect(() => tessellate(model, detail)).toThrow(failure('bad-option', message));
});

test('a tolerance that no memory could hold is refused at once', async () => {
  const model = await loadPatches(sphere());
  expect(() => tessellate(model, { tolerance: 1e-300 })).toThrow(failure('limit', /exportMesh/));
});
