import { expect, test } from 'vitest';
import { heal, offset, tessellate } from '../src/index.ts';
import { faultsOf, SOUND } from '../test/support/measure.js';
import { distanceError, seamsOf, surfacesOf } from '../test/support/offsets.js';
import { loadShared } from './shared.js';

async function smoothOffset(source, distance, tolerance) {
  const { model, warnings } = await offset(source, { distance, tolerance });
  const { gap, kink } = seamsOf(model);
  expect(warnings).toEqual([]);
  expect(gap).toBeLessThan(1e-9);
  expect(kink).toBeLessThan(1e-6);
  expect(distanceError(source, model, distance, 1000)).toBeLessThanOrEqual(tolerance);
  return model;
}

test.each([5, -5])('offset-pair.json by %i', async (distance) => {
  const model = await smoothOffset(await loadShared('cases/bsplines/offset-pair.json'), distance, 0.01);
  expect([model.patchCount, seamsOf(model).open]).toEqual([2, 6]);
  for (const { knots } of surfacesOf(model)) {
    expect(knots[0].length - 4).toBeLessThanOrEqual(24);
    expect(knots[1].length - 4).toBeLessThanOrEqual(32);
  }
});

test.each([
  [26, 25.09],
  [-26, 24.59],
])('offset-pair.json by %i is refused at the radius %f', async (distance, radius) => {
  const error = await offset(await loadShared('cases/bsplines/offset-pair.json'), { distance }).catch((own) => own);
  const [, found, least] = /on patch 2 .* curvature is ([\d.]+); .* above -([\d.]+)/.exec(error.message);
  expect(error.code).toBe('limit');
  expect(Math.abs(found / radius - 1)).toBeLessThan(0.01);
  expect(Math.abs(least / 24.59 - 1)).toBeLessThan(0.01);
});

test.each([3, 4])('a healed corner of %i surfaces', async (count) => {
  const { model: source } = await heal(await loadShared(`cases/bsplines/gap-corner-${count}.json`));
  expect((await smoothOffset(source, 5, 0.01)).patchCount).toBe(count);
});

test.each([
  ['torus', 'gregory'],
  ['cube', 'gregory'],
  ['pyramid', 'catmull-clark'],
  ['cube_creases1', 'catmull-clark'],
])('a small offset of %s.obj as %s is closed', async (name, surface) => {
  const model = await smoothOffset(await loadShared(`outside/opensubdiv/${name}.obj`, { surface }), 0.02, 5e-4);
  expect(faultsOf(tessellate(model, { rate: 2 }))).toEqual(SOUND);
});

test('a patch of five curves keeps the corner inside its side', async () => {
  const model = await smoothOffset(await loadShared('cases/networks/loop-5.obj'), 0.1, 3e-4);
  expect(model.patchCount).toBe(2);
});

test("the teapot's lid is closed into a pole", async () => {
  const { model, warnings } = await offset(await loadShared('outside/patches/teapot.bpt'), { distance: 0.002 });
  expect(warnings).toEqual(['took 4 tiny open loops for poles']);
  expect(seamsOf(model).kink).toBeLessThan(1e-6);
});
