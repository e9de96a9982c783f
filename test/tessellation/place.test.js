import { describe, expect, test } from 'vitest';
import { closestPoint, evaluate, exportMesh, pick, tessellate } from '../../src/index.ts';
import { IDENTITY, mapPoint } from '../../src/math/affine.ts';
import { boxOf } from '../../src/math/box.ts';
import { distance, pointAt, scale, sub } from '../../src/math/vec3.ts';
import { assemblyOf } from '../../src/model/assembly.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { edgeLines } from '../../src/render/lines.ts';
import { cpuBackend, piecesOf } from '../../src/tessellation/pieces.ts';
import { assemble, bake, chain, mixedParts, scaled, shifted, signsOf, turned } from '../support/assemblies.js';
import { expectNear, failure } from '../support/expect.js';
import { cornersOf, facetAngles, faultsOf, greatest, pointsOf, pointsToMesh, SOUND } from '../support/measure.js';
import { CLOSED, cylinder, loadPatches, range, seeded } from '../support/shapes.js';

const parts = await mixedParts();
const [model, baked, signs] = [assemble(parts), bake(parts), signsOf(parts)];
const ball = await CLOSED.sphere();
const sortedTriangles = (...meshes) =>
  meshes.flatMap((mesh) => range(mesh.indices.length / 3).map((triangle) => cornersOf(mesh, triangle).join())).sort();

describe('a model', () => {
  test('shows its parts, with column-major matrices', () => {
    expect(model.parts.map(({ name, placements }) => [name, placements.length])).toEqual([
      ['part 0', 2],
      ['part 1', 1],
      ['part 2', 3],
    ]);
    expect(model.parts[2].placements[0]).toEqual({
      name: 'place 0',
      matrix: [0.25, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, 0.25, 0, -5, 0, 0, 1],
    });
    expect(ball.parts).toEqual([]);
  });

  test('needs no placing if each part stands once where it is, even in a copy', () => {
    expect(assemblyOf(structuredClone(baked.structure))).toBeUndefined();
    expect(assemblyOf(model.structure).parts.map(({ stretch }) => +stretch.toFixed(12))).toEqual([1, 1, 3]);
  });

  test('is bounded round all its placements', () => {
    const { min, max } = boxOf(tessellate(model, { rate: 8 }).positions);
    expectNear([...model.bounds.min, ...model.bounds.max], [...min, ...max], 1e-3 * model.size);
  });

  test('refuses a placement that flattens its part', () => {
    expect(() => assemble([{ model: ball, maps: [scaled(1, 1, 0)] }])).toThrow(failure('bad-geometry', /singular/));
  });
});

describe('a mesh', () => {
  test('has the vertices of the baked model, is closed, and faces outwards in a mirror too', () => {
    const [mesh, expected] = [model, baked].map((own) => tessellate(own, { rate: 6 }));
    const keys = ({ positions, colors }) => [positions.length, colors.length];
    expect([mesh.indices.length, ...keys(mesh)]).toEqual([expected.indices.length, ...keys(expected)]);
    expect(pointsToMesh(pointsOf(mesh.positions), expected)).toBeLessThan(1e-12);
    expect(faultsOf(mesh)).toEqual(SOUND);
    expect(greatest(facetAngles(mesh))).toBeCloseTo(greatest(facetAngles(expected)), 3);
    for (const vertex of range(mesh.positions.length / 3).filter((i) => i % 37 === 0)) {
      const { normal, patch, u, v } = closestPoint(model, pointAt(mesh.positions, vertex));
      const isOnSide = [u, v].some((t) => Math.min(t, 1 - t) < 1e-6) && patch < model.parts[2].patches[0];
      if (!isOnSide) expectNear(pointAt(mesh.normals, vertex), normal, 1e-5);
    }
  });

  test('has all placements of a group in that group', () => {
    const [{ groups }, single] = [tessellate(model, { rate: 2 }), tessellate(baked, { rate: 2 }).groups];
    const counts = [0, 1, 4, 5, 6, 7].map((group, k) => single[group].count * [2, 1, 3][k >> 1]);
    expect(groups.map(({ count }) => count)).toEqual(counts);
  });

  test('keeps a tolerance in its largest placement, and is no finer than that needs', () => {
    const maps = [shifted(-50, 0, 0), scaled(30)];
    const mesh = tessellate(assemble([{ model: ball, maps }]), { tolerance: 0.03 });
    expect(mesh.indices.length).toBe(2 * tessellate(ball, { tolerance: 0.001 }).indices.length);
  });

  test.each([50, 700, 1e6])('is exported whole in pieces of %i triangles', async (most) => {
    const { triangles, count, make } = await piecesOf(model, { rate: 4 }, cpuBackend, most);
    const pieces = [];
    for (const piece of range(count)) pieces.push(await make(piece));
    const expected = sortedTriangles(tessellate(model, { rate: 4 }));
    expect([triangles, sortedTriangles(...pieces)]).toEqual([expected.length, expected]);
    expect(greatest(pieces.map(({ indices }) => indices.length / 3))).toBeLessThanOrEqual(most);
  });

  test('counts placed triangles against its limits', async () => {
    const crowd = assemble([{ model: ball, maps: range(2000).map((k) => shifted(3 * k, 0, 0)) }]);
    expect(() => tessellate(crowd, { rate: 100 })).toThrow(failure('limit', /triangles/));
    await expect(exportMesh(crowd, { rate: 600 }, { format: 'stl' }).next()).rejects.toThrow(failure('limit', /holds/));
  });
});

