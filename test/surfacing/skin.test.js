import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { project } from '../../src/curves/spline.ts';
import { readSkeleton } from '../../src/formats/json/skeleton.ts';
import { closestPoint, evaluate, loadModel, saveModel, tessellate } from '../../src/index.ts';
import { add, clamp, cross, DEGREE, distance, dot, length, pointAt, scale, sub, unit } from '../../src/math/vec3.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { measureJoins } from '../../src/operations/joins.ts';
import { patchJet, patchNormal, patchPoint } from '../../src/patches/evaluate.ts';
import { arcRail, fillRails } from '../../src/surfacing/skin/rails.ts';
import { expectNear, failure } from '../support/expect.js';
import { facetAngles, faultsOf, greatest, pointsOf, randomQueries, SOUND } from '../support/measure.js';
import { skeletonFile, vine } from '../support/skeletons.js';
import { longTest, sweep } from '../support/sweep.js';

const FIGURE = readFileSync(new URL('../../demos/models/figure.json', import.meta.url), 'utf8');
const SHAPES = ['cube', 'tetrahedron', 'octahedron', 'dodecahedron', 'icosahedron'];
const cube = (centre, rest) => ({ shape: 'cube', centre, ...rest });
const load = (solids, rest, options) => loadModel(skeletonFile(solids, rest), options);
const star = (centres) =>
  skeletonFile([cube([0, 0, 0]), ...centres.map((centre) => cube(centre, { radius: 0.7 }))], {
    links: centres.map((_, i) => [0, i + 1]),
  });
const samplesOf = (model, rate = 8) => pointsOf(tessellate(model, { rate }).positions);

/** The planes through three vertices that have all the others behind them. */
function planesOf(vertices) {
  const triples = vertices.flatMap((a, i) =>
    vertices.slice(0, i).flatMap((b, j) => vertices.slice(0, j).map((c) => [a, unit(cross(sub(b, a), sub(c, a)))])),
  );
  return triples
    .flatMap(([at, normal]) => [1, -1].map((sign) => ({ at, normal: scale(normal, sign) })))
    .filter(({ at, normal }) => vertices.every((vertex) => dot(sub(vertex, at), normal) < 1e-9));
}

/** Closed, G1, of the right genus, and outside every solid. */
async function expectSkin(text, curvature, genus = 0) {
  const model = await loadModel(text, { curvature });
  expect(model.warnings).toEqual([]);
  const joins = measureJoins(model);
  expect(greatest(joins.map(({ gap }) => gap.value))).toBeLessThan(1e-12 * model.size);
  expect(greatest(joins.map(({ kink }) => kink.value)) * DEGREE).toBeLessThan(1e-10);
  const { cornerCount, edgeKind } = model.structure.topology;
  expect(cornerCount - edgeKind.length + model.patchCount).toBe(2 - 2 * genus);
  const mesh = tessellate(model, { rate: 7 });
  expect(faultsOf(mesh)).toEqual(SOUND);
  if (curvature === 1) expect(greatest(facetAngles(mesh))).toBeLessThan(90);
  const points = pointsOf(mesh.positions);
  for (const { vertices } of readSkeleton(JSON.parse(text)).solids) {
    const planes = planesOf(vertices);
    expect(points.filter((point) => planes.every(({ at, normal }) => dot(sub(point, at), normal) < -1e-9))).toEqual([]);
    const outside = vertices.filter((vertex) => {
      const { position, normal } = closestPoint(model, vertex);
      return dot(sub(vertex, position), normal) > 1e-7;
    });
    expect(outside).toEqual([]);
  }
  return model;
}

