import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, loadModel, saveModel, tessellate } from '../../src/index.ts';
import { bucket } from '../../src/math/buckets.ts';
import { add, angle, combine, distance, length, pointAt, scale, sub } from '../../src/math/vec3.ts';
import { SMOOTH, UseIndex } from '../../src/model/topology.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { patchNormal, patchPoint } from '../../src/patches/evaluate.ts';
import { sidePoint } from '../../src/patches/kind.ts';
import { useWorkspace } from '../support/cli.js';
import { expectNear, failure } from '../support/expect.js';
import {
  errorOf,
  facetAngles,
  faultsOf,
  greatest,
  labelled,
  pointsOf,
  randomQueries,
  SOUND,
} from '../support/measure.js';
import { CUBE, gridOf, house, objOf, OCTAHEDRON, range, seeded, torusCage } from '../support/shapes.js';

const load = (cage, options, tags = '') => loadModel(objOf(cage) + tags, { surface: 'minimum-norm', ...options });
const control = (model, patch, index) => pointAt(model.patch(patch).points, index);
const centreOf = (model, patch) => control(model, patch, 14);
const worstFacet = (model) => greatest(facetAngles(tessellate(model, { rate: 8 })));

// prettier-ignore
const PYRAMID = {
  points: [[1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0], [0, 0, 1.5]],
  faces: [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4], [3, 2, 1, 0]],
};
// prettier-ignore
const TETRAHEDRON = { points: [0, 3, 5, 6].map((i) => CUBE.points[i]), faces: [[0, 1, 2], [0, 2, 3], [0, 3, 1], [1, 3, 2]] };

/** A grid of quads, with `pointAt` of the unit square. */
const sheet = (size, pointAt) => ({
  points: gridOf(size + 1, size + 1, pointAt),
  faces: range(size * size).map((i) => [0, 1, size + 2, size + 1].map((step) => i + Math.floor(i / size) + step)),
});
const jittered = ({ points, faces }, random, amount) => ({
  points: points.map((point) => point.map((x) => x + amount * (random() - 0.5))),
  faces,
});

/** The greatest gap and normal jump across smooth edges, their ends included. */
function jumpsOf(model) {
  const { topology } = model.structure;
  const uses = new UseIndex(topology);
  const worst = { gap: 0, kink: 0 };
  topology.edgeKind.forEach((kind, edge) => {
    const both = [...bucket(uses.ofEdge, edge)];
    for (const t of both.length === 2 ? [0, 0.1, 0.45, 0.8, 1] : []) {
      const [a, b] = both.map((use) => [
        model.spans(uses.side[use] >> 2),
        ...sidePoint(uses.side[use] & 3, uses.sideParameter(use, t)),
      ]);
      worst.gap = Math.max(worst.gap, distance(patchPoint(...a), patchPoint(...b)));
      if (kind === SMOOTH) worst.kink = Math.max(worst.kink, angle(patchNormal(...a), patchNormal(...b)));
    }
  });
  return worst;
}

function expectSmooth(model) {
  const { gap, kink } = jumpsOf(model);
  expect(gap).toBeLessThan(1e-13);
  expect(kink).toBeLessThan(1e-10);
}

describe('worked examples', () => {
  test('a cube, plain and under tension', async () => {
    const plain = await load(CUBE);
    expectNear(scale(sub(control(plain, 2, 1), control(plain, 2, 0)), 4 / 3), scale([-4, 2, 2], 1 / 7), 1e-10);
    expectNear(centreOf(plain, 0), [0, 0, 10 / 7], 1e-10);
    const [top] = CUBE.faces;
    const edgeTension = top.map((from, i) => [from, top[(i + 1) % 4], 10]);
    expectNear(centreOf(await load(CUBE, { edgeTension }), 0), [0, 0, 1.136363636364], 1e-10);
    const vertexTension = top.map((point) => [point, 10]);
    expectNear(centreOf(await load(CUBE, { vertexTension }), 0), [0, 0, 1.028037383178], 1e-10);
  });

  test('a pyramid', async () => {
    const model = await load(PYRAMID);
    expectNear([centreOf(model, 0), centreOf(model, 12)].flat(), [0, 1, 0.6, 0, 0, -0.45], 1e-10);
    expectNear(control(model, 0, 6), [0.450217885563, 1.581170266515, -0.184416445623], 1e-10);
    expectNear(control(model, 0, 15), [0.29802955665, 1.428981937603, -0.093103448276], 1e-10);
    for (const at of [10, 17]) expectNear(control(model, 0, at), [0, 1.236111111111, 0.258333333333], 1e-10);
    const [u, v] = [0.3 / 0.8, 0.2];
    const { positions, du, dv } = evaluate(model, [0, u, v]);
    expectNear(positions, [0.235154225085, 1.343056713402, -0.071519742327], 1e-10);
    // The derivatives from the centre towards the first corner, and towards the second.
    expectNear(combine(du, -u / (1 - v), dv, -1), [1.138092838196, 0.174822533788, -0.797293520273], 1e-10);
    expectNear(combine(du, (1 - u) / (1 - v), dv, -1), [-1.186999133871, 0.550588245908, -1.010067233259], 1e-10);
  });

  test.each([
    [0.6, TETRAHEDRON],
    [0.8247861, CUBE],
    [0.8660254, OCTAHEDRON],
  ])('a regular solid comes within %f of its centre', async (least, cage) => {
    const radii = pointsOf(tessellate(await load(cage), { rate: 8 }).positions).map(length);
    expect(Math.min(...radii) / length(cage.points[0])).toBeCloseTo(least, 7);
  });
});

