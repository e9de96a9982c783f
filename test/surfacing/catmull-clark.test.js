import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closestPoint, evaluate, loadModel, modelFromPolygons, saveModel, tessellate } from '../../src/index.ts';
import { distance, length, pointAt, sub } from '../../src/math/vec3.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { roughened, starCage, subdivided, subdivideOnce } from '../support/cages.js';
import { expectNear, failure } from '../support/expect.js';
import {
  errorOf,
  faultsOf,
  greatest,
  labelled,
  openEdgesOf,
  pointsOf,
  pointsToMesh,
  randomQueries,
  SOUND,
} from '../support/measure.js';
import { CUBE, house, objOf, OCTAHEDRON, range, seeded, torusCage } from '../support/shapes.js';
import { sweep } from '../support/sweep.js';

const LIMIT = { limit: true };
const C2 = { surface: 'catmull-clark-c2' };
const TOP = [...CUBE.points.keys()].filter((point) => CUBE.points[point][2] > 0);
const topFace = CUBE.faces.find((face) => face.every((point) => TOP.includes(point)));
const cubeWithLid = (sharpness) => ({
  ...CUBE,
  creases: topFace.map((point, i) => [point, topFace.at(i - 1), sharpness]),
});
const piecesIn = (model) => range(model.patchCount).reduce((total, patch) => total + model.patch(patch).params[3], 0);
const cornerQueries = (model) =>
  range(model.patchCount).flatMap((patch) => range(4).flatMap((k) => [patch, k & 1, k >> 1]));
const anyCage = fc
  .tuple(fc.constantFrom(CUBE, OCTAHEDRON, house(5), starCage(3), starCage(7), torusCage(4, 3)), fc.nat())
  .map(([cage, seed]) => roughened(cage, seeded(seed)));
const forAnyCage = (numRuns, law) =>
  fc.assert(fc.asyncProperty(anyCage, law), { seed: 1, numRuns, endOnFailure: true });

describe('the limit surface', () => {
  test('has the published values', async () => {
    const star = await subdivided(starCage(5));
    expectNear(
      evaluate(star, [0, 0.3, 0.2, 0, 0, 0], LIMIT).positions,
      [0.400707719207, 0.204471026034, 0.173717251109, 0, 0, 0.099270509831],
      1e-12,
    );
    const coarse = await subdivided(starCage(5), { accuracy: 10 });
    expectNear(evaluate(coarse, [0, 0.3, 0.2]).positions, [0.395446440648, 0.203787493667, 0.172141729137], 1e-12);
    expect(closestPoint(await subdivided(cubeWithLid(1.5)), [0.6328125, 0.6328125, 0.8125]).distance).toBeLessThan(
      1e-12,
    );
  });

  test('is that of the cage after one plain subdivision', () =>
    forAnyCage(20, async (cage) => {
      const [model, finer] = [await subdivided(cage), await subdivided(subdivideOnce(cage))];
      let [patch, child] = [0, 0];
      for (const { length: sides } of cage.faces) {
        // The first child of a face lies at its first corner.
        const scale = sides === 4 ? 0.5 : 1;
        for (const [u, v] of [
          [0, 0],
          [0.02, 0.01],
          [0.4, 0.003],
          [0.9, 0.7],
        ]) {
          expectNear(
            evaluate(model, [patch, scale * u, scale * v], LIMIT).positions,
            evaluate(finer, [child, u, v], LIMIT).positions,
            1e-12,
          );
        }
        [patch, child] = [patch + (sides === 4 ? 1 : sides), child + sides];
      }
    }));

  test('is where plain subdivision leads', async () => {
    const cage = roughened(house(5), seeded(2));
    const [model, { points }] = [await subdivided(cage), range(6).reduce(subdivideOnce, cage)];
    expect(greatest(range(300).map((i) => closestPoint(model, points[i]).distance))).toBeLessThan(3e-4 * model.size);
  });

  test('lies within the accuracy of the patches, and within a tolerance of a sound mesh', () =>
    forAnyCage(12, async (cage) => {
      const model = await subdivided(cage);
      const random = seeded(1);
      const nearCorners = cornerQueries(model).map((x, at) => (at % 3 === 0 ? x : Math.abs(x - 2 ** (-10 * random()))));
      const points = pointsOf(evaluate(model, [...nearCorners, ...randomQueries(model, 100)], LIMIT).positions);
      expect(greatest(points.map((point) => closestPoint(model, point).distance))).toBeLessThan(1e-5 * model.size);
      const mesh = tessellate(labelled(model), { tolerance: 2e-3 * model.size });
      expect(Math.max(pointsToMesh(points, mesh), errorOf(labelled(model), mesh))).toBeLessThan(2e-3 * model.size);
      expect(faultsOf(mesh)).toEqual({ ...SOUND, open: openEdgesOf(model) && expect.any(Number) });
    }));
});

