import { describe, expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { longTest, sweep } from '../support/sweep.js';

const inChrome = useChrome();

describe.each(sweep(['rows'], ['rows', 'vertices']))('with threads by %s', (threadShape) => {
  test('an assembly has the mesh of the CPU, frame after frame', async () => {
    const frames = await inChrome(async (page, threadShape) => {
      let model = page.labelled(page.assemble(await page.mixedParts()));
      const tessellator = await page.Tessellator.create(page.device, model, { threadShape });
      const results = [];
      for (const [rate, stretch] of [[7], [7], [1], [12], [12, 1.1]]) {
        if (stretch) tessellator.setPoints((model = model.withPoints(model.points.map((x) => stretch * x))).points);
        const [mesh, expected] = [await page.frameOf(tessellator, { rate }), page.tessellate(model, { rate })];
        results.push({
          ...page.difference(mesh, expected, model.size),
          color: page.greatest(mesh.colors.map((x, at) => Math.abs(x - expected.colors[at]))),
          faults: page.faultsOf(mesh),
          counts: [mesh.triangles, mesh.groups],
          expected: [expected.indices.length / 3, expected.groups],
        });
      }
      return results;
    }, threadShape);
    for (const { sameIndices, position, normal, uv, color, faults, counts, expected } of frames) {
      expect([sameIndices, faults, counts]).toEqual([true, SOUND, expected]);
      expect(position).toBeLessThan(3e-7);
      expect(normal).toBeLessThan(0.05);
      expect(Math.max(uv, color)).toBeLessThan(1e-4);
    }
  });
});

test('parts keep their digits far from their own origin and from that of the model', async () => {
  const { position, sameIndices } = await inChrome(async ({ chain, shifted, turned, ...page }) => {
    const parts = (await page.mixedParts()).map(({ model, maps }, k) => ({
      model,
      own: shifted(1e7 * k, -3e6, 0),
      maps: maps.map((map) => chain(shifted(5e6, 1e7, -2e6), turned(0.3), map, shifted(-1e7 * k, 3e6, 0))),
    }));
    const model = page.assemble(parts);
    return page.difference(await page.gpuMesh(model, { rate: 5 }), page.tessellate(model, { rate: 5 }), model.size);
  });
  expect(sameIndices).toBe(true);
  expect(position).toBeLessThan(3e-7);
});

test('a tolerance holds in every placement', async () => {
  const { error, faults } = await inChrome(async (page) => {
    const parts = await page.mixedParts();
    const [mesh, baked] = [await page.gpuMesh(page.assemble(parts), { tolerance: 0.02 }), page.bake(parts)];
    const points = page.pointsOf(page.evaluate(baked, page.randomQueries(baked, 20000)).positions);
    return { error: page.pointsToMesh(points, mesh), faults: page.faultsOf(mesh) };
  });
  expect(faults).toEqual(SOUND);
  expect(error).toBeLessThanOrEqual(0.02);
  expect(error).toBeGreaterThan(0.004);
});

test('the budget counts placed triangles, and a frame past it stays closed', async () => {
  const { failure, frame, faults, needed } = await inChrome(async (page) => {
    const maps = page.range(300).map((k) => page.shifted(3 * (k % 20), 3 * Math.floor(k / 20), 0));
    const model = page.assemble([{ model: await page.CLOSED.sphere(), maps }]);
    const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles: 100_000 });
    const mesh = await page.frameOf(tessellator, { tolerance: 1e-3 });
    return {
      failure: await page.failureOf(() => page.submit(tessellator, { rate: 6 })),
      needed: page.tessellate(model, { rate: 6 }).indices.length / 3,
      frame: await tessellator.stats(),
      faults: page.faultsOf(mesh),
    };
  });
  expect(failure).toEqual({ code: 'over-budget', message: expect.stringContaining(`of ${needed},`) });
  expect([frame.coarsened, faults]).toEqual([true, SOUND]);
  expect(frame.triangles).toBeLessThanOrEqual(100_000);
  expect(frame.triangles).toBeGreaterThan(60_000);
});

longTest('from any camera, all that is seen of any placement is drawn within the pixels allowed', async () => {
  const { error, holes, covered, culled, faults } = await inChrome(async (page) => {
    const parts = await page.mixedParts();
    const [model, baked] = [page.assemble(parts), page.bake(parts)];
    const [placed, plain] = await Promise.all(
      [model, baked].map((own) => page.Tessellator.create(page.device, own, { maxTriangles: 2e6 })),
    );
    const total = { error: 0, holes: 0, covered: 0, culled: 0 };
    for (const seed of page.range(12)) {
      const view = page.randomView(baked, seed);
      const mesh = await page.frameOf(placed, { pixels: 1, ...view });
      page.submit(plain, { pixels: 0.2, cull: false, ...view });
      const [mask, silhouette] = [await page.maskOf(placed, view), await page.maskOf(plain, view)];
      total.holes += page.holesIn(mask, silhouette);
      total.covered += mask.reduce((a, b) => a + b);
      total.culled += Number(page.faultsOf(mesh).open > 0);
      const middles = page
        .range(mesh.indices.length / 3)
        .map((triangle) =>
          page.vec.scale(
            page.cornersOf(mesh, triangle).reduce((a, b) => page.vec.add(a, b)),
            1 / 3,
          ),
        )
        .filter((point) => page.onScreen(view, point).isSeen);
      for (const point of middles.filter((_, k) => k % Math.ceil(middles.length / 100) === 0)) {
        const [a, b] = [point, page.closestPoint(baked, point).position].map((own) => page.onScreen(view, own));
        total.error = Math.max(total.error, Math.hypot(a.x - b.x, a.y - b.y));
      }
    }
    return { ...total, faults: await page.faultsFromCameras(model, 12) };
  });
  expect([holes, faults]).toEqual([0, SOUND]);
  expect(error).toBeLessThanOrEqual(1);
  expect(error).toBeGreaterThan(0.2);
  expect(covered).toBeGreaterThan(1e5);
  expect(culled).toBeGreaterThan(3);
});

