import { describe, expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { longTest, sweep } from '../support/sweep.js';

const inChrome = useChrome();

describe.each(sweep(['catmull-clark'], ['catmull-clark', 'catmull-clark-c2']))('%s', (surface) => {
  test.each(['rows', 'vertices'])(
    'matches f64 with its colours and smooth texture, with threads for %s',
    async (threadShape) => {
      const result = await inChrome(
        async (page, options, shape) => {
          const random = page.seeded(4);
          const cage = page.roughened(page.house(5), random);
          const uvs = cage.faces.map((face, f) =>
            face.flatMap((point) => [cage.points[point][0] + (f < 4), cage.points[point][2]]),
          );
          const model = await page.subdivided(
            { ...cage, uvs, colors: cage.points.flat().map(random) },
            { ...options, uvRule: 'corners' },
          );
          const [gpu, cpu] = [
            await page.gpuMesh(model, { rate: 22 }, { threadShape: shape }),
            page.tessellate(model, { rate: 22 }),
          ];
          const color = page.greatest(cpu.colors.map((x, at) => Math.abs(x - gpu.colors[at])));
          return { ...page.difference(gpu, cpu, model.size), color, faults: page.faultsOf(gpu) };
        },
        { surface },
        threadShape,
      );
      expect([result.sameIndices, result.faults]).toEqual([true, SOUND]);
      expect(Math.max(result.position, result.uv, result.color)).toBeLessThan(1e-6);
      expect(result.normal).toBeLessThan(0.05);
    },
  );

  test('keeps a tolerance at the rates of the CPU', async () => {
    const frames = await inChrome(
      async (page, options) => {
        const results = [];
        for (const [seed, share] of [
          [1, 1e-2],
          [2, 1e-3],
          [3, 2e-4],
        ]) {
          const model = page.labelled(
            await page.subdivided(page.roughened(page.house(seed + 3), page.seeded(seed)), options),
          );
          const tolerance = share * model.size;
          const mesh = await page.gpuMesh(model, { tolerance });
          const againstCpu = mesh.indices.length / page.tessellate(model, { tolerance }).indices.length;
          results.push({ error: page.errorOf(model, mesh) / tolerance, faults: page.faultsOf(mesh), againstCpu });
        }
        return results;
      },
      { surface },
    );
    for (const { error, faults, againstCpu } of frames) {
      expect([faults, againstCpu]).toEqual([SOUND, expect.closeTo(1, 1)]);
      expect(error).toBeLessThanOrEqual(1);
      expect(error).toBeGreaterThan(0.3);
    }
  });

  test('the Evaluator matches f64 beside an extraordinary vertex', async () => {
    const errors = await inChrome(
      async (page, options) => {
        const model = await page.subdivided(page.starCage(5), options);
        const queries = page
          .range(60)
          .flatMap((k) => [4 * (k % 5), 0.9 * 0.93 ** k, 0.55 * 0.93 ** k].map(Math.fround));
        const [gpu, cpu] = [
          await (await page.Evaluator.create(page.device, model)).evaluate(queries),
          page.evaluate(model, queries),
        ];
        return ['positions', 'normals', 'principal'].map((key) =>
          page.greatest(cpu[key].map((x, at) => Math.abs(x - gpu[key][at]))),
        );
      },
      { surface },
    );
    errors.forEach((error, i) => expect(error).toBeLessThan([1e-6, 1e-5, 2e-3][i]));
  });
});

describe.each(['array', 'buffer'])('points from an %s', (route) => {
  test.each(['creased cage', 'turned patches', 'far sphere', ...sweep([], ['blended cage', 'rational nurbs'])])(
    'move a %s as the CPU does',
    async (name) => {
      const results = await inChrome(
        async (page, which, how) => {
          const model = await {
            'creased cage': () => page.subdivided(page.roughened(page.house(5), page.seeded(2))),
            'blended cage': () => page.subdivided(page.house(6), { surface: 'catmull-clark-c2' }),
            'turned patches': page.CLOSED['box with T-junctions'],
            'rational nurbs': page.CLOSED.sphere,
            'far sphere': () => page.loadPatches(page.sphere(1, [how === 'array' ? 6e6 : 100, 0, 0])),
          }[which]();
          const [moving, resting] = await Promise.all(
            [0, 1].map(() => page.Tessellator.create(page.device, model, { maxTriangles: 3e5 })),
          );
          const buffer = page.device.createBuffer({
            size: 4 * model.points.length,
            usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
          });
          if (how === 'buffer') moving.setPoints(buffer);
          const frames = [];
          for (const stretch of [1.5, 4]) {
            const exact = model.points.map(
              (x, at, xyz) => [x + 0.3 * xyz[at + 1], x * stretch, x - 0.2 * xyz[at - 1]][at % 3],
            );
            const points = how === 'array' ? exact : Float32Array.from(exact);
            if (how === 'array') moving.setPoints(points);
            else page.device.queue.writeBuffer(buffer, 0, points);
            const moved = model.withPoints(points);
            const tolerance = 2e-3 * moved.size;
            const adaptive = await page.frameOf(moving, { tolerance });
            frames.push({
              ...page.difference(
                await page.frameOf(moving, { rate: 14 }),
                page.tessellate(moved, { rate: 14 }),
                moved.size,
              ),
              faults: page.faultsOf(adaptive),
              error:
                page.pointsToMesh(
                  page.pointsOf(page.evaluate(moved, page.randomQueries(moved, 500)).positions),
                  adaptive,
                ) / tolerance,
              rest: page.difference(
                await page.frameOf(resting, { rate: 3 }),
                page.tessellate(model, { rate: 3 }),
                model.size,
              ).position,
            });
          }
          return frames;
        },
        name,
        route,
      );
      for (const { sameIndices, position, normal, faults, error, rest } of results) {
        expect([sameIndices, faults]).toEqual([true, SOUND]);
        expect(Math.max(position, rest)).toBeLessThan(1e-6);
        expect(normal).toBeLessThan(0.05);
        expect(error).toBeLessThanOrEqual(1);
      }
    },
  );
});

test('a displaced cage stays closed while a buffer with a NaN in it moves it', async () => {
  const faults = await inChrome(async (page) => {
    const model = await page.subdivided(page.roughened(page.house(5), page.seeded(2)));
    const wgsl = 'fn displace(p: vec3f, n: vec3f, uv: vec2f) -> f32 { return 0.05 * sin(9 * p.x + 4 * n.y); }';
    const tessellator = await page.Tessellator.create(page.device, model, {
      displacement: { wgsl, amplitude: 0.05, wavelength: 0.7 },
      maxTriangles: 5e5,
    });
    const buffer = page.device.createBuffer({
      size: 4 * model.points.length,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
    });
    page.device.queue.writeBuffer(
      buffer,
      0,
      Float32Array.from(model.points, (x, at) => (at === 4 ? NaN : x + 0.2 * Math.sin(at))),
    );
    tessellator.setPoints(buffer);
    return page.faultsOf(await page.frameOf(tessellator, { tolerance: 0.01 }));
  });
  expect(faults).toEqual(SOUND);
});

test('a buffer that is too small, or not for storage, is refused', async () => {
  const failures = await inChrome(async (page) => {
    const tessellator = await page.Tessellator.create(page.device, await page.subdivided(page.CUBE));
    const tryWith = (size, usage) =>
      page.failureOf(() => tessellator.setPoints(page.device.createBuffer({ size, usage })));
    return [await tryWith(92, GPUBufferUsage.STORAGE), await tryWith(96, GPUBufferUsage.VERTEX)];
  });
  expect(failures.map(({ message }) => message)).toEqual([
    expect.stringMatching(/96 bytes, not 92/),
    expect.stringMatching(/STORAGE/),
  ]);
});

longTest('a model of very many tiles keeps its tolerance on a brief survey, as the CPU does', async () => {
  const { error, againstCpu } = await inChrome(async (page) => {
    const { points, faces } = page.torusCage(72, 48);
    const random = page.seeded(1);
    const triangles = faces.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]);
    const rough = points.map((point) => point.map((x) => x + 0.05 * random()));
    const model = await page.subdivided({ points: rough, faces: triangles }, { accuracy: 1 });
    const detail = { tolerance: 1e-2 };
    const mesh = await page.gpuMesh(model, detail);
    // With so coarse an accuracy, half of the tolerance is left for the mesh.
    const samples = page.pointsOf(page.evaluate(model, page.randomQueries(model, 3000)).positions);
    return {
      error: page.pointsToMesh(samples, mesh) / 5e-3,
      againstCpu: mesh.indices.length / page.tessellate(model, detail).indices.length,
    };
  });
  expect(againstCpu).toBeCloseTo(1, 1);
  expect(error).toBeLessThanOrEqual(1);
});

longTest('very many regular faces keep their tolerance on one bound each, as on the CPU', async () => {
  const { error, againstCpu } = await inChrome(async (page) => {
    const { points, faces } = page.torusCage(200, 101);
    const random = page.seeded(1);
    const model = await page.subdivided({
      points: points.map((point) => point.map((x) => x + 0.01 * random())),
      faces,
    });
    const detail = { tolerance: 1e-3 };
    const mesh = await page.gpuMesh(model, detail);
    const samples = page.pointsOf(page.evaluate(model, page.randomQueries(model, 3000)).positions);
    return {
      error: page.pointsToMesh(samples, mesh) / detail.tolerance,
      againstCpu: mesh.indices.length / page.tessellate(model, detail).indices.length,
    };
  });
  expect(againstCpu).toBeCloseTo(1, 1);
  expect(error).toSatisfy((share) => share > 0.3 && share <= 1);
});
