import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, loadModel, saveModel, tessellate } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { patchPoint } from '../../src/patches/evaluate.ts';
import { expectNear, failure } from '../support/expect.js';
import { pointsOf, randomQueries } from '../support/measure.js';
import { range, seeded } from '../support/shapes.js';
import { CIRCLE, generalizedJson, randomBasis, revolved, SPHERE, TORUS } from '../support/kinds/generalized.js';

const { cos, sin, PI } = Math;
const load = (patch, options) => loadModel(generalizedJson(patch), options);
const positionsOf = (model) => evaluate(model, randomQueries(model, 200)).positions;

test('a torus is exact, closed and smooth', async () => {
  const torus = await load(TORUS);
  for (const at of range(29 * 29)) {
    const [u, v] = [(at % 29) / 28, Math.floor(at / 29) / 28];
    const [a, b] = [2 * PI * u, 2 * PI * v];
    expectNear(patchPoint(torus.spans(0), u, v), [(3 + cos(b)) * cos(a), (3 + cos(b)) * sin(a), sin(b)], 1e-14);
  }
  const report = inspect(torus);
  expect(report).toMatchObject({ openEdges: 0, creases: 0, warnings: [] });
  expectNear([report.worstGap, report.worstKink], [0, 0], 1e-12);
  expectNear([report.area, report.volume], [12 * PI ** 2, 6 * PI ** 2], 1e-6);
});

test('a sphere has its normals at the poles too', async () => {
  const { positions, normals } = tessellate(await load(SPHERE), { rate: 5 });
  expectNear(
    pointsOf(positions).map((point) => Math.hypot(...point) - 1),
    pointsOf(positions).fill(0),
    1e-14,
  );
  expectNear(normals, positions, 1e-6);
});

test('a loop stays closed when its points move', async () => {
  const [torus, random] = [await load(TORUS), seeded(1)];
  const report = inspect(torus.withPoints(torus.points.map((x) => x + random() / 2)));
  expectNear([report.worstGap, report.worstKink], [0, 0], 1e-12);
});

test('splitting spans, raising orders and mirroring keep the shape', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(1e6), fc.integer({ min: 1, max: 3 }), fc.nat(2), async (seed, splitSpans, raiseOrder) => {
      const random = seeded(seed);
      const points = range(6).map((j) => range(7).map((i) => [cos(0.9 * i), sin(0.9 * i), j + random() / 2]));
      const patch = { u: randomBasis(random, 4, 7, true), v: randomBasis(random, 3, 6), points };
      const [model, finer] = [await load(patch), await load(patch, { splitSpans, raiseOrder })];
      expectNear(positionsOf(finer), positionsOf(model), 1e-12);
      expect(finer.spans(0).records.length).toBe(model.spans(0).records.length * splitSpans ** 2);
      const saved = await saveModel(finer);
      expect(JSON.parse(saved).patches[0]).toMatchObject({
        u: { order: 4 + raiseOrder },
        v: { order: 3 + raiseOrder },
      });
      expect(positionsOf(await loadModel(saved))).toEqual(positionsOf(finer));
      const [{ kind }, u, v] = [finer.patch(0), random(), random()];
      expectNear(
        patchPoint(kind.spans(kind.mirror(finer.patch(0))), 1 - u, v),
        patchPoint(model.spans(0), u, v),
        1e-12,
      );
    }),
    { seed: 1, numRuns: 10 },
  ));

test('with both scales at 0 it is a NURBS surface', async () => {
  const random = seeded(1);
  const points = range(4).map((j) => range(5).map((i) => [i, j, random()]));
  const [u, v] = [{ trigonometric: 50 }, { hyperbolic: 3 }].map((spaces, axis) => ({ order: 4 - axis, spaces }));
  const knots = [
    [0, 0, 0, 0, 1, 2, 2, 2, 2],
    [0, 0, 0, 1, 2, 2, 2],
  ];
  expectNear(
    positionsOf(await load({ u, v, points }, { frequencyScale: 0, growthScale: 0 })),
    positionsOf(await load({ kind: 'nurbs', degree: [3, 2], knots, points: points.flat() })),
    1e-14,
  );
});

test('it is sewn to a patch that faces the other way, in its own group', async () => {
  const half = (z) =>
    revolved({ order: 3, spaces: CIRCLE.spaces }, [
      [1, 0],
      [1, z],
      [0, z],
    ]);
  const file = JSON.parse(generalizedJson(half(1), { ...half(-1), group: 1 }));
  const model = await loadModel(JSON.stringify({ ...file, groups: [{ name: 'top' }, { name: 'bottom' }] }));
  expect(model.warnings).toEqual([expect.stringMatching(/reversed u on 1 patch/)]);
  expect(inspect(model).openEdges).toBe(0);
  expectNear(inspect(model).volume, (4 * PI) / 3, 1e-6);
  expect(tessellate(model, { rate: 2 }).groups.map(({ name }) => name)).toEqual(['top', 'bottom']);
});

test('a knot that is repeated to a corner makes a crease', async () => {
  const v = { order: 3, knots: [0, 0, 0, 1, 1, 2, 2, 2] };
  const cones = await load(
    revolved(
      v,
      range(5).map((j) => [2 - Math.abs(j - 2) / 2, j]),
    ),
  );
  const slopes = pointsOf(tessellate(cones, { rate: 2 }).normals).map(([, , z]) => Math.abs(z));
  expectNear(
    slopes,
    slopes.map(() => 1 / Math.sqrt(5)),
    1e-12,
  );
});

test('a fold is reported with its place', async () => {
  const points = [0, 1].map((y) => [0, 2, 1].map((x) => [x, y, 0]));
  const { warnings } = await load({ u: { order: 3 }, v: { order: 2 }, points });
  expect(warnings).toEqual([
    expect.stringMatching(/^patch 1 folds in 1 span, first at \(u, v\) = \(0\.6[67].*near \(1\.33/),
  ]);
});

test.each([
  [{}, { frequencyScale: 2 }, 'bad-knots', /^patch 1: u: the space is unfit for design: the span from 0 to 1/],
  [{}, { growthScale: -1 }, 'bad-option', /growthScale/],
  [{}, { splitSpans: 1.5 }, 'bad-option', /splitSpans/],
  [{}, { raiseOrder: 6 }, 'bad-option', /patch 1: u: the raised order .* to 8, not 9/],
  [{ v: undefined }, {}, 'syntax', /patch 1: v: expected an object/],
  [{ points: TORUS.points.flat() }, {}, 'syntax', /points: expected a list of rows/],
  [{ points: [...TORUS.points, [[0, 0, 0]]] }, {}, 'syntax', /row 5: expected a list of 4/],
  [{ weights: [] }, {}, 'unsupported', /no weights/],
])('case %# is refused', async (fields, options, code, message) => {
  await expect(load({ ...TORUS, ...fields }, options)).rejects.toEqual(failure(code, message));
});