test('smooth patches join G1, and a coarser accuracy takes fewer pieces', async () => {
  const [fine, coarse] = [await subdivided(house(7)), await subdivided(house(7), { accuracy: 0.01 })];
  for (const model of [fine, coarse])
    expect(Math.max(inspect(model).worstKink, inspect(model).worstGap)).toBeLessThan(1e-9);
  expect(piecesIn(coarse)).toBeLessThan(piecesIn(fine) / 2);
});

test('a regular crease costs one piece a face, whatever its sharpness', async () => {
  const torus = torusCage(6, 4);
  const ring = torus.faces.filter((_, face) => face % 4 === 0).map(([a, b]) => [a, b]);
  for (const sharpness of [1, 7]) {
    expect(piecesIn(await subdivided({ ...torus, creases: ring.map((edge) => [...edge, sharpness]) }))).toBe(24 + 12);
  }
});

test('a distant face is two triangles, and a rate counts per cage edge', async () => {
  const model = await subdivided(cubeWithLid(7));
  expect(
    [{ tolerance: model.size }, { rate: 5 }].map((detail) => tessellate(model, detail).indices.length / 3),
  ).toEqual([12, 300]);
});

test.each([2, 3, 64, ...sweep([], [360])])('a vertex of valence %i gives a sound, closed mesh', async (n) => {
  // Two poles that share an equator.
  const equator = range(2 * n).map((k) => [Math.cos((Math.PI * k) / n), Math.sin((Math.PI * k) / n), 0]);
  const fan = range(n).map((k) => [2 * k, 2 * k + 1, (2 * k + 2) % (2 * n)]);
  const faces = [
    ...fan.map((rim) => [2 * n, ...rim]),
    ...fan.map((rim) => [2 * n + 1, ...rim.map((k) => (k + 1) % (2 * n)).reverse()]),
  ];
  const model = await subdivided({ points: [...equator, [0, 0, 1], [0, 0, -1]], faces });
  expect(faultsOf(tessellate(model, { tolerance: 0.01 }))).toEqual(SOUND);
});

test('three faces on an edge stay together along it', async () => {
  const wing = (k) => [0, 1].map((z) => [Math.cos(2 * k) * (1 + k), Math.sin(2 * k), z + k / 3]);
  const points = [[0, 0, 0], [0, 0, 1], ...range(3).flatMap(wing)];
  const model = await subdivided({ points, faces: range(3).map((k) => [0, 2 + 2 * k, 3 + 2 * k, 1]) });
  expect(inspect(model)).toMatchObject({ nonManifoldEdges: 1, openEdges: 9, worstGap: expect.closeTo(0, 14) });
  expect(faultsOf(tessellate(model, { tolerance: 1e-3 })).badNormals).toBe(0);
});

