import { describe, expect, test } from 'vitest';
import { failure } from '../support/expect.js';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { CLOSED_NAMES, sweep } from '../support/sweep.js';

const inChrome = useChrome();

describe.each(CLOSED_NAMES)('a %s', (shape) => {
  test.each(['rows', 'vertices'])(
    'is closed and matches f64 as the detail changes, with threads for %s',
    async (threadShape) => {
      const frames = await inChrome(
        async (page, name, options) => {
          const plain = await page.CLOSED[name]();
          const results = [];
          for (const model of [plain, page.labelled(plain)]) {
            const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles: 2e5, ...options });
            for (const detail of [
              { rate: 1 },
              { rate: 5 },
              { rate: 5 },
              { tolerance: 9 },
              { rate: 5 },
              { tolerance: 0.03 },
              { tolerance: 1e-3 },
              { rate: 2 },
              { rate: 37 },
            ]) {
              const mesh = await page.frameOf(tessellator, detail);
              results.push({
                faults: page.faultsOf(mesh),
                ...(detail.rate && page.difference(mesh, page.tessellate(model, detail), model.size)),
              });
            }
            tessellator.destroy();
          }
          return results;
        },
        shape,
        { threadShape },
      );
      for (const { faults, sameIndices = true, position = 0, normal = 0, uv = 0 } of frames) {
        expect([faults, sameIndices]).toEqual([SOUND, true]);
        expect(position).toBeLessThan(1e-6);
        expect(normal).toBeLessThan(0.05);
        expect(uv).toBeLessThan(1e-5);
      }
    },
  );
});

test.each([
  [1, 0],
  [1, 6378137],
  [1e-12, 0],
  [1e12, 0],
])('a sphere of radius %d at x = %d is closed and round', async (...place) => {
  const { faults, error, tilt } = await inChrome(
    async (page, radius, x) => {
      const mesh = await page.gpuMesh(await page.loadPatches(page.sphere(radius, [x, 0, 0])), {
        tolerance: 1e-3 * radius,
      });
      const offsets = page
        .pointsOf(mesh.positions)
        .map((point) => page.vec.scale(page.vec.sub(point, [x, 0, 0]), 1 / radius));
      return {
        faults: page.faultsOf(mesh),
        error: page.greatest(offsets.map((offset) => Math.abs(page.vec.length(offset) - 1))),
        tilt: page.greatest(
          page.pointsOf(mesh.normals).map((normal, i) => page.vec.angle(normal, offsets[i]) / page.vec.DEGREE),
        ),
      };
    },
    ...place,
  );
  expect(faults).toEqual(SOUND);
  expect(error).toBeLessThan(1e-6);
  expect(tilt).toBeLessThan(0.05);
});

test('flat faces with straight sides are two triangles each', async () => {
  const triangles = await inChrome(async (page) => {
    const points = page.CUBE.points
      .map(([x, y, z]) => [x * (2 + z), y * (2 + z), z])
      .map(([x, y, z]) => [0.6 * x + 0.8 * z, y, 0.6 * z - 0.8 * x]);
    const model = await page.loadCage({ ...page.CUBE, points }, { creaseAngle: 1 });
    return (await page.gpuMesh(model, { tolerance: 1e-5 * model.size })).triangles;
  });
  expect(triangles).toBe(12);
});

test.each(['gregory', 'nurbs', ...sweep([], ['nbg'])])(
  'setPoints moves a %s model, and leaves alone another Tessellator of it',
  async (kind) => {
    const { moved, other, error } = await inChrome(async (page, name) => {
      const model = page.labelled(
        name === 'gregory' ? await page.CLOSED.house() : await page.RANDOM_KINDS[name](page.seeded(1)),
      );
      const [a, b] = [
        await page.Tessellator.create(page.device, model, { maxTriangles: 1e6 }),
        await page.Tessellator.create(page.device, model),
      ];
      await page.frameOf(a, { tolerance: 1e-2 });
      const points = Float32Array.from(model.points, (x, at) => (at % 3 === 2 ? 3 * x : x));
      for (const xyz of [model.points, points]) a.setPoints(xyz);
      const gapOf = async (tessellator, expected) =>
        page.difference(
          await page.frameOf(tessellator, { rate: 6 }),
          page.tessellate(expected, { rate: 6 }),
          model.size,
        ).position;
      return {
        moved: await gapOf(a, model.withPoints(points)),
        other: await gapOf(b, model),
        error: page.errorOf(a.model, await page.frameOf(a, { tolerance: 1e-2 })),
      };
    }, kind);
    expect(Math.max(moved, other)).toBeLessThan(1e-6);
    expect(error).toBeLessThanOrEqual(1e-2);
  },
);

test('a frame that is never submitted changes nothing', async () => {
  const results = await inChrome(async (page) => {
    const model = await page.CLOSED.house();
    const tessellator = await page.Tessellator.create(page.device, model);
    const first = await page.frameOf(tessellator, { rate: 2 });
    for (const detail of [{ tolerance: 0.01 }, { rate: 4 }])
      tessellator.encode(page.device.createCommandEncoder(), detail);
    const kept = (await tessellator.stats()).triangles === first.triangles;
    return [
      kept,
      page.difference(await page.frameOf(tessellator, { rate: 4 }), page.tessellate(model, { rate: 4 }), 1).sameIndices,
    ];
  });
  expect(results).toEqual([true, true]);
});

