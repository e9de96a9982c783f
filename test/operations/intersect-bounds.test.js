import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { down, enclosedRoots, up } from '../../src/operations/intersect/polyhedron.ts';
import { expectCellsHold } from '../support/intersections.js';
import { RANDOM_KINDS, range, seeded } from '../support/shapes.js';

test.each(['rational bezier 2 x 1', 'gregory', 'trimmed'])('a %s cell holds its points and normals', async (name) =>
  expectCellsHold(await RANDOM_KINDS[name](seeded(7))),
);

describe('the projected-polyhedron solver', () => {
  const choose = (n, k) => range(k).reduce((product, i) => (product * BigInt(n - i)) / BigInt(i + 1), 1n);
  const intervals = (values) => ({
    low: Float64Array.from(values, (x) => down(down(x))),
    high: Float64Array.from(values, (x) => up(up(x))),
  });

  /** The Bernstein form of the product of (whole t - root), worked out in integers. */
  function withRoots(roots, whole) {
    let scaled = [1n];
    for (const root of roots)
      scaled = [...scaled, 0n].map((x, i) => BigInt(-root) * x + BigInt(whole - root) * (scaled[i - 1] ?? 0n));
    return intervals(scaled.map((x, i) => Number(x) / Number(choose(roots.length, i))));
  }

  function expectEnclosed(boxes, roots, reach) {
    const holds = (box, root, margin) =>
      box.every(([from, to], j) => from - margin <= root[j] && root[j] <= to + margin);
    expect(roots.filter((root) => !boxes.some((box) => holds(box, root, 0)))).toEqual([]);
    expect(boxes.filter((box) => !roots.some((root) => holds(box, root, reach)))).toEqual([]);
  }

  test('encloses all twenty roots k / 20, of which plain floating point loses some', () => {
    const roots = range(20).map((k) => k + 1);
    const boxes = enclosedRoots([withRoots(roots, 20)], [20], 1e-8, 1e5);
    expectEnclosed(
      boxes,
      roots.map((k) => [k / 20]),
      1e-6,
    );
  });

  test('loses no root, even a double one', () => {
    const roots = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 1, maxLength: 7 });
    const rare = roots.filter((all) => all.every((root) => all.filter((other) => other === root).length < 3));
    const holds = fc.property(rare, (all) =>
      expectEnclosed(
        enclosedRoots([withRoots(all, 12)], [all.length], 1e-6, 1e5),
        all.map((k) => [k / 12]),
        1e-4,
      ),
    );
    fc.assert(holds, { seed: 1, numRuns: 40 });
  });

  const circle = intervals([0, 0, 1].flatMap((y) => [0, 0, 1].map((x) => x + y - 0.5)));

  test('solves a circle and a line in two variables', () => {
    const line = intervals([0, 0.5, 1].flatMap((y) => [0, 0.5, 1].map((x) => x - y)));
    expectEnclosed(enclosedRoots([circle, line], [2, 2], 1e-10, 1000), [[0.5, 0.5]], 1e-9);
  });

  test('gives up where the roots form a curve', () => {
    expect(enclosedRoots([circle, circle], [2, 2], 1e-10, 500)).toBeUndefined();
  });
});
