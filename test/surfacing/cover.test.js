import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { closestPoint, loadModel, modelFromCurves, tessellate } from '../../src/index.ts';
import { length } from '../../src/math/vec3.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { arc, curvesOfRim, meridians, RIMS, trough } from '../support/covers.js';
import { expectNear } from '../support/expect.js';
import { facetAngles, faultsOf, greatest, pointsOf, SOUND } from '../support/measure.js';
import { gridOnBowl } from '../support/networks.js';
import { range } from '../support/shapes.js';

const cover = (curves, options) => modelFromCurves(curves, { surface: 'cover', ...options });
const [X, Y, Z, CENTRE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0, 0],
];
const CIRCLES = [
  [X, Y],
  [Y, Z],
  [Z, X],
].map(([x, y]) => arc(CENTRE, x, y, 2 * Math.PI));

test.each(Object.keys(RIMS))('the %s region reaches its curves, and has no fold', async (name) => {
  const model = await cover(curvesOfRim(RIMS[name]), { accuracy: 0.01 });
  const points = RIMS[name].flatMap(({ at }) => range(201).map((k) => at(k / 200).point));
  expect(model.warnings).toEqual([]);
  expect(greatest(points.map((point) => closestPoint(model, point).distance))).toBeLessThan(0.01);
  expect(greatest(facetAngles(tessellate(model, { tolerance: 0.02 })))).toBeLessThan(90);
});

test.each([
  ['eight octants', CIRCLES, 0.03],
  ['three lunes', meridians(3), 0.05],
])('%s give a closed ball', async (_, curves, roundness) => {
  const model = await cover(curves);
  expect(model.warnings).toEqual([]);
  for (const detail of [{ rate: 3 }, { tolerance: 2e-3 }]) {
    const mesh = tessellate(model, detail);
    expect(faultsOf(mesh)).toEqual(SOUND);
    expect(greatest(pointsOf(mesh.positions).map((point) => Math.abs(length(point) - 1)))).toBeLessThan(roundness);
  }
  expectNear(inspect(model).volume / ((4 * Math.PI) / 3), 1, 2 * roundness);
});

test('a flat disc is trimmed to its area', async () => {
  expectNear(inspect(await cover([CIRCLES[0]])).area, Math.PI, 1e-3);
});

test('half a cylinder has its area', async () => {
  expectNear(inspect(await cover(trough(Math.PI))).area / (2 * Math.PI), 1, 0.02);
});

test('moved points move the surface, and keep its patches', async () => {
  const model = await cover(gridOnBowl(2));
  const shear = (xyz) => Float64Array.from(pointsOf(xyz).flatMap(([x, y, z]) => [x, y, 2 * z + 0.2 * x + 1]));
  const moved = model.withPoints(shear(model.points));
  const [before, after] = [model, moved].map((own) => tessellate(own, { rate: 4 }));
  expect([moved.patchCount, after.indices]).toEqual([model.patchCount, before.indices]);
  const misses = pointsOf(after.positions).map(([x, y, z]) => Math.abs(1 + 0.2 * x - (x * x + y * y) / 5 - z));
  expect(greatest(misses)).toBeLessThan(0.01);
  expect([model.source.brep.parts[0].faces.length, moved.source.brep]).toEqual([4, undefined]);
});

test('a closed network stays closed when a point moves', async () => {
  const model = await cover(CIRCLES);
  const moved = model.withPoints(model.points.with(3, 1.2));
  expect(moved.bounds.max[0]).toBeGreaterThan(model.bounds.max[0] + 0.005);
  expect(faultsOf(tessellate(moved, { rate: 4 }))).toEqual(SOUND);
});

test("the gallery's model has four faces", async () => {
  const text = readFileSync(new URL('../../demos/models/cover.obj', import.meta.url));
  const model = await loadModel(text, { name: 'cover.obj', surface: 'cover' });
  expect(model.source.brep.parts[0].faces).toHaveLength(4);
  expect(model.groups.map(({ name }) => name)).toEqual(['cover']);
  expect(model.warnings).toEqual([expect.stringMatching(/^left 1 loop of curves open/)]);
});
