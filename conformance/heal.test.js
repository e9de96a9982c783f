import { expect, test } from 'vitest';
import { heal, loadModel, saveModel } from '../src/index.ts';
import { changeOf, jittered, joinsOf, loadPatches } from '../test/support/heal.js';
import { loadShared } from './shared.js';

const fromSeams = (sides) => (patch, u, v) => Math.min(...sides[patch].map((side) => [v, 1 - u, 1 - v, u][side]));

test.each([
  ['gap-2', 0.966, 3.41, 1, fromSeams([[2], [0]])],
  [
    'gap-corner-3',
    1.545,
    3.78,
    3,
    fromSeams([
      [0, 3],
      [0, 3],
      [0, 3],
    ]),
  ],
  [
    'gap-corner-4',
    1.206,
    3.57,
    4,
    fromSeams([
      [1, 2],
      [3, 2],
      [1, 0],
      [3, 0],
    ]),
  ],
])('%s.json is healed within its strips', async (name, gap, kink, count, depthOf) => {
  const input = await loadShared(`cases/bsplines/${name}.json`);
  const { model, seams, strip, warnings } = await heal(input);
  const saved = await loadModel(await saveModel(model), { name: 'healed.json' });
  const [joins, change] = [joinsOf(saved, 401), changeOf(input, saved, undefined, 60)];
  expect([warnings, seams.length, joins.shared]).toEqual([[], count, count]);
  expect(Math.max(...seams.map(({ before }) => before.kink))).toBeCloseTo(kink, 1);
  expect(joins.gap).toBeLessThan(1e-9);
  expect(joins.kink).toBeLessThan(1e-6);
  expect(change.movement).toBeLessThan(1.1 * gap);
  expect(change.area).toBeGreaterThan(0.9);
  expect(change.turn).toBeLessThan(kink);
  expect(changeOf(input, saved, (...place) => depthOf(...place) >= strip, 60).movement).toBeLessThan(1e-12);
});

test('a jittered teapot is sewn as the true one is, and its lid stays loose', async () => {
  const teapot = await loadShared('outside/patches/teapot.bpt');
  const patches = JSON.parse(await saveModel(teapot)).patches.map(({ kind, degree, points }) => ({
    kind,
    degree,
    points,
  }));
  const input = await loadPatches(jittered(patches, 2, 0.002, 0.002));
  const { model, seams } = await heal(input);
  const joins = joinsOf(model);
  expect(joins.shared).toBe(joinsOf(teapot).shared);
  expect(joins.gap).toBeLessThan(1e-12);
  expect(joins.kink).toBeLessThan(1e-6);
  expect(seams.filter(({ reason }) => reason).map(({ patches }) => patches)).toEqual(
    [0, 1, 2, 3].map((i) => [i, 24 + i]),
  );
  const change = changeOf(input, model, (patch, u) => patch < 20 || patch > 23 || u > 0.1);
  expect(change.area).toBeGreaterThan(0.3);
  expect(change.movement).toBeLessThan(0.01);
});

test.each(['cases/bsplines/offset-pair.json', 'outside/patches/teacup.bpt', 'outside/cad/cube-hole.step'])(
  '%s needs no healing',
  async (name) => {
    const model = await loadShared(name);
    expect((await heal(model)).model).toBe(model);
  },
);
