import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  closestPoint,
  curveThrough,
  evaluate,
  loadModel,
  modelFromCurves,
  sampleCurve,
  tessellate,
} from '../../src/index.ts';
import { distance, pointAt } from '../../src/math/vec3.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { expectNear, failure } from '../support/expect.js';
import { faultsOf, greatest, pointsOf, randomQueries, SOUND } from '../support/measure.js';
import { gridOnBowl, innerKinkOf, jacobianOf, line, loopOnBowl, onBowl, regularPolygon } from '../support/networks.js';
import { CUBE, objOf, range, seeded } from '../support/shapes.js';

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
const NOTCHED = [
  [0, 0],
  [1.2, 0],
  [1.4, 0.9],
  [1.6, 0.9],
  [1.8, 0],
  [3, 0],
  [3, 2],
  [1.8, 2],
  [1.6, 1.1],
  [1.4, 1.1],
  [1.2, 2],
  [0, 2],
];
const CUBE_EDGES = CUBE.faces.flatMap((face) => face.map((a, i) => [a, face[(i + 1) % 4]])).filter(([a, b]) => a < b);

function expectSmoothThrough(model, curves) {
  const { worstKink, worstGap, worstFold, creases } = inspect(model);
  expect(creases).toBe(0);
  expect(Math.max((worstKink * Math.PI) / 180, innerKinkOf(model))).toBeLessThan(1e-9);
  expect(worstFold).toBeLessThan(90);
  const gaps = curves.flatMap((curve) =>
    [0.1, 0.45].map((t) => closestPoint(model, sampleCurve(curve, t).position).distance),
  );
  expect(Math.max(worstGap, ...gaps)).toBeLessThan(1e-12);
}

describe.each(['nbg', 'gregory'])('%s', (surface) => {
  test.each([
    ['curves that cross', gridOnBowl(3), 9, 12],
    [
      'curves that end on others',
      [...loopOnBowl(SQUARE), onBowl([-0.2, -1], [-0.2, 1]), onBowl([-0.2, 0.3], [1, 0.3])],
      3,
      7,
    ],
    ['a triangle', loopOnBowl(regularPolygon(3)), 3, 6],
    [
      'a lens',
      [0.8, -0.8].map((y) => ({
        points: [
          [-1, 0, 0],
          [0, y, 0.4],
          [1, 0, 0],
        ],
      })),
      6,
      8,
    ],
  ])('fills %s', async (_, curves, patches, openEdges) => {
    const model = await modelFromCurves(curves, { surface });
    expect(inspect(model)).toMatchObject({ kinds: { [surface]: patches }, openEdges });
    expectSmoothThrough(model, curves);
  });

  test('fills a loop of 4 to 9 curves, given in any order and direction', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.integer({ min: 4, max: 9 }), async (seed, sides) => {
        const random = seeded(seed);
        const loop = loopOnBowl(regularPolygon(sides).map((corner) => corner.map((x) => x + 0.15 * (random() - 0.5))));
        const curves = loop
          .map(({ points }) => ({ points: random() < 0.5 ? points : points.toReversed(), order: random() }))
          .sort((a, b) => a.order - b.order);
        const model = await modelFromCurves(curves, { surface });
        expect(model.patchCount).toBe(surface === 'nbg' || sides === 4 ? 1 : sides);
        expectSmoothThrough(model, curves);
      }),
      { seed: 1, numRuns: 6 },
    ));

  test('cuts a region with facing notches', async () => {
    const model = await modelFromCurves(loopOnBowl(NOTCHED), { surface });
    expect(model.patchCount).toBeGreaterThan(1);
    expect(jacobianOf(model)).toBeGreaterThan(0);
    expectSmoothThrough(model, loopOnBowl(NOTCHED));
  });

  test('makes a wire cube a cube, and says that it is creased', async () => {
    const model = await modelFromCurves(
      CUBE_EDGES.map(([a, b]) => line(CUBE.points[a], CUBE.points[b])),
      { surface },
    );
    expect(inspect(model)).toMatchObject({
      creases: 12,
      volume: expect.closeTo(8, 10),
      warnings: [expect.stringMatching(/crease along 12 curves.*no tangent plane/)],
    });
    expect(faultsOf(tessellate(model, { tolerance: 1e-3 }))).toEqual(SOUND);
  });

  test('follows its points when they move', async () => {
    const model = await modelFromCurves(
      [...loopOnBowl(regularPolygon(5)), onBowl(regularPolygon(5)[0], regularPolygon(5)[2])],
      { surface },
    );
    const moved = (xyz) => pointsOf(xyz).flatMap(([x, y, z]) => [2 * y + 5, 2 * z, 2 * x]);
    expectNear(
      tessellate(model.withPoints(Float64Array.from(moved(model.points))), { rate: 3 }).positions,
      moved(tessellate(model, { rate: 3 }).positions),
      1e-10,
    );
  });
});

test('two arcs and two lines give a cylinder', async () => {
  const arc = (z) => ({
    points: [
      [1, 0, z],
      [1, 1, z],
      [0, 1, z],
    ],
    weights: [1, Math.SQRT1_2, 1],
  });
  const model = await modelFromCurves([arc(0), line([0, 1, 0], [0, 1, 2]), arc(2), line([1, 0, 2], [1, 0, 0])]);
  expect(
    greatest(
      pointsOf(evaluate(model, randomQueries(model, 500)).positions).map(([x, y]) => Math.abs(Math.hypot(x, y) - 1)),
    ),
  ).toBeLessThan(1e-12);
});

