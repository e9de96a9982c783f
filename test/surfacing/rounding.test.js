import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, tessellate } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { expectNear, failure } from '../support/expect.js';
import { faultsOf, greatest, pointsOf, randomQueries, SOUND } from '../support/measure.js';
import { CUBE, house, loadCage } from '../support/shapes.js';

const samplesOf = (model) => pointsOf(evaluate(model, randomQueries(model, 8000)).positions);

test.each([
  [0.3, 0.3, 2e-4],
  ['free', 1, 4e-4],
])('a cube rounded by %s is a rounded box', async (round, radius, tolerance) => {
  const distances = samplesOf(await loadCage(CUBE, { round })).map(
    (point) => Math.hypot(...point.map((x) => Math.max(Math.abs(x) - 1 + radius, 0))) - radius,
  );
  expect(greatest(distances.map(Math.abs))).toBeLessThan(tolerance);
});

test('one filleted edge takes off what a quarter cylinder leaves', async () => {
  expectNear(
    inspect(await loadCage(CUBE, { round: { edges: [[4, 5, 0.4]] } })).volume,
    8 - 2 * 0.16 * (1 - Math.PI / 4),
    2e-4,
  );
});

test('faces that meet at unequal angles are filleted smoothly', async () => {
  const report = inspect(await loadCage(house(5), { round: 0.15 }));
  expect(report).toMatchObject({ openEdges: 0, creases: 0, warnings: [], worstKink: expect.closeTo(0, 7) });
  expect(report.worstFold).toBeLessThan(90);
});

test('any mix of labels leaves a cube closed', () => {
  const edges = CUBE.faces.flatMap((face) => face.map((a, i) => [a, face[(i + 1) % 4]])).filter(([a, b]) => a < b);
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom('keep', 'free', 0.2, 0.35), { minLength: 12, maxLength: 12 }),
      async (labels) => {
        const model = await loadCage(CUBE, { round: { edges: edges.map((edge, i) => [...edge, labels[i]]) } });
        expect([model.warnings, faultsOf(tessellate(model, { rate: 3 }))]).toEqual([[], SOUND]);
      },
    ),
    { seed: 1, numRuns: 25 },
  );
});

test("the fillets follow the cage's points", async () => {
  const model = await loadCage(CUBE, { round: 0.3 });
  expectNear(model.withPoints(model.points.map((x) => 2 * x)).bounds.max, [2, 2, 2], 1e-12);
});

test.each([
  [1.2, 'bad-geometry', /too large for these faces: 1 \(line 9\)/],
  [-1, 'bad-option', /above 0/],
  [{ edges: [[0, 7, 0.1]] }, 'bad-option', /no edge joins the vertices 1 and 8/],
])('rounding by %j is refused', (round, code, message) =>
  expect(loadCage(CUBE, { round })).rejects.toEqual(failure(code, message)),
);