test('placements out of view cost no triangles, and come back', async () => {
  const { alone, near, onCpu, far, all } = await inChrome(async (page) => {
    const ball = await page.CLOSED.sphere();
    const model = page.assemble([{ model: ball, maps: page.range(200).map((k) => page.shifted(0, 10 * k, 0)) }]);
    const camera = Object.assign(new page.Camera(), { pitch: 0 });
    camera.frame(ball, 1);
    const detail = { pixels: 0.5, viewProjection: camera.viewProjection(1), viewport: [500, 500] };
    const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles: 1e5 });
    const count = async (own) => (await page.frameOf(tessellator, own)).triangles;
    const [all, near] = [await count({ rate: 2 }), await count(detail)];
    camera.target = [0, 150, 0];
    Object.assign(camera, { middle: camera.target });
    const far = await count({ ...detail, viewProjection: camera.viewProjection(1) });
    return {
      ...{ near, far, all: [all, await count({ rate: 2 })] },
      alone: (await page.gpuMesh(ball, detail)).triangles,
      onCpu: page.tessellate(model, detail).indices.length / 3,
    };
  });
  for (const triangles of [near, far, onCpu]) expect(triangles / alone).toBeCloseTo(1, 1);
  expect(all[1]).toBe(all[0]);
});

test("a caller's pipeline draws one group in all its places", async () => {
  const results = await inChrome(async (page) => {
    const parts = await page.mixedParts();
    const [model, baked] = [page.assemble(parts), page.bake(parts)];
    const camera = new page.Camera();
    camera.frame(model, 4 / 3);
    const view = { viewProjection: camera.viewProjection(4 / 3) };
    const [placed, plain] = await Promise.all([model, baked].map((own) => page.Tessellator.create(page.device, own)));
    for (const tessellator of [placed, plain]) page.submit(tessellator, { rate: 6 });
    const found = [];
    for (const [group, copies] of [[0, 2], [1, 3], [4], [5], [6, 8, 10]].entries()) {
      const mask = await page.maskOf(placed, view, { group });
      const masks = [];
      for (const copy of copies) masks.push(await page.maskOf(plain, view, { group: copy }));
      const wrong = mask.filter((x, at) => Boolean(x) !== masks.some((own) => own[at])).length;
      found.push({ covered: mask.reduce((a, b) => a + b), wrong });
    }
    return found;
  });
  for (const { covered, wrong } of results) expect(wrong).toBeLessThan(covered / 200);
});

longTest('an export on the GPU places its pieces, and they meet', async () => {
  const { faults, triangles, expected, error } = await inChrome(async (page) => {
    const model = page.assemble(await page.mixedParts());
    const chunks = [];
    const options = { format: 'stl', device: page.device, pieceTriangles: 400 };
    for await (const chunk of page.exportMesh(model, { rate: 5 }, options)) chunks.push(chunk);
    const view = new DataView(await new Blob(chunks).arrayBuffer());
    const triangles = view.getUint32(80, true);
    const read = (first) =>
      Float64Array.from({ length: 9 * triangles }, (_, at) =>
        view.getFloat32(84 + 50 * Math.floor(at / 9) + (first ? 12 + 4 * (at % 9) : 4 * (at % 3)), true),
      );
    const mesh = { positions: read(true), normals: read(false), indices: page.range(3 * triangles) };
    const reference = page.tessellate(model, { rate: 5 });
    const error = page.pointsToMesh(page.pointsOf(mesh.positions), reference) / model.size;
    return { faults: page.faultsOf(mesh), triangles, expected: reference.indices.length / 3, error };
  });
  expect([faults, triangles]).toEqual([SOUND, expected]);
  expect(error).toBeLessThan(3e-7);
});

test("a displacement and an Evaluator work in a part's own coordinates", async () => {
  const { radii, evaluated } = await inChrome(async (page) => {
    const maps = [page.shifted(-100, 0, 0), page.chain(page.shifted(-180, 0, 0), page.scaled(2))];
    const model = page.assemble([{ model: await page.CLOSED.sphere(), own: page.shifted(100, 0, 0), maps }]);
    const wgsl = `fn displace(position: vec3f, normal: vec3f, uv: vec2f) -> f32 {
      return 0.5 * distance(position, vec3f(100, 0, 0));
    }`;
    const { positions } = await page.gpuMesh(model, { rate: 3 }, { displacement: { wgsl, amplitude: 1 } });
    const radii = page.pointsOf(positions).map((point) => page.vec.distance(point, [point[0] > 10 ? 20 : 0, 0, 0]));
    const queries = page.randomQueries(model, 50);
    const samples = await (await page.Evaluator.create(page.device, model)).evaluate(queries);
    const expected = page.evaluate(model, queries).positions;
    return {
      radii: [...new Set(radii.map((radius) => radius.toFixed(3)))],
      evaluated: page.greatest(samples.positions.map((x, at) => Math.abs(x - expected[at]))),
    };
  });
  expect(radii).toEqual(['1.500', '3.000']);
  expect(evaluated).toBeLessThan(1e-6);
});
