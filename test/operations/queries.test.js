import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closestPoint, evaluate, pick } from '../../src/index.ts';
import { addScaled, distance, dot, length, pointAt, scale, unit } from '../../src/math/vec3.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { expectNear, failure } from '../support/expect.js';
import { greatest, pointsOf, randomQueries } from '../support/measure.js';
import { bezierOf, CURVED, loadPatches, RANDOM_KINDS, seeded, sphere, torus } from '../support/shapes.js';

const vector = fc
  .nat()
  .map(seeded)
  .map((random) => [random(), random(), random()].map((x) => 6 * x - 3));
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 150 });
const ball = await loadPatches(sphere());

test.each(Object.entries(CURVED))(
  'the curvatures of a %s match their closed forms',
  async (_, { patch, principal }) => {
    const model = await loadPatches(patch);
    const samples = evaluate(model, [...randomQueries(model, 2000), 0, 0.3, 1e-9, 0, 0.3, 1e-4]);
    const expected = pointsOf(samples.positions).map(principal);
    expectNear(samples.principal, expected, 1e-9);
    expectNear(
      samples.gaussian,
      expected.map(([a, b]) => a * b),
      1e-9,
    );
    expectNear(
      samples.mean,
      expected.map(([a, b]) => (a + b) / 2),
      1e-9,
    );
  },
);

test('derivatives are by the u and v of the whole patch', () => {
  const { positions, du, duu } = evaluate(ball, [0, 0.3, 0.4, 0, 0.3 - 1e-4, 0.4, 0, 0.3 + 1e-4, 0.4]);
  const [here, before, after] = pointsOf(positions);
  expectNear(
    pointAt(du, 0),
    after.map((x, k) => (x - before[k]) / 2e-4),
    1e-5,
  );
  expectNear(
    pointAt(duu, 0),
    after.map((x, k) => (x + before[k] - 2 * here[k]) / 1e-8),
    1e-4,
  );
});

test.each([
  [[1, 0, 0], /query 0: the patch must be a whole number from 0 to 0/],
  [[0, 0, 0, 0, 1.01, 0], /query 1: u must be a number from 0 to 1/],
  [[0, 0, NaN], /v must be/],
  [[0, 0], /triples/],
])('the query %j is refused', (queries, message) => {
  expect(() => evaluate(ball, queries)).toThrow(failure('bad-option', message));
});

describe('pick', () => {
  test('meets a sphere where the quadratic says, from inside and outside', () =>
    forAll(vector, vector, (origin, towards) => {
      const ray = unit(addScaled(scale(towards, 0.4), origin, -1));
      const root = Math.sqrt(dot(origin, ray) ** 2 - dot(origin, origin) + 1);
      const expected = [-root, root].map((offset) => offset - dot(origin, ray)).find((t) => t >= 0);
      const hit = pick(ball, origin, scale(ray, 7));
      if (expected === undefined) return hit === null;
      expectNear(
        [hit.distance, hit.normal, evaluate(ball, [hit.patch, hit.u, hit.v]).positions],
        [expected, hit.position, hit.position],
        1e-8,
      );
    }));

  test.each([
    ['a pole', [0, 0, 5], [0, 0, -1], 4],
    ['a corner of four spans', [5, 0, 0], [-1, 0, 0], 4],
    ['the very rim', [5, 0.6 * (1 - 1e-6), 0.8 * (1 - 1e-6)], [-1, 0, 0], 5 - Math.sqrt(2e-6)],
  ])('hits %s', (_, origin, direction, expected) => expectNear(pick(ball, origin, direction).distance, expected, 1e-6));

  test('passes through the hole of a torus', async () =>
    expect(pick(await loadPatches(torus(2, 1)), [0, 0, 9], [0, 0, -1])).toBeNull());
  test('refuses a ray with no direction', () =>
    expect(() => pick(ball, [0, 0, 0], [0, 0, 0])).toThrow(failure('bad-option', /zero/)));
});

describe('closestPoint', () => {
  test('matches the closed form on a torus', async () => {
    const model = await loadPatches(torus(2, 0.5));
    forAll(vector, ([x, y, z]) =>
      expectNear(closestPoint(model, [x, y, z]).distance, Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 0.5), 1e-10),
    );
  });

  test('ends even at the centre of a sphere', () =>
    expectNear(length(closestPoint(ball, [0, 0, 0]).position), 1, 1e-12));

  test.each(['gregory', 'nurbs', 'nbg'])('is never beaten by a sample of an open %s patch', async (kind) => {
    const model = await RANDOM_KINDS[kind](seeded(2));
    const samples = pointsOf(evaluate(model, randomQueries(model, 4000)).positions);
    forAll(
      vector.map((point) => scale(point, 0.5)),
      (point) => {
        expect(closestPoint(model, point).distance).toBeLessThanOrEqual(
          Math.min(...samples.map((sample) => distance(sample, point))) + 1e-12,
        );
      },
    );
  });
});

test('inspect gives the area and volume of a torus', async () => {
  const report = inspect(await loadPatches(torus(2, 0.5)));
  expect(report).toMatchObject({ kinds: { nurbs: 1 }, openEdges: 0, worstKink: expect.closeTo(0, 9) });
  expectNear([report.area, report.volume], [4 * Math.PI ** 2, Math.PI ** 2], 1e-9);
});

test('closestPoint finds the points of a patch whose parameters run almost the same way', async () => {
  const model = await loadPatches(bezierOf(2, 2, (u, v) => [20 * v + 20 * u * u, 0.5 * u + 0.2 * v * v, 0]));
  const { positions } = evaluate(model, randomQueries(model, 300));
  expect(greatest(pointsOf(positions).map((point) => closestPoint(model, point).distance))).toBeLessThan(1e-10);
});
