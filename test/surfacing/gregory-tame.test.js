import fc from 'fast-check';
import { expect, test } from 'vitest';
import { INNER_POINTS } from '../../src/patches/gregory.ts';
import { failsAt, scoreFill } from '../../src/surfacing/gregory/score.ts';
import { isTame } from '../../src/surfacing/gregory/tame.ts';
import { range, seeded } from '../support/shapes.js';

test('a quad that is tame by its points has a score that does not fail', () => {
  const seen = { tame: 0, failing: 0 };
  const property = fc.property(fc.nat(), (seed) => {
    const random = seeded(seed);
    const [width, shear, noise] = [2 ** (4 * random() - 2), 2 * random() - 1, 4 * 2 ** (-8 * random())];
    const points = [...range(16), ...INNER_POINTS].map((at) => [width * (at & 3) + shear * (at >> 2), at >> 2, 0]);
    const normals = range(4).map(() => [0, 0, random() < 0.03 ? -1 : 1]);
    const fill = Float64Array.from([...points, ...normals].flat(), (x) => x + noise * (random() - 0.5));
    const [tame, failing] = [isTame(fill, 0), failsAt(scoreFill(fill, false), 0.5)];
    seen.tame += tame;
    seen.failing += failing;
    expect(tame && failing).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(Math.min(seen.tame, seen.failing)).toBeGreaterThan(50);
});