test('border rules come from tags or options', async () => {
  const text = objOf(starCage(4));
  const farCorner = async (more, options) =>
    length(pointAt(evaluate(await loadModel(text + more, options), [3, 1, 1]).positions, 0).with(2, 0));
  expect(await farCorner('t interpolateboundary 1/0/0 1\n')).toBeCloseTo(2 * Math.SQRT2, 12);
  expect(await farCorner('t interpolateboundary 1/0/0 1\n', { borders: 'edges' })).toBeCloseTo(
    (11 / 6) * Math.SQRT2,
    12,
  );
  expect((await loadModel(text, { borders: 'none' })).patchCount).toBe(4);
  await expect(loadModel(`${text}t interpolateboundary 1/0/0 7\n`)).rejects.toEqual(
    failure('syntax', /line 42: .*0, 1, 2/),
  );
});

test("the creases option adds to a cage's own, or takes their place", async () => {
  const creasesWith = async (creaseTags) =>
    inspect(await subdivided(cubeWithLid(10), { creaseTags, creases: [[0, 1, 10]] })).creases;
  expect([await creasesWith(true), await creasesWith(false)]).toEqual([5, 1]);
});

test('a hole shapes the surface but is not drawn', async () => {
  const [whole, holed] = [await subdivided(CUBE), await subdivided({ ...CUBE, holes: [0] })];
  expect([holed.patchCount, inspect(holed).openEdges]).toEqual([5, 4]);
  expectNear(evaluate(holed, [0, 0.1, 0.2], LIMIT).positions, evaluate(whole, [1, 0.1, 0.2]).positions, 1e-14);
});

describe('texture coordinates', () => {
  const cage = roughened(starCage(5), seeded(3));
  const uvs = cage.faces.map((face) => face.flatMap((point) => cage.points[point].slice(0, 2)));
  const slideOf = async (uvRule) => {
    const mesh = tessellate(await subdivided({ ...cage, uvs }, { uvRule }), { rate: 13 });
    return greatest(
      pointsOf(mesh.positions).map(([x, y], i) => Math.hypot(x - mesh.uvs[2 * i], y - mesh.uvs[2 * i + 1])),
    );
  };

  test('that are a projection of the cage stay one of the surface, if they are smooth', async () => {
    expect(await slideOf('smooth')).toBeLessThan(1e-3);
    expect(await slideOf('linear')).toBeGreaterThan(0.1);
  });

  test.each([
    ['linear', true],
    ['borders', true],
    ['corners', true],
    ['smooth', false],
  ])('with the rule %s keep their seams apart', async (uvRule, keepsCorners) => {
    const charts = CUBE.faces.map((_, face) => [0, 0, 1, 0, 1, 1, 0, 1].map((x, k) => (k & 1 ? x : x + 2 * face)));
    const mesh = tessellate(await subdivided({ ...CUBE, uvs: charts }, { uvRule }), { rate: 4 });
    const chartOf = (at) => Math.floor((mesh.uvs[2 * mesh.indices[at]] + 0.5) / 2);
    expect(mesh.indices.every((_, at) => chartOf(at) === chartOf(at - (at % 3)))).toBe(true);
    expect([
      faultsOf(mesh),
      range(mesh.uvs.length / 2).some((i) => Math.hypot(mesh.uvs[2 * i], mesh.uvs[2 * i + 1]) < 1e-9),
    ]).toEqual([SOUND, keepsCorners]);
  });
});

