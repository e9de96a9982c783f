import { expect, test } from 'vitest';
import { loadModel, tessellate } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { expectNear } from '../support/expect.js';
import { faultsOf, SOUND } from '../support/measure.js';
import { bezierOf, CUBE, jsonOf, loadPatches, range } from '../support/shapes.js';

const walls = () =>
  CUBE.faces.map(([a, b, c, d]) => ({
    kind: 'bezier',
    degree: [1, 1],
    points: [a, b, d, c].map((i) => [...CUBE.points[i]]),
  }));

test('a patch that faces inwards is turned, with a warning', async () => {
  const patches = walls();
  patches[3].points = [1, 0, 3, 2].map((i) => patches[3].points[i]);
  const model = await loadPatches(...patches);
  expect(model.warnings).toEqual([expect.stringMatching(/reversed u on 1 patch.*: 4/)]);
  expectNear(inspect(model).volume, 8, 1e-12);
  expect(faultsOf(tessellate(model, { rate: 3 }))).toEqual(SOUND);
});

test('a gap is closed only within the tolerance, and is reported', async () => {
  const patches = walls();
  for (const point of patches[0].points) point[2] += 1e-4;
  expect(inspect(await loadPatches(...patches)).openEdges).toBe(8);
  const model = await loadModel(jsonOf(...patches), { sewTolerance: 1e-3 });
  expectNear(inspect(model).worstGap, 1e-4, 1e-12);
  expect(faultsOf(tessellate(model, { rate: 3 }))).toEqual(SOUND);
});

test('sides that follow one curve at different speeds are sewn', async () => {
  const model = await loadPatches(
    bezierOf(2, 1, (u, v) => [1 - u, -v, 0]),
    bezierOf(2, 1, (u, v) => [u * u, v, 0]),
  );
  expect(inspect(model)).toMatchObject({ openEdges: 6, worstGap: expect.closeTo(0, 9) });
});

test('the gores of a globe, which all run between the same two corners, each join their neighbours', async () => {
  const count = 40;
  const meridian = (i, v) => [
    4 * v * (1 - v) * Math.cos((2 * Math.PI * i) / count),
    4 * v * (1 - v) * Math.sin((2 * Math.PI * i) / count),
    v,
  ];
  const model = await loadPatches(...range(count).map((i) => bezierOf(1, 2, (u, v) => meridian(i + u, v))));
  expect(faultsOf(tessellate(model, { rate: 3 }))).toEqual(SOUND);
});