test('three circles that cross give a closed ball', async () => {
  const ring = (turn) =>
    curveThrough(
      [
        [1, 0, 0],
        [0, 1, 0],
        [-1, 0, 0],
        [0, -1, 0],
        [1, 0, 0],
      ].map((point) => range(3).map((k) => point[(k + turn) % 3])),
    );
  const model = await modelFromCurves(range(3).map(ring));
  expect([model.warnings, faultsOf(tessellate(model, { tolerance: 0.01 }))]).toEqual([[], SOUND]);
  expect(inspect(model).volume).toBeCloseTo(4, 0);
  expectSmoothThrough(model, range(3).map(ring));
});

describe('a face choice', () => {
  const [hexagon, halves] = [loopOnBowl(regularPolygon(6)), [...loopOnBowl(SQUARE), onBowl([0, -1], [0, 1])]];

  test('moves the centre by its distance, and leaves the boundary and its normals alone', async () => {
    const [plain, moved] = [
      await modelFromCurves(hexagon),
      await modelFromCurves(hexagon, { faces: [{ centre: 30 }] }),
    ];
    const rim = range(11).flatMap((k) =>
      [
        [k / 10, 0],
        [1, k / 10],
        [k / 10, 1],
        [0, k / 10],
      ].flatMap((place) => [0, ...place]),
    );
    expectNear(
      [evaluate(moved, rim).positions, evaluate(moved, rim).normals],
      [evaluate(plain, rim).positions, evaluate(plain, rim).normals],
      1e-12,
    );
    expectNear(
      distance(...[plain, moved].map((model) => pointAt(evaluate(model, [0, 0.5, 0.5]).positions, 0))),
      30,
      1e-12,
    );
  });

  test('sets the corners', async () => {
    const model = await modelFromCurves(hexagon, { faces: [{ corners: [1, 2, 4, 5] }] });
    expectNear(
      evaluate(model, [0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1]).positions,
      [1, 2, 4, 5].map((i) => hexagon[i].points[0]),
      1e-14,
    );
  });

  test('gives one face another kind, which joins its neighbour G1', async () => {
    const model = await modelFromCurves(halves, { faces: [{ curves: [0, 1, 2, 4], surface: 'gregory' }] });
    expect(inspect(model).kinds).toEqual({ nbg: 1, gregory: 1 });
    expectSmoothThrough(model, halves);
  });

  test('removes a face, and the hole is reported', async () => {
    const model = await modelFromCurves(gridOnBowl(3), { faces: [{ curves: [2, 3, 4, 5], remove: true }] });
    expect([model.patchCount, model.warnings.join()]).toEqual([
      8,
      expect.stringMatching(/left 2 loops of curves open/),
    ]);
  });

  test('adds a face that was not found', async () => {
    const model = await modelFromCurves(halves, { faces: [{ curves: [0, 1, 2, 3] }], findFaces: false });
    expect([model.patchCount, model.warnings]).toEqual([1, ['found no face along 1 curve: 5']]);
  });

  test.each([
    [{ curves: [0, 1] }, /face choice 1: curves 1, 2 form no loop/],
    [{ curves: [0, 1, 2, 3, 4] }, /more than one loop/],
    [{ curves: [8] }, /there is no curve 9 \(index 8\): the last is curve 5/],
    [{ corners: [0, 1, 2] }, /four different/],
    [{ centre: NaN }, /centre/],
  ])('%j is refused', (choice, message) =>
    expect(modelFromCurves(halves, { faces: [choice] })).rejects.toEqual(failure('bad-option', message)),
  );
});

test('dangling and repeated curves are reported, and curves with no loop are refused', async () => {
  const { warnings } = await modelFromCurves([
    ...loopOnBowl(SQUARE),
    line([1, 1, -0.2], [3, 3, 3]),
    onBowl(SQUARE[1], SQUARE[0]),
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/lying on another: 6$/),
    'left out the dangling parts of 1 curve: 5',
  ]);
  await expect(modelFromCurves(loopOnBowl(SQUARE).slice(1))).rejects.toEqual(
    failure('bad-geometry', /no loop to fill among 3 curves/),
  );
});

test('a polyline in an OBJ is smoothed, unless that is turned off', async () => {
  const text =
    objOf({ points: regularPolygon(16).map((point) => [...point, 0]), faces: [] }) +
    range(16)
      .map((i) => `l ${i + 1} ${((i + 1) % 16) + 1}\n`)
      .join('');
  expect(inspect(await loadModel(text)).area).toBeCloseTo(Math.PI, 2);
  expect(inspect(await loadModel(text, { smoothPolylines: false })).area).toBeCloseTo(8 * Math.sin(Math.PI / 8), 4);
});

test('a network is read from JSON', async () => {
  const curves = [
    {
      through: [
        [0, 0, 0],
        [1, 1, 0],
        [2, 0, 0],
      ],
    },
    {
      points: [
        [2, 0, 0],
        [1, -1, 1],
        [0, 0, 0],
      ],
      weights: [1, 2, 1],
    },
  ];
  const load = (more) => loadModel(JSON.stringify({ format: 'patchloom', version: 1, curves, ...more }));
  expect(closestPoint(await load(), [1, 1, 0]).distance).toBeLessThan(1e-12);
  await expect(load({ faces: [{ curves: [0, 1], remove: true }] })).rejects.toEqual(failure('bad-geometry', /no loop/));
});
