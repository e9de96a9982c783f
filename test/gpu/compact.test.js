import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { sweep } from '../support/sweep.js';

const inChrome = useChrome();

test.each([
  ['sphere', 'rows'],
  ...sweep(
    [],
    [
      ['house', 'vertices'],
      ['assembly', 'rows'],
    ],
  ),
])('a %s in 16 bytes a vertex is the same closed mesh, with threads for %s', async (shape, threadShape) => {
  const result = await inChrome(
    async (page, name, options) => {
      const model = name === 'assembly' ? page.assemble(await page.mixedParts()) : await page.CLOSED[name]();
      const tessellator = await page.Tessellator.create(page.device, model, options);
      const [mesh, truth] = [await page.frameOf(tessellator, { rate: 9 }), page.tessellate(model, { rate: 9 })];
      const strides = tessellator.vertexLayouts.map(({ arrayStride }) => arrayStride);
      return {
        ...page.difference(mesh, truth, model.size),
        faults: page.faultsOf(mesh),
        truly: page.faultsOf(truth),
        strides,
      };
    },
    shape,
    { threadShape, vertexFormat: 'compact' },
  );
  expect(result).toMatchObject({ sameIndices: true, faults: shape === 'assembly' ? result.truly : SOUND });
  expect(result.strides[0]).toBe(16);
  expect(result.position).toBeLessThan(1e-6);
  expect(result.normal).toBeLessThan(0.05);
});

test.each(['full', 'compact'])("a vertex shader gets a sphere's normals from the %s format", async (vertexFormat) => {
  const { covered, worst } = await inChrome(async (page, format) => {
    const { device } = page;
    const tessellator = await page.Tessellator.create(device, await page.CLOSED.sphere(), { vertexFormat: format });
    const module = device.createShaderModule({
      code: `${tessellator.normalWgsl}
        struct Out { @builtin(position) clip: vec4f, @location(0) error: f32 }
        @vertex fn place(@location(0) p: vec3f, @location(1) n: ${format === 'full' ? 'vec3f' : 'vec2f'}) -> Out {
          return Out(vec4f(normalize(p).xy, 0.5, 1), distance(unpackNormal(n), normalize(p)));
        }
        @fragment fn paint(in: Out) -> @location(0) vec4f { return vec4f(1000 * in.error, 1, 0, 0); }`,
    });
    const most = { operation: 'max', srcFactor: 'one', dstFactor: 'one' };
    const pipeline = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module, buffers: tessellator.vertexLayouts },
      fragment: { module, targets: [{ format: 'rgba8unorm', blend: { color: most, alpha: most } }] },
    });
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const texture = device.createTexture({ size: [64, 64], format: 'rgba8unorm', usage });
    const buffer = device.createBuffer({ size: 256 * 64, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
    const encoder = device.createCommandEncoder();
    tessellator.encode(encoder, { rate: 16 });
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    tessellator.draw(pass);
    pass.end();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256 }, [64, 64]);
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    const bytes = new Uint8Array(buffer.getMappedRange());
    return {
      covered: bytes.filter((value, at) => at % 4 === 1 && value > 0).length / 64 ** 2,
      worst: page.greatest(bytes.filter((_, at) => at % 4 === 0)) / 255 / 1000,
    };
  }, vertexFormat);
  expect(covered).toBeCloseTo(Math.PI / 4, 1);
  expect(worst).toBeLessThan(2e-4);
});

test('an unknown format is refused', async () => {
  const failure = await inChrome((page) =>
    page.failureOf(async () => page.gpuMesh(await page.CLOSED.sphere(), { rate: 1 }, { vertexFormat: 'half' })),
  );
  expect(failure).toMatchObject({ code: 'bad-option', message: expect.stringContaining('full or compact') });
});