describe('the top face of a cube', () => {
  const spots = [
    [-1, -1, 1],
    [1, -1, 1],
    [1, 1, 1],
    [-1, 1, 1],
  ].map((corner) => ({ position: unit(corner), normal: unit(corner) }));
  const railsFor = (ts) => spots.map((spot, i) => arcRail(spot, spots[(i + 1) % 4], [ts[i], ts[(i + 1) % 4]]));
  const spansFor = (ts, patch = fillRails(railsFor(ts))) => patch.kind.spans(patch);

  test('matches the worked example', () => {
    const [[rail], spans] = [railsFor([1, 0.5, 1, 2]), spansFor([1, 0.5, 1, 2])];
    expectNear(project(rail[1]), [-0.219275263435, -0.756387772067, 0.756387772067], 1e-10);
    expectNear([rail[1][3], rail[2][3]], [0.696602685826, 0.552893918142], 1e-10);
    expectNear(patchPoint(spans, 0.5, 0), [-0.016445246799, -0.694097498017, 0.694097498017], 1e-10);
    expectNear(pointAt(patchJet(spans, 0.5, 0), 2), [-0.157091700473, 0.667188123549, 0.669159953661], 1e-10);
    expectNear(patchPoint(spans, 0.3, 0.6), [-0.364573612677, 0.186824990752, 0.87121784455], 1e-10);
    expectNear(patchNormal(spans, 0.3, 0.6), [-0.18285509783, 0.093565587891, 0.978677420788], 1e-10);
    expectNear(patchPoint(spansFor([1, 1, 1, 1]), 0.5, 0.5), [0, 0, 0.901195379616], 1e-10);
  });

  test('has the radius of curvature t r at a vertex', () => {
    const t = fc.double({ min: 0.1, max: 2, noNaN: true });
    fc.assert(
      fc.property(fc.tuple(t, t, t, t), (ts) => {
        const jet = patchJet(spansFor(ts), 0, 0);
        expectNear(length(pointAt(jet, 1)) ** 3 / length(cross(pointAt(jet, 1), pointAt(jet, 3))), ts[0], 1e-10);
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

test.each([
  ['cube', 1, 0.9927],
  ['cube', 0.5, 0.9576],
  ['cube', 0.1, 0.8668],
  ['tetrahedron', 1, 0.9739],
  ['octahedron', 1, 0.994],
  ['dodecahedron', 1, 0.9986],
])('a lone %s at t = %f comes to %f of its centre', async (shape, curvature, least) => {
  expectNear(-greatest(samplesOf(await load([{ shape, curvature }]), 16).map((point) => -length(point))), least, 2e-4);
});

longTest('two cubes are within 0.02 r of a capsule however they are turned', async () => {
  const turn = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 0, max: 359 })));
  await fc.assert(
    fc.asyncProperty(turn, turn, async (first, second) => {
      const model = await load([cube([0, 0, 0], { rotation: first }), cube([3, 0, 0], { rotation: second })]);
      expect(greatest(samplesOf(model).map((p) => Math.abs(distance(p, [clamp(p[0], 0, 3), 0, 0]) - 1)))).toBeLessThan(
        0.02,
      );
    }),
    { seed: 2, numRuns: 12 },
  );
  expect((await load([cube([0, 0, 0]), cube([3, 0, 0])])).patchCount).toBe(44);
});

test.each(sweep([0.5], [0.1, 0.5, 1]))('the figure is closed, smooth and outside its solids at t = %f', (t) =>
  expectSkin(FIGURE, t),
);

test.each([
  [
    'straight chain',
    [
      [3, 0, 0],
      [-3, 0, 0],
    ],
  ],
  [
    'right angle',
    [
      [3, 0, 0],
      [0, 3, 0],
    ],
  ],
  [
    'T',
    [
      [3, 0, 0],
      [-3, 0, 0],
      [0, 3, 0],
    ],
  ],
  [
    'corner',
    [
      [3, 0, 0],
      [0, 3, 0],
      [0, 0, 3],
    ],
  ],
  [
    'cross of six',
    [3, -3].flatMap((x) => [
      [x, 0, 0],
      [0, x, 0],
      [0, 0, x],
    ]),
  ],
])('a %s is closed, smooth and outside its solids', (_, centres) => expectSkin(star(centres), 0.5));

test('a ring of links has a hole', () =>
  expectSkin(skeletonFile([cube([0, 0, 0]), cube([7, 0, 0]), cube([3, 6, 0])], { links: [[0, 1, 2, 0]] }), 1, 1));

longTest('random branches are closed, smooth and outside their solids', async () => {
  const triple = (most) => fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -most, max: most })));
  const limb = fc.record({
    shape: fc.constantFrom(...SHAPES),
    rotation: triple(180),
    shift: triple(10),
    size: fc.integer({ min: 4, max: 11 }),
  });
  const places = [
    [4, 0, 0],
    [0, 4, 0],
    [-3, -2, 2],
    [0, 0, -4],
  ];
  await fc.assert(
    fc.asyncProperty(fc.array(limb, { minLength: 2, maxLength: 5 }), fc.constantFrom(0.1, 0.5, 1), async (limbs, t) => {
      const solids = limbs.map(({ shift, size, ...solid }, i) => ({
        ...solid,
        radius: size / 10,
        centre: i ? add(places[i - 1], scale(shift, 0.1)) : [0, 0, 0],
      }));
      await expectSkin(skeletonFile(solids, { links: solids.slice(1).map((_, i) => [0, i + 1]) }), t);
    }),
    { seed: 3, numRuns: 5 },
  );
});

