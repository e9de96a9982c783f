import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closestPoint, loadModel, tessellate } from '../../src/index.ts';
import { unit } from '../../src/math/vec3.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { expectNear } from '../support/expect.js';
import { facetAngles, faultsOf, greatest, pointsOf, SOUND } from '../support/measure.js';
import { hullOf, SOLIDS, strayFromSphere, strayFromTorus } from '../support/round-cages.js';
import { CUBE, house, loadCage, objOf, range, seeded, torusCage } from '../support/shapes.js';
import { sweep } from '../support/sweep.js';

const triangulated = ({ points, faces }) => ({
  points,
  faces: faces.flatMap(([a, b, c, d]) => [
    [a, b, c],
    [a, c, d],
  ]),
});

describe('stays within 20% of the errors of a reference implementation', () => {
  test.each([
    ['cube', SOLIDS.cube, strayFromSphere, 6.2e-5, 0.03],
    ['icosahedron', SOLIDS.icosahedron, strayFromSphere, 1.2e-4, 0.06],
    ['tetrahedron', SOLIDS.tetrahedron, strayFromSphere, 8.8e-4],
    ['octahedron', SOLIDS.octahedron, strayFromSphere, 3.3e-4],
    ['dodecahedron', SOLIDS.dodecahedron, strayFromSphere, 1.3e-4],
    ['torus 8 x 6', () => torusCage(8, 6), strayFromTorus, 4.7e-3, 2.0],
    ['torus 16 x 12', () => torusCage(16, 12), strayFromTorus, 4.3e-4, 0.48],
    ['torus 32 x 24', () => torusCage(32, 24), strayFromTorus, 4.4e-5, 0.14],
    ['torus 12 x 6 in triangles', () => triangulated(torusCage(12, 6)), strayFromTorus, 2.0e-2, 5.8],
  ])('%s', async (_, cage, stray, distance, degrees = 1) => {
    const measured = stray(await loadCage(cage()));
    expect(measured[0]).toBeLessThanOrEqual(1.2 * distance);
    expect(measured[1]).toBeLessThanOrEqual(1.2 * degrees);
  });
});

test('a random convex cage gives a closed G1 surface through its vertices', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 6, max: 20 }), async (seed, count) => {
      const random = seeded(seed);
      const cage = hullOf([
        ...SOLIDS.tetrahedron().points,
        ...range(count).map(() => unit([random() - 0.5, random() - 0.5, random() - 0.5])),
      ]);
      const model = await loadCage(cage, { normals: 'round' });
      expect(faultsOf(tessellate(model, { rate: 3 }))).toEqual(SOUND);
      expect(inspect(model).worstKink).toBeLessThan(1e-7);
      expect(greatest(cage.points.map((point) => closestPoint(model, point).distance))).toBeLessThan(1e-9);
    }),
    { seed: 1, numRuns: 8 },
  ));