const SHAPES = {
  tetrahedron: TETRAHEDRON,
  house: house(7),
  torus: torusCage(5, 4),
  'open house': { ...house(6), faces: house(6).faces.slice(0, -1) },
  sheet: sheet(3, (u, v) => [3 * u, 3 * v, u * v]),
  'cube with a vertex of two edges': {
    points: [...CUBE.points, [0, -1.1, 1.1]],
    faces: CUBE.faces.with(0, [4, 8, 5, 7, 6]).with(2, [0, 1, 5, 8, 4]),
  },
};

describe.each(Object.entries(SHAPES))('%s', (_, shape) => {
  test('is G1 and meets its vertices, whatever the tensions, creases and quads', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(1e6), fc.boolean(), fc.nat(4), async (seed, keepQuads, creaseCount) => {
        const random = seeded(seed);
        const cage = jittered(shape, random, 0.2);
        const edges = cage.faces.map(([from, to]) => [from, to]);
        const model = await load(cage, {
          vertexTension: cage.points.map((_, point) => [point, 3 * random()]),
          edgeTension: edges.map((edge) => [...edge, 0.3 + 3 * random()]),
          creases: edges.slice(0, creaseCount).map((edge) => [...edge, 10]),
          keepQuads,
        });
        expectSmooth(model);
        const corners = pointsOf(tessellate(model, { rate: 1 }).positions);
        for (const point of cage.points)
          expect(Math.min(...corners.map((corner) => distance(corner, point)))).toBeLessThan(1e-14);
      }),
      { seed: 1, numRuns: 8 },
    ));

  test('does not fold', async () => {
    const model = await load(shape);
    expect(model.warnings).toEqual([]);
    expect(worstFacet(model)).toBeLessThan(60);
  });
});

test('a closed mesh keeps its tolerance', async () => {
  const model = labelled(await load(house(5), { keepQuads: true }));
  const mesh = tessellate(model, { tolerance: 3e-3 });
  expect(faultsOf(mesh)).toEqual(SOUND);
  expect(errorOf(model, mesh)).toBeLessThanOrEqual(3e-3);
});

test('one edge tension for all counts only against the vertex tension', async () => {
  const pointsWith = async (options) => (await load(house(5), options)).stored.controls.values;
  expectNear(await pointsWith({ edgeTension: 7 }), await pointsWith({}), 1e-12);
  expectNear(await pointsWith({ edgeTension: 4, vertexTension: 2 }), await pointsWith({ vertexTension: 0.5 }), 1e-12);
});

test('tensions at both ends of their range are solved', async () => {
  const [cage, random] = [torusCage(12, 8), seeded(1)];
  const edgeTension = cage.faces.flatMap(([a, b, c]) => [a, c].map((end) => [b, end, random() < 0.3 ? 1e4 : 1e-4]));
  expectSmooth(await load(cage, { edgeTension }));
});

test('kept quads meet triangles by the conditions of a bicubic and a quartic', async () => {
  const model = await load(jittered(PYRAMID, seeded(1), 0.3), { keepQuads: true });
  expect(inspect(model).kinds).toEqual({ triangle: 12, gregory: 1 });
  // Patch 6 runs from vertex 2 to 3, and the quad's first side runs back. k is the share of a triangle's spoke.
  const curve = [3, 2, 1, 0].map((i) => control(model, 12, i));
  const across = [7, 6, 5, 4].map((i, j) => sub(control(model, 12, i), curve[j]));
  const d = range(3).map((j) => sub(curve[j + 1], curve[j]));
  const inward = [5, 6, 16, 8].map((i, j) => scale(sub(control(model, 6, j), control(model, 6, i)), 4));
  const [k, l0, l1] = [1 / 3, 0, -1];
  const ends = [
    scale(d[0], 3 * l0),
    combine(d[0], l1, d[1], 2 * l0),
    combine(d[2], l0, d[1], 2 * l1),
    scale(d[2], 3 * l1),
  ];
  range(4).forEach((j) => expectNear(inward[j], add(scale(across[j], 3 * k), ends[j]), 1e-12));
});