test('each vertex has its own curvature parameter', async () => {
  const vertices = [
    [2, 0, 0],
    [-2, 0, 0],
    [0, 2, 0],
    [0, -2, 0],
    [0, 0, 2],
    [0, 0, -2],
  ];
  const curvature = [0.2, 1.5, 1, 0.6, 0.4, 0.8];
  const model = await load([{ vertices, curvature }]);
  for (let patch = 0; patch < model.patchCount; patch++) {
    const [position, du, , duu] = pointsOf(patchJet(model.spans(patch), 0, 0));
    const vertex = vertices.findIndex((other) => distance(other, position) < 1e-12);
    expectNear(length(du) ** 3 / length(cross(du, duu)), 2 * curvature[vertex], 1e-10);
  }
});

describe('a model of a skin', () => {
  const text = skeletonFile(
    [
      cube([0, 0, 0], { name: 'hub', material: 'bone' }),
      cube([4, 0, 0], { name: 'arm' }),
      cube([0, 4, 0], { radius: 0.6 }),
    ],
    { links: [['arm', 'hub', 2]] },
  );

  test('follows a similarity of its points exactly', async () => {
    const model = await loadModel(text);
    const map = ([x, y, z]) => [2 * y + 5, 1.2 * z + 1.6 * x, 1.2 * x - 1.6 * z];
    const [moved, queries] = [
      model.withPoints(Float64Array.from(pointsOf(model.points).flatMap(map))),
      randomQueries(model, 200),
    ];
    expectNear(evaluate(moved, queries).positions, pointsOf(evaluate(model, queries).positions).map(map), 1e-10);
  });

  longTest('stays smooth when one solid moves, and refuses one that is flattened', async () => {
    const model = await loadModel(text);
    const moved = model.withPoints(model.points.map((x, at) => (at >= 24 && at < 48 ? x + [2, -1, 1.5][at % 3] : x)));
    const report = inspect(moved);
    expect(report).toMatchObject({ openEdges: 0, creases: 0 });
    expect(report.worstKink * DEGREE).toBeLessThan(1e-10);
    expect(report.worstFold).toBeLessThan(90);
    expect(report.bounds.max[0]).toBeCloseTo(7, 1);
    expect(() => model.withPoints(model.points.fill(0, 24, 48))).toThrow(
      failure('bad-geometry', /solid 2 \("arm"\): .*one plane/),
    );
  });

  test('is saved with its groups', async () => {
    const model = await loadModel(text);
    const [again, queries] = [await loadModel(await saveModel(model)), randomQueries(model, 50)];
    expect(again.groups.map(({ name, material }) => `${name}/${material}`)).toEqual(['hub/bone', 'arm/', '/']);
    expect(evaluate(again, queries).positions).toEqual(evaluate(model, queries).positions);
    expect(faultsOf(tessellate(again, { rate: 3 }))).toEqual(SOUND);
  });

  test('reports progress', async () => {
    const shares = [];
    await loadModel(vine(8), { onProgress: (done, step) => step === 'fitting the skin' && shares.push(done) });
    expect(shares.length).toBeGreaterThan(2);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });
});