describe('sharp edges keep a cube a cube', () => {
  const edges = CUBE.faces.flatMap((face) => face.map((point, i) => [point, face[(i + 1) % 4]]));
  const tagged = objOf(CUBE) + edges.map((edge) => `t crease 2/1/0 ${edge.join(' ')} 10\n`).join('');
  const normals = ['0 0 1', '0 0 -1', '0 -1 0', '0 1 0', '-1 0 0', '1 0 0'];
  const faceted =
    objOf({ ...CUBE, faces: [] }) +
    CUBE.faces.map((face, f) => `vn ${normals[f]}\nf ${face.map((i) => `${i + 1}//${f + 1}`).join(' ')}\n`).join('');

  test.each([
    ['tags', tagged, {}, { creaseTags: false }],
    ['an angle', objOf(CUBE), { creaseAngle: 60 }, { creaseAngle: 100 }],
    ['split normals', faceted, { creaseNormals: true }, {}],
  ])('from %s', async (_, text, sharp, smooth) => {
    const model = await loadModel(text, { surface: 'gregory', ...sharp });
    expectNear([inspect(model).volume, inspect(model).area], [8, 24], 1e-12);
    expect(tessellate(model, { tolerance: 1e-6 }).indices.length).toBe(3 * 12);
    expect(inspect(await loadModel(text, { surface: 'gregory', ...smooth })).volume).toBeGreaterThan(20);
  });
});

test('a face wound the wrong way is turned, with a warning', async () => {
  const model = await loadCage({ ...CUBE, faces: CUBE.faces.with(2, CUBE.faces[2].toReversed()) });
  expect(model.warnings.join()).toMatch(/reversed 1 face.*3 \(line 11\)/);
  expect(faultsOf(tessellate(model, { rate: 2 }))).toEqual(SOUND);
});

test('three faces on one edge are all kept, with a warning', async () => {
  const model = await loadCage({
    points: [...CUBE.points, [3, 3, 1], [3, 3, -1]],
    faces: [...CUBE.faces, [3, 7, 8, 9]],
  });
  expect(model.patchCount).toBe(7);
  expect(model.warnings).not.toEqual([]);
  expect(faultsOf(tessellate(model, { rate: 4 }))).toMatchObject({ notFinite: 0, badNormals: 0 });
});

test('loose faces join only with weld, and a warning suggests it', async () => {
  const soup = {
    points: CUBE.faces.flat().map((i) => CUBE.points[i]),
    faces: CUBE.faces.map((_, f) => range(4).map((k) => 4 * f + k)),
  };
  const loose = await loadCage(soup);
  expect([inspect(loose).openEdges, inspect(await loadCage(soup, { weld: true })).openEdges]).toEqual([24, 0]);
  expect(loose.warnings.join()).toMatch(/weld/);
});

test('a flat concave face stays flat and does not fold', async () => {
  const points = [
    [0, 0],
    [3, 0],
    [3, 1],
    [1, 1],
    [1, 3],
    [0, 3],
  ].map((point) => [...point, 0]);
  const mesh = tessellate(await loadCage({ points, faces: [range(6)] }), { rate: 8 });
  expect(greatest(facetAngles(mesh))).toBeLessThan(1e-6);
  expect(greatest(pointsOf(mesh.normals).map(([, , z]) => 1 - z))).toBeLessThan(1e-12);
});

describe('the fold repair', () => {
  const random = seeded(4);
  const rough = torusCage(8, 5);
  rough.points = rough.points.map((point) => point.map((x) => x + 0.9 * (random() - 0.5)));
  const folds = (model) => facetAngles(tessellate(model, { rate: 16 })).filter((degrees) => degrees > 90).length;

  test('removes folds, and reports its progress', async () => {
    const progress = [];
    const model = await loadCage(rough, { onProgress: (done) => progress.push(done) });
    expect([folds(model), model.warnings, progress.at(-1)]).toEqual([0, [], 1]);
    expect(inspect(model).worstKink).toBeLessThan(1e-7);
  });

  test.each([
    [false, /the repair is off/],
    [3, /limit of 3 patches/],
  ])('with repair: %s names the faces that fold', async (repair, reason) => {
    const model = await loadCage(rough, { repair });
    expect(folds(model)).toBeGreaterThan(0);
    expect(model.warnings.join()).toMatch(reason);
    expect(model.warnings.join()).toMatch(/\d+ \(line \d+\)/);
  });

  test('is carried along when the points move', async () => {
    const model = await loadCage(rough);
    const turned = (xyz) => pointsOf(xyz).flatMap(([x, y, z]) => [2 * y + 5, 2 * z, 2 * x]);
    const moved = model.withPoints(Float64Array.from(turned(model.points)));
    expectNear(tessellate(moved, { rate: 3 }).positions, turned(tessellate(model, { rate: 3 }).positions), 1e-9);
  });
});

test.each([3, 7, sweep(12, 40)])('a face and a vertex of %i edges close up smoothly', async (sides) => {
  const model = await loadCage(house(sides));
  expect(faultsOf(tessellate(model, { rate: 5 }))).toEqual(SOUND);
  expect(inspect(model).worstKink).toBeLessThan(1e-6);
});
