// Judges the GPU's frames from seeded cameras. It runs in the browser.
import { Tessellator } from '../../src/index.ts';
import { readBuffers } from '../../src/gpu/device.ts';
import { device, frameOf, submit } from './gpu.js';
import { faultsOf, labelled, SOUND } from './measure.js';
import { range } from './shapes.js';
import { pixelError, randomView, VIEWPORT } from './views.js';

/** The faults of all frames together, with culling off. */
export async function faultsFromCameras(model, cameras) {
  const tessellator = await Tessellator.create(device, model, { maxTriangles: 4e5 });
  const total = { ...SOUND };
  for (const seed of range(cameras)) {
    const faults = faultsOf(await frameOf(tessellator, { pixels: 2, cull: false, ...randomView(model, seed) }));
    for (const name in total) total[name] += faults[name];
  }
  tessellator.destroy();
  return total;
}

const MASK = `
  @group(0) @binding(0) var<uniform> viewProjection: mat4x4f;
  @vertex fn place(@location(0) position: vec3f) -> @builtin(position) vec4f { return viewProjection * vec4f(position, 1); }
  @fragment fn cover() -> @location(0) u32 { return 1; }
`;

/** Which pixels the last frame covers. */
export async function maskOf(tessellator, { viewProjection: m }, drawOptions) {
  const [width, height] = VIEWPORT;
  const shifted = Float32Array.from(m, (x, at) =>
    at < 12 ? x : x + tessellator.origin.reduce((total, c, k) => total + c * m[4 * k + at - 12], 0),
  );
  const matrix = device.createBuffer({ size: 64, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(matrix, 0, shifted);
  const module = device.createShaderModule({ code: MASK });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module, buffers: tessellator.vertexLayouts },
    fragment: { module, targets: [{ format: 'r32uint' }] },
  });
  const texture = device.createTexture({
    size: VIEWPORT,
    format: 'r32uint',
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
  });
  const buffer = device.createBuffer({
    size: 4 * width * height,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC,
  });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
  });
  pass.setPipeline(pipeline);
  pass.setBindGroup(
    0,
    device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: [{ binding: 0, resource: { buffer: matrix } }],
    }),
  );
  tessellator.draw(pass, drawOptions);
  pass.end();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 4 * width }, VIEWPORT);
  device.queue.submit([encoder.finish()]);
  return readBuffers(device, [[buffer, buffer.size]], ([bytes]) => new Uint32Array(bytes).slice());
}

/** How many background pixels lie two or more inside a silhouette. */
export function holesIn(mask, silhouette) {
  const [width, height] = VIEWPORT;
  const around = range(25).map((at) => (at % 5) - 2 + width * (Math.floor(at / 5) - 2));
  let holes = 0;
  for (let at = 2 * width; at < width * (height - 2); at++)
    if (!mask[at] && (at + 2) % width > 3 && around.every((step) => silhouette[at + step])) holes++;
  return holes;
}

/** With culling on and one pixel allowed: the worst error in pixels, and the holes against a far finer frame without culling. */
export async function judgeViews(source, cameras) {
  const model = labelled(source);
  const tessellator = await Tessellator.create(device, model, { maxTriangles: 2e6 });
  const total = { error: 0, holes: 0, covered: 0, culled: 0, coarsened: 0 };
  for (const seed of range(cameras)) {
    const view = randomView(model, seed);
    submit(tessellator, { pixels: 0.2, cull: false, ...view });
    const silhouette = await maskOf(tessellator, view);
    const mesh = await frameOf(tessellator, { pixels: 1, ...view });
    const mask = await maskOf(tessellator, view);
    total.covered += mask.reduce((a, b) => a + b);
    total.holes += holesIn(mask, silhouette);
    total.error = Math.max(total.error, pixelError(model, mesh, view));
    total.culled += Number(faultsOf(mesh).open > 0);
    total.coarsened += Number(mesh.coarsened);
  }
  tessellator.destroy();
  return total;
}