test('links that cross are reported', async () => {
  const solids = [cube([-4, 0, 0]), cube([4, 0, 0]), cube([0, -4, 1]), cube([0, 4, 1])];
  expect(
    (
      await load(solids, {
        links: [
          [0, 1],
          [2, 3],
        ],
      })
    ).warnings,
  ).toEqual([expect.stringMatching(/through itself.*solid 1 to solid 2 and .*solid 3 to solid 4/)]);
});

longTest('a fold is reported with its place', async () => {
  // The second link doubles back through the first solid.
  const model = await load([cube([0, 0, 0]), cube([1.2, 0, 0], { radius: 0.2 }), cube([0.1, 0.9, 0], { radius: 0.2 })]);
  expect(inspect(model).worstFold).toBeGreaterThan(90);
  expect(model.warnings[0]).toMatch(/folds in .*solid 1 to solid 2 at \(/);
  expect(model.warnings[1]).toMatch(/cuts into 1 solid: solid 1/);
});

const [HERE, THERE] = [cube([0, 0, 0]), cube([4, 0, 0])];
const TETRAHEDRON = [
  [1, 1, 1],
  [1, -1, -1],
  [-1, 1, -1],
  [-1, -1, 1],
];
test.each([
  [[], {}, 'empty', /no solids/],
  [[HERE, cube([1, 0.5, 0], { name: 'b' })], {}, 'bad-geometry', /solid 1 and solid 2 \("b"\) overlap/],
  [[HERE, cube([0, 0, 0], { radius: 0.1 })], { links: [] }, 'bad-geometry', /overlap/],
  [[HERE, THERE, cube([8, 0, 0])], { links: [[1, 0, 2]] }, 'bad-geometry', /solid 1: its links to solid 2 and solid 3/],
  [[{ vertices: TETRAHEDRON.slice(1) }], {}, 'bad-geometry', /solid 1: it needs 4 vertices/],
  [[{ vertices: TETRAHEDRON.map(([x, y]) => [x, y, 0]) }], {}, 'bad-geometry', /one plane/],
  [[{ vertices: [...TETRAHEDRON, [0, 0, 0.5]] }], {}, 'bad-geometry', /not on one sphere: vertex 5/],
  [[{ vertices: [...TETRAHEDRON, [1, 1, 1]] }], {}, 'bad-geometry', /vertices 1 and 5 coincide/],
  [
    [
      {
        vertices: [
          [0, 0, 0],
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ],
      },
    ],
    {},
    'bad-geometry',
    /centre .* not inside/,
  ],
  [[{ shape: 'cube', curvature: 0 }], {}, 'bad-number', /solid 1: curvature: it must be from 0.01 to 4/],
  [[{ shape: 'cube', curvature: [1, 1] }], {}, 'syntax', /curvature: expected a list of 8/],
  [[{ shape: 'cube', center: [1, 1, 1] }], {}, 'syntax', /"center" is none/],
  [[{}], {}, 'syntax', /either a shape or vertices/],
  [[HERE, THERE], { links: [[2, 1]] }, 'bad-index', /links: chain 1: entry 1: .*from 0 to 1/],
  [[HERE, THERE], { links: [[1, 1]] }, 'bad-index', /to itself/],
  [[HERE, THERE], { links: [[0, 1, 0]] }, 'bad-index', /linked twice/],
])('bad skeleton %# is refused with its cause', async (solids, rest, code, message) => {
  await expect(load(solids, rest)).rejects.toEqual(failure(code, message));
});

test('the option is checked, and only solids count as overlapping, not their spheres', async () => {
  await expect(load([HERE], {}, { curvature: -1 })).rejects.toEqual(failure('bad-option', /curvature/));
  await expectSkin(skeletonFile([HERE, cube([1.3, 0, 0])]), 1);
});