test('a frame creates no GPU objects and reads nothing back', async () => {
  const calls = await inChrome(async (page) => {
    const model = await page.CLOSED.house();
    const tessellator = await page.Tessellator.create(page.device, model);
    await page.frameOf(tessellator, { tolerance: 0.1 });
    const encoder = page.device.createCommandEncoder();
    const names = Object.getOwnPropertyNames(GPUDevice.prototype).filter((name) => name.startsWith('create'));
    const made = [];
    for (const name of names) page.device[name] = () => made.push(name);
    for (const detail of [{ rate: 3 }, { tolerance: 0.01 }, { pixels: 1, ...page.randomView(model, 2) }])
      tessellator.encode(encoder, detail);
    for (const name of names) delete page.device[name];
    return { made, watched: names.length };
  });
  expect(calls.made).toEqual([]);
  expect(calls.watched).toBeGreaterThan(9);
});

test('draw takes a pipeline of the caller, and one group at a time', async () => {
  const rows = await inChrome(async (page) => {
    const { device } = page;
    const text = 'v -1 -1 0\nv 0 -1 0\nv 1 -1 0\nv -1 1 0\nv 0 1 0\nv 1 1 0\ng left\nf 1 2 5 4\ng right\nf 2 3 6 5\n';
    const tessellator = await page.Tessellator.create(device, await page.loadModel(text));
    const module = device.createShaderModule({
      code: `@vertex fn place(@location(0) p: vec3f, @location(1) n: vec3f, @location(2) uv: vec2f) -> @builtin(position) vec4f { return vec4f(p + n / 2, 1); }
        @fragment fn paint() -> @location(0) vec4f { return vec4f(1); }`,
    });
    const pipeline = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module, buffers: tessellator.vertexLayouts },
      fragment: { module, targets: [{ format: 'r8unorm' }] },
      primitive: { cullMode: 'back' },
    });
    const texture = device.createTexture({
      size: [4, 1],
      format: 'r8unorm',
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
    });
    const buffer = device.createBuffer({ size: 12, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
    const encoder = device.createCommandEncoder();
    tessellator.encode(encoder, { rate: 3 });
    [undefined, 0, 'right'].forEach((group, row) => {
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
      });
      pass.setPipeline(pipeline);
      tessellator.draw(pass, { group });
      pass.end();
      encoder.copyTextureToBuffer({ texture }, { buffer, offset: 4 * row }, [4, 1]);
    });
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    return Array.from(new Uint8Array(buffer.getMappedRange()), (value) => value / 255).join('');
  });
  expect(rows).toBe('111111000011');
});

test('misuse, a refused allocation and a lost device give clear errors', async () => {
  const errors = await inChrome(async (page) => {
    const { failureOf, Tessellator } = page;
    const [model, device] = [await page.CLOSED.house(), await page.newDevice()];
    const [tessellator, destroyed] = [await Tessellator.create(device, model), await Tessellator.create(device, model)];
    destroyed.destroy();
    const found = {
      rate: await failureOf(() => page.submit(tessellator, { rate: 33 }, device)),
      fine: await failureOf(() => page.submit(tessellator, { tolerance: 1e-9 }, device)),
      points: await failureOf(() => tessellator.setPoints(new Float32Array(3))),
      nan: await failureOf(() => tessellator.setPoints(model.points.fill(NaN))),
      buffer: await failureOf(() => tessellator.setPoints(tessellator.indexBuffer)),
      small: await failureOf(() => Tessellator.create(device, model, { maxTriangles: 3 })),
      large: await failureOf(() => Tessellator.create(device, model, { maxTriangles: 1e8 })),
      destroyed: await failureOf(() => destroyed.read()),
    };
    // No allocation within the default limits can be made to fail, so this device only claims that one did.
    device.popErrorScope = () =>
      GPUDevice.prototype.popErrorScope.call(device).then(() => new GPUOutOfMemoryError('full'));
    found.memory = await failureOf(() => Tessellator.create(device, model));
    device.destroy();
    found.reading = await failureOf(() => tessellator.read());
    found.lost = await failureOf(() => page.submit(tessellator, { rate: 2 }, device));
    return found;
  });
  expect(errors).toEqual({
    rate: failure('over-budget', /rate 33 needs maxTriangles of \d+/),
    fine: failure('bad-option', /f32/),
    points: failure('bad-option', /11 points/),
    nan: failure('bad-number', /point 0/),
    buffer: failure('unsupported', /model\.linear is false/),
    small: failure('over-budget', /coarsest/),
    large: failure('limit', /128 MiB/),
    destroyed: failure('destroyed', /destroyed/),
    memory: failure('out-of-memory', /too little memory/),
    reading: failure('device-lost', /lost/),
    lost: failure('device-lost', /lost/),
  });
});

test('a patch with doubled rows of points has its normal on every side and corner', async () => {
  const tilts = await inChrome(async (page) => {
    const model = await page.loadPatches(
      page.bezierOf(3, 3, (u, v) => [Math.round(u), 0.6 * Math.round(v), 0.8 * Math.round(v)]),
    );
    const meshes = [await page.gpuMesh(model, { rate: 4 }), page.tessellate(model, { rate: 4 })];
    return meshes.map(({ normals }) =>
      page.greatest(page.pointsOf(normals).map((normal) => page.vec.angle(normal, [0, -0.8, 0.6]))),
    );
  });
  expect(Math.max(...tilts)).toBeLessThan(1e-3);
});

test('curvature shading has the curvatures on the seams of the texture too', async () => {
  const worst = await inChrome(async (page) => {
    const { uvs } = await page.gpuMesh(
      await page.loadPatches(page.torus(3, 1)),
      { rate: 5 },
      page.optionsFor('curvature'),
    );
    return page.greatest(uvs.filter((_, at) => at % 2 === 0).map((greater) => Math.abs(greater - 1)));
  });
  expect(worst).toBeLessThan(1e-3);
});