describe('a query', () => {
  const random = seeded(3);
  const points = range(60).map(() => range(3).map(() => 24 * random() - 12));
  const firstOf = [0, 2, 3];

  test.each([
    ['closestPoint', (own, point) => closestPoint(own, point)],
    [
      'pick',
      (own, point, k) =>
        pick(
          own,
          point,
          sub(closestPoint(baked, points[(k + 1) % 60]).position, point).map((x) => x + 0.01),
        ),
    ],
  ])('%s finds what it does on the baked model, and says where', (_, ask) => {
    const found = new Set();
    points.forEach((point, k) => {
      const [hit, expected] = [ask(model, point, k), ask(baked, point, k)];
      if (!expected) return expect(hit).toBeNull();
      expect([firstOf[hit.part] + hit.placement, expected.placement]).toEqual([expected.part, 0]);
      expectNear([...hit.position, hit.distance], [...expected.position, expected.distance], 1e-6);
      const samples = evaluate(model, [hit.patch, hit.u, hit.v], { placement: hit.placement });
      expectNear([...samples.positions, ...samples.normals], [...hit.position, ...hit.normal], 1e-6);
      if (hit.part === 2) expectNear(hit.normal, scale(expected.normal, signs[expected.part]), 1e-5);
      found.add(expected.part);
    });
    expect(found.size).toBe(6);
  });

  test("evaluate gives a part's own coordinates, or those of a placement", () => {
    const query = [model.parts[2].patches[0], 0.3, 0.4];
    const [own, placed] = [evaluate(model, query), evaluate(model, query, { placement: 2 })];
    expect(distance(own.positions, [1, 0, 0])).toBeCloseTo(1, 12);
    expectNear(placed.positions, mapPoint(parts[2].maps[2], own.positions), 1e-12);
    expectNear(placed.principal, [0.5, 0.5], 1e-9);
    expect(() => evaluate(model, query, { placement: 3 })).toThrow(failure('bad-option', /placement/));
  });
});

describe('inspect', () => {
  test('adds up area and volume over the placements', () => {
    const [report, expected] = [inspect(model), inspect(baked)];
    expect(report.area / expected.area).toBeCloseTo(1, 10);
    const volumes = parts.map((part) => inspect(part.model).volume);
    expect(report.volume).toBeCloseTo(2 * volumes[0] + volumes[1] + (1 / 64 + 1.5 + 8) * volumes[2], 6);
    expect(report).toMatchObject({ creases: expected.creases, assembly: { parts: 3, placements: 6 } });
  });

  test('counts an open edge in each place, as the overlay draws it', async () => {
    const tube = await loadPatches(cylinder(1, 2));
    const maps = [IDENTITY, chain(shifted(9, 0, 0), turned(1)), shifted(0, 9, 0)];
    const [tubes, expected] = [assemble([{ model: tube, maps }]), bake([{ model: tube, maps }])];
    expect(inspect(tubes)).toMatchObject({ openEdges: 3 * inspect(tube).openEdges, volume: null });
    const coordinates = (own) =>
      edgeLines(own)[3]
        .ends.flat()
        .sort((a, b) => a - b);
    expectNear(coordinates(tubes), coordinates(expected), 1e-12);
  });
});
