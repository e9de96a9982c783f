import { expect, test } from 'vitest';
import { evaluate, loadModel, modelFromCurves, rationalForm } from '../../src/index.ts';
import { expectNear, failure } from '../support/expect.js';
import { loopOnBowl, regularPolygon } from '../support/networks.js';
import { RANDOM_KINDS, randomLoop, range, seeded } from '../support/shapes.js';

const pentagon = (options) => modelFromCurves(loopOnBowl(regularPolygon(5)), options);
const deCasteljau = (points, t) =>
  points.length === 1
    ? points[0]
    : deCasteljau(
        points.slice(1).map((next, i) => next.map((x, k) => t * x + (1 - t) * points[i][k])),
        t,
      );

test.each([
  ['a Gregory patch', () => RANDOM_KINDS.gregory(seeded(1)), [7, 7]],
  [
    'a five-sided NBG patch with its centre moved',
    () => pentagon({ form: 'H', wedges: false, faces: [{ centre: 0.3 }] }),
    [12, 12],
  ],
  [
    'a rational NBG patch',
    () => loadModel(randomLoop(seeded(1)), { form: 'H', wedges: false }),
    [expect.any(Number), expect.any(Number)],
  ],
])('%s equals its rational form', async (_, load, degrees) => {
  const model = await load();
  const parts = rationalForm(model, 0);
  expect([parts[0].degree, parts[0].points[0][3]]).toEqual([degrees, 0]);
  for (const {
    domain: [u0, v0, u1, v1],
    degree: [p, q],
    points,
  } of parts) {
    for (const [s, t] of [
      [0.3, 0.6],
      [0.99, 0.02],
      [0.5, 0],
    ]) {
      const [x, y, z, w] = deCasteljau(
        range(q + 1).map((j) => deCasteljau(points.slice(j * (p + 1), (j + 1) * (p + 1)), s)),
        t,
      );
      expectNear([x / w, y / w, z / w], evaluate(model, [0, u0 + s * (u1 - u0), v0 + t * (v1 - v0)]).positions, 1e-12);
    }
  }
});

test.each([
  [() => pentagon({}), /wedges: false/],
  [() => RANDOM_KINDS.nbg(seeded(1)), /form: 'H'/],
  [() => RANDOM_KINDS.bicubic(seeded(1)), /bezier patch/],
])('a patch that has none is refused: %#', async (load, message) => {
  const model = await load();
  expect(() => rationalForm(model, 0)).toThrow(failure('unsupported', message));
});
