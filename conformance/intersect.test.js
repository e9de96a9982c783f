import { expect, test } from 'vitest';
import { intersect } from '../src/index.ts';
import { centre } from '../src/math/box.ts';
import { dot } from '../src/math/vec3.ts';
import { kindsOf, meshSectionLength, moved, plane, residualOf, totalLength } from '../test/support/intersections.js';
import { loadShared, sharedText } from './shared.js';

const expected = JSON.parse(sharedText('cases/intersect/expected.json'));
const loadCase = (name, side) => loadShared(`cases/intersect/${name}-${side}.json`);

test.each(Object.keys(expected))('%s has its branches and their lengths, in either order', async (name) => {
  const models = [await loadCase(name, 'a'), await loadCase(name, 'b')];
  for (const [a, b] of [models, models.toReversed()]) {
    const found = await intersect(a, b);
    for (const [isClosed, truths] of [
      [false, expected[name].openLengths],
      [true, expected[name].closedLengths],
    ]) {
      const own = found.branches.filter(({ closed }) => closed === isClosed).reverse();
      expect(own).toHaveLength(truths.length);
      own.forEach(({ length }, i) => expect(Math.abs(length / truths[i] - 1)).toBeLessThan(1e-6));
    }
    expect(residualOf(found, a, b)).toBeLessThan(1e-10);
    expect(found).toMatchObject({ contacts: [], warnings: [] });
  }
});

test('many-branches-a is cut in four by z = 0.05', async () => {
  const found = await intersect(await loadCase('many-branches', 'a'), plane([0, 0, 1], 0.05));
  expect(found.branches.map(({ closed }) => closed)).toEqual([false, false, false, false]);
  expect(totalLength(found)).toBeCloseTo(0.95814955, 6);
});

const FILES = [
  ['cages/spot.obj', 'catmull-clark', true],
  ['cages/spot.obj', 'gregory', true],
  ['patches/teapot.bpt', undefined, false],
  ['cad/as1-proe.stp', undefined, true],
  ['cad/euclid-hammer.iges', undefined, true],
];

test.each(FILES)('sections of %s (%s), along its seams too, match its mesh', async (name, surface, isClosed) => {
  const model = await loadShared(`outside/${name}`, { surface });
  for (const normal of [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [0.3, 0.5, 0.81],
  ]) {
    const cut = plane(normal, dot(normal, centre(model.bounds)));
    const found = await intersect(model, cut);
    const truth = meshSectionLength(model, plane(normal, cut.offset + 1e-7 * model.size), {
      tolerance: 2e-4 * model.size,
    });
    expect(Math.abs(totalLength(found) / truth - 1)).toBeLessThan(3e-3);
    expect(residualOf(found, model, cut)).toBeLessThan(1e-10 * model.size);
    expect(found.warnings).toEqual([]);
    if (isClosed) expect(found.branches.every(({ closed }) => closed)).toBe(true);
  }
  expect(kindsOf(await intersect(model, model))).toEqual(['overlap']);
});

test('spot and a shifted copy meet in closed loops', async () => {
  const a = await loadShared('outside/cages/spot.obj');
  const b = moved(a, [0.03, 0.04, 0.06]);
  const found = await intersect(a, b);
  expect(new Set(found.branches.map(({ closed }) => closed))).toEqual(new Set([true]));
  expect(residualOf(found, a, b)).toBeLessThan(1e-10);
});
