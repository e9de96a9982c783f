import fc from 'fast-check';
import nurbs from 'nurbs';
import { expect, test } from 'vitest';
import { evaluate, tessellate } from '../../src/index.ts';
import { expectNear, failure } from '../support/expect.js';
import { faultsOf, SOUND } from '../support/measure.js';
import { gridOf, loadPatches, randomNurbs, range, seeded } from '../support/shapes.js';

test('any degree with unclamped and repeated knots matches the nurbs package', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 1, max: 25 }), fc.integer({ min: 1, max: 6 }), async (seed, p, q) => {
      const random = seeded(seed);
      const patch = randomNurbs(random, [p, q]);
      const byColumn = (values) => range(p + 4).map((i) => range(q + 4).map((j) => values[j * (p + 4) + i]));
      const oracle = nurbs({
        degree: [p, q],
        knots: patch.knots,
        points: byColumn(patch.points),
        weights: byColumn(patch.weights),
      });
      const shares = [random(), random()];
      const at = shares.map((share, k) => oracle.domain[k][0] + share * (oracle.domain[k][1] - oracle.domain[k][0]));
      expectNear(evaluate(await loadPatches(patch), [0, ...shares]).positions, oracle.evaluate([], ...at), 1e-12);
    }),
    { seed: 1, numRuns: 25 },
  ));

test('a surface that is periodic both ways is sewn shut', async () => {
  const points = gridOf(9, 9, (u, v) => {
    const [a, b] = [u, v].map((t) => (2 * Math.PI * 8 * t) / 6);
    return [(3 + Math.cos(b)) * Math.cos(a), (3 + Math.cos(b)) * Math.sin(a), Math.sin(b)];
  });
  const model = await loadPatches({ kind: 'nurbs', degree: [3, 3], knots: [range(13), range(13)], points });
  expect(faultsOf(tessellate(model, { rate: 3 }))).toEqual(SOUND);
});

test('a surface that jumps at a knot is refused', async () => {
  const patch = {
    kind: 'nurbs',
    degree: [1, 1],
    knots: [
      [0, 0, 1, 1, 2, 2],
      [0, 0, 1, 1],
    ],
    points: gridOf(4, 2, (u, v) => [u, v, 0]),
  };
  await expect(loadPatches(patch)).rejects.toEqual(failure('bad-knots', /torn at u = 1/));
});