test('creases on every edge give the polyhedron, and a ring of creases stays unfolded', async () => {
  expect(inspect(await load(CUBE, { creaseAngle: 45 })).volume).toBeCloseTo(8, 10);
  const ring = range(12).map((i) => [i, (i + 1) % 12, 10]);
  const model = await load(house(12), { creases: ring });
  expect(inspect(model).creases).toBe(12);
  expect(worstFacet(model)).toBeLessThan(60);
  expectSmooth(model);
});

test('a concave face is cut, and stays flat and unfolded', async () => {
  // prettier-ignore
  const points = [[0, 0, 0], [4, 0, 0], [4, 1, 0], [1, 1, 0], [1, 4, 0], [0, 4, 0]];
  const model = await load({ points, faces: [range(6)] });
  expect(model.warnings).toEqual([]);
  expect(worstFacet(model)).toBeLessThan(1e-6);
});

describe('folds', () => {
  const uneven = sheet(4, (u, v) => [[0, 1, 1.05, 2, 3][4 * u], 3 * v, 0.3 * Math.sin(3 * v)]);

  test('are named by face and line when the repair is off or cut short', async () => {
    const model = await load(uneven, { repair: false });
    expect(worstFacet(model)).toBeGreaterThan(90);
    expect(model.warnings.join()).toMatch(/folds on 4 faces \(the repair is off\): 2 \(line 27\), 6 /);
    expect((await load(uneven, { repair: 4 })).warnings.join()).toMatch(/stopped at its limit of 4 patches/);
  });

  test('are repaired, with the joins still G1', async () => {
    const model = await load(uneven, { keepQuads: true });
    expect(model.warnings).toEqual([]);
    expect(worstFacet(model)).toBeLessThan(60);
    expectSmooth(model);
  });

  test('stay repaired when the points move', async () => {
    const model = await load(uneven);
    const move = ([x, y, z]) => [2 * z + 1, 2 * x, 2 * y - 3];
    const queries = randomQueries(model, 200);
    const moved = model.withPoints(Float64Array.from(uneven.points.flatMap(move)));
    expectNear(evaluate(moved, queries).positions, pointsOf(evaluate(model, queries).positions).flatMap(move), 1e-10);
    expectSmooth(model.withPoints(Float64Array.from(jittered(uneven, seeded(1), 0.02).points.flat())));
  });
});

test('groups, texture coordinates and holes are kept, also through a saved file', async () => {
  const text = `${objOf({ ...CUBE, faces: CUBE.faces.slice(1) })}vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\ng lid\nf 5/1 6/2 8/3 7/4\nt hole 1/0/0 0\n`;
  const model = await loadModel(text, { surface: 'minimum-norm' });
  const again = await loadModel(await saveModel(model));
  for (const { groups, structure, patchCount } of [model, again]) {
    expect(patchCount).toBe(20);
    expect(groups[structure.patchGroup[19]].name).toBe('lid');
    expect([...structure.patchUvs.slice(-8)]).toEqual([0, 1, 0, 0, 0.5, 0.5, 0.5, 0.5]);
  }
  expect(tessellate(again, { rate: 3 }).positions).toEqual(tessellate(model, { rate: 3 }).positions);
  expect(inspect(again).openEdges).toBe(4);
});

test.each([
  [{ vertexTension: -1 }, /vertexTension must be a number from 0/],
  [{ edgeTension: 0 }, /edgeTension must be a number from 0.0001/],
  [{ edgeTension: [[0, 1, NaN]] }, /edgeTension\[0\]: the tension/],
  [{ edgeTension: [[0, 7, 2]] }, /no edge joins vertices 1 and 8/],
  [{ vertexTension: [[8, 2]] }, /there is no vertex 9 \(index 8\)/],
  [{ vertexTension: [1, 2] }, /expected a point and a tension/],
  [{ keepQuads: 'yes' }, /keepQuads/],
])('%j is refused', (options, message) => expect(load(CUBE, options)).rejects.toEqual(failure('bad-option', message)));

test('collinear points are refused', () =>
  expect(load({ ...TETRAHEDRON, points: range(4).map((i) => [i, 2 * i, 0]) })).rejects.toEqual(
    failure('bad-geometry', /collinear/),
  ));

const { write, patchloom } = useWorkspace();

test('the command line takes tensions', async () => {
  write('cube.obj', objOf(CUBE));
  const flags = CUBE.faces[0].flatMap((point) => ['--vertex-tension', `${point + 1}=10`]);
  const run = (...more) => patchloom('inspect', 'cube.obj', '--surface', 'minimum-norm', '--json', ...flags, ...more);
  const model = await load(CUBE, {
    vertexTension: CUBE.faces[0].map((point) => [point, 10]),
    edgeTension: [[0, 1, 3]],
    keepQuads: true,
  });
  expect(JSON.parse((await run('--edge-tension', '1,2=3', '--keep-quads')).stdout).volume).toBe(inspect(model).volume);
  expect((await run('--vertex-tension', '2')).status).toBe(2);
});