describe('the C2 blend', () => {
  test('has the published values', async () => {
    const model = await subdivided(starCage(5), C2);
    expectNear(evaluate(model, [0, 1 / 16, 1 / 32]).positions, [0.100997612606, 0.039242043906, 0.108427142516], 1e-11);
    expectNear(
      evaluate(model, [0, 1 / 16, 1 / 32], LIMIT).positions,
      [0.100994878401, 0.039246580388, 0.108537884679],
      1e-12,
    );
    const curvatures = async (n) => [...evaluate(await subdivided(starCage(n), C2), [0, 0, 0]).principal].map(Math.abs);
    expectNear(await curvatures(5), [0.121237616, 0.533530181], 1e-8);
    expectNear(await curvatures(8), [0.040944, 0.852151], 1e-6);
  });

  test.each([3, 5, 8])(
    'at valence %i has one curvature from every side, and changes nothing further out',
    async (n) => {
      const [model, plain] = [await subdivided(starCage(n), C2), await subdivided(starCage(n))];
      const atVertex = evaluate(model, [0, 0, 0]).principal;
      for (const sector of range(n))
        expectNear(evaluate(model, [4 * sector, 2 ** -24, 0.6 * 2 ** -24]).principal, atVertex, 1e-4);
      const outside = range(50).flatMap((k) =>
        [
          [0, 0.125, k / 50],
          [4, k / 50, 0.126],
          [1, k / 50, 0.4],
        ].flat(),
      );
      expectNear(evaluate(model, outside).positions, evaluate(plain, outside, LIMIT).positions, 1e-14);
    },
  );

  test('has the derivatives of its positions, and joins with continuous curvature at any corner of a face', async () => {
    const model = await subdivided({ ...roughened(house(5), seeded(1)), creases: [], corners: [] }, C2);
    for (const [patch, u, v] of pointsOf(cornerQueries(model))) {
      const at = (du, dv) => evaluate(model, [patch, Math.abs(u - 0.07) + du, Math.abs(v - 0.03) + dv]);
      const slope = (key, du, dv) => sub(at(du, dv)[key], at(-du, -dv)[key]).map((x) => x / 2e-6);
      const { du, dv, duv } = at(0, 0);
      expectNear([du, dv, duv], [slope('positions', 1e-6, 0), slope('positions', 0, 1e-6), slope('du', 0, 1e-6)], 1e-6);
    }
    const { positions, principal } = evaluate(model, cornerQueries(model));
    pointsOf(positions).forEach((point, i, all) => {
      const first = all.findIndex((other) => distance(point, other) < 1e-12);
      expectNear(principal.subarray(2 * i, 2 * i + 2), principal.subarray(2 * first, 2 * first + 2), 1e-8);
    });
  });
});

test('a saved cage comes back whole, with the points that it had last', async () => {
  const random = seeded(5);
  const cage = roughened(house(5), random);
  const more = {
    uvs: cage.faces.map((face) => [...face, ...face].map(random)),
    colors: cage.points.flat().map(random),
    holes: [2],
  };
  const first = await subdivided(
    { ...cage, ...more },
    { ...C2, creasing: 'chaikin', uvRule: 'darts', creaseAngle: 85 },
  );
  const model = first.withPoints(first.points.map((x) => x + 8));
  const [again, mesh] = [await loadModel(await saveModel(model)), tessellate(model, { rate: 4 })];
  expect([again.linear, tessellate(again, { rate: 4 }).indices]).toEqual([true, mesh.indices]);
  for (const key of ['positions', 'uvs', 'colors']) expectNear(tessellate(again, { rate: 4 })[key], mesh[key], 1e-12);
});

test.each([
  [{ faces: [[0, 1, 9]] }, 'bad-index', /face 0: there is no point 9/],
  [{ faces: [[0, 1]] }, 'bad-option', /face 0: the count/],
  [{ creases: [[0, 1, NaN]] }, 'bad-option', /crease 0: the sharpness/],
  [{ holes: [0, 1, 2, 3, 4, 5] }, 'empty', /every face is a hole/],
  [{ uvs: [[0, 0]] }, 'bad-option', /face 0: its uvs must be 8 numbers/],
  [{ points: new Array(24).fill(1) }, 'bad-geometry', /no extent/],
])('%j is refused', (change, code, message) =>
  expect(modelFromPolygons({ points: CUBE.points.flat(), faces: CUBE.faces, ...change })).rejects.toEqual(
    failure(code, message),
  ),
);
