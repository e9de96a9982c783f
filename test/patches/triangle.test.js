import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, tessellate } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { expectNear, failure } from '../support/expect.js';
import { randomTriangle, triangleOf } from '../support/kinds/minimum-norm.js';
import { errorOf, faultsOf, labelled, SOUND } from '../support/measure.js';
import { loadPatches, OCTAHEDRON, range, seeded } from '../support/shapes.js';

const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);

/** The sum of Bernstein polynomials as written, with each inner point of a Gregory triangle blended with its twin. */
function bySum({ degree, points, twins }, u, v) {
  const place = [(1 - u) * (1 - v), u * (1 - v), v];
  const net = [...points];
  twins?.forEach((twin, k) => {
    const [at, share] = [[6, 7, 10][k], place[(k + 1) % 3] / (1 - place[k])];
    net[at] = twin.map((x, axis) => share * points[at][axis] + (1 - share) * x);
  });
  const weights = range(degree + 1).flatMap((j) =>
    range(degree + 1 - j).map((i) =>
      [degree - i - j, i, j].reduce((weight, n, k) => (weight * place[k] ** n) / factorial(n), factorial(degree)),
    ),
  );
  return range(3).map((axis) => net.reduce((total, point, at) => total + weights[at] * point[axis], 0));
}

test('every degree, and the Gregory form, is its sum of Bernstein polynomials', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(1e6), async (seed) => {
      const random = seeded(seed);
      for (const patch of [...range(25).map((n) => randomTriangle(random, n + 1)), randomTriangle(random, 4, true)]) {
        const [u, v] = [random(), random()];
        expectNear(evaluate(await loadPatches(patch), [0, u, v]).positions, bySum(patch, u, v), 1e-13);
      }
    }),
    { seed: 1, numRuns: 2 },
  ));

test('the normal and the curvatures are exact at the collapsed side', async () => {
  // z = -(x² + 3 y²) / 2, with C at the origin.
  const heights = [-0.5, 0, -1.5, 0, 0, 0];
  const patch = triangleOf(2, (s, t) => [1 - s - t, s]);
  const model = await loadPatches({ ...patch, points: patch.points.map((xy, i) => [...xy, heights[i]]) });
  const { normals, principal } = evaluate(model, [0, 0.3, 1]);
  expectNear(normals, [0, 0, 1], 1e-15);
  expectNear(principal, [3, 1], 1e-13);
});

test('the tolerance is kept at degree 25', async () => {
  const model = labelled(await loadPatches(randomTriangle(seeded(1), 25)));
  expect(errorOf(model, tessellate(model, { tolerance: 0.02 }))).toBeLessThanOrEqual(0.02);
});

test('loose triangles are sewn and turned, and flat ones stay single triangles', async () => {
  const patches = OCTAHEDRON.faces.map((face, i) => ({
    kind: 'triangle',
    degree: 1,
    points: (i === 5 ? face.toReversed() : face).map((point) => OCTAHEDRON.points[point]),
  }));
  const model = await loadPatches(...patches);
  expect(inspect(model).volume).toBeCloseTo(4 / 3, 12);
  const mesh = tessellate(model, { tolerance: 1e-6 });
  expect(faultsOf(mesh)).toEqual(SOUND);
  expect(mesh.indices.length / 3).toBe(8);
});

test.each([
  [{ degree: 3 }, /points/],
  [{ degree: 26 }, /degree/],
  [{ twins: range(3).map(() => [0, 0, 0]) }, /only a triangle of degree 4 has twins/],
  [{ weights: range(6).map(() => 2) }, /no weights/],
])('%j is refused', (fields, message) =>
  expect(loadPatches({ ...randomTriangle(seeded(1), 2), ...fields })).rejects.toEqual(
    failure(expect.any(String), message),
  ),
);
