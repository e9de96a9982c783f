import { Tessellator } from '../../src/index.ts';

export const gpuErrors = [];

/** A device with WebGPU's default limits. */
export async function newDevice() {
  const adapter = await navigator.gpu.requestAdapter();
  // Deno cannot describe a device whose adapter has been collected.
  const made = Object.assign(await adapter.requestDevice(), { adapter });
  made.addEventListener('uncapturederror', ({ error }) => gpuErrors.push(error.message));
  return made;
}

export const device = await newDevice();

export function submit(tessellator, detail, on = device) {
  const encoder = on.createCommandEncoder();
  tessellator.encode(encoder, detail);
  on.queue.submit([encoder.finish()]);
}

export async function frameOf(tessellator, detail) {
  submit(tessellator, detail);
  return { ...(await tessellator.read()), ...(await tessellator.stats()) };
}

export async function gpuMesh(model, detail, options) {
  const tessellator = await Tessellator.create(device, model, { maxTriangles: 2_000_000, ...options });
  return frameOf(tessellator, detail).finally(() => tessellator.destroy());
}

/** The code and the message of the error that `work` raises. */
export async function failureOf(work) {
  try {
    await work();
  } catch ({ code, message }) {
    return { code, message };
  }
  return 'no error';
}
