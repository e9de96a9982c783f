// The slower sweeps of `intersect`: over every kind of patch, and along whole curves of tangency.
import { expect, test } from 'vitest';
import { intersect } from '../src/index.ts';
import { expectCellsHold, expectLoops, expectSectionOf, moved, plane } from '../test/support/intersections.js';
import { CLOSED, cylinder, loadPatches, RANDOM_KINDS, seeded, sphere, torus } from '../test/support/shapes.js';

const tube = (map) => loadPatches({ ...cylinder(1, 4), points: cylinder(1, 4).points.map(map) });

test.each(Object.keys(RANDOM_KINDS))('the %s keeps its bounds, and its section is that of its mesh', async (name) => {
  const model = await RANDOM_KINDS[name](seeded(3));
  await expectCellsHold(model);
  await expectSectionOf(model);
});

test.each(Object.keys(CLOSED))('the %s has closed sections, and overlaps itself', async (name) => {
  const model = await CLOSED[name]();
  expect((await expectSectionOf(model)).branches.every(({ closed }) => closed)).toBe(true);
  await expectLoops(model, model, [], ['overlap']);
});

test('two closed models of different kinds meet in loops, in either order', async () => {
  const [a, b] = [await CLOSED['subdivided house'](), moved(await CLOSED.house(), [0.5, 0.3, 0.2])];
  const lengths = (await intersect(b, a)).branches.map(({ length }) => length);
  expect(lengths.length).toBeGreaterThan(0);
  await expectLoops(a, b, lengths);
});

test('equal cylinders at right angles meet in two ellipses', async () => {
  const [a, b] = [await tube(([x, y, z]) => [x, y, z - 2]), await tube(([x, y, z]) => [z - 2, x, y])];
  await expectLoops(a, b, [7.640395578055, 7.640395578055], ['crossing', 'crossing']);
});

test('a sphere is touched on a seam and at a pole', async () => {
  const ball = await loadPatches(sphere());
  for (const other of [moved(ball, [2, 0, 0]), plane([0, 0, 1], 1)]) await expectLoops(ball, other, [], ['touch']);
});

test('a torus on a plane is tangent along its circle', async () => {
  const { contacts } = await expectLoops(await loadPatches(torus(2, 0.5)), plane([0, 0, 1], 0.5), [], ['tangent']);
  for (const [x, y] of contacts[0].points) expect(Math.hypot(x, y)).toBeCloseTo(2, 5);
});
