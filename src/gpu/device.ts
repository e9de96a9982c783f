import { PatchloomError } from '../errors.js';

/** WebGPU's usage flags, which are not globals in every host. */
export const USAGE = {
  MAP_READ: 1,
  COPY_SRC: 4,
  COPY_DST: 8,
  INDEX: 16,
  VERTEX: 32,
  UNIFORM: 64,
  STORAGE: 128,
  INDIRECT: 256,
};

const losses = new WeakMap<GPUDevice, { message?: string }>();

/** Throws if the device is lost. A device is watched from the first call on. */
export function checkDevice(device: GPUDevice): void {
  let loss = losses.get(device);
  if (!loss) {
    if (typeof device?.createComputePipelineAsync !== 'function')
      throw new PatchloomError('no-gpu', 'expected a GPUDevice');
    const state: { message?: string } = (loss = {});
    losses.set(device, state);
    void device.lost.then(({ message, reason }) => (state.message = message.split('\n')[0] || reason));
  }
  if (loss.message !== undefined) throw lostError(loss.message);
}

const lostError = (cause: string): PatchloomError =>
  new PatchloomError('device-lost', `the GPU device was lost (${cause}); request a new device and start again on it`);

/** The largest buffer that one storage binding can take. */
export const mostBytes = ({ limits }: GPUDevice): number =>
  Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);

export function createBuffer(device: GPUDevice, label: string, bytes: number, usage: number): GPUBuffer {
  if (bytes > mostBytes(device)) {
    const mebibytes = (size: number): string => `${Math.ceil(size / 2 ** 20)} MiB`;
    const cause = `the ${label} need ${mebibytes(bytes)}, and this device binds at most ${mebibytes(mostBytes(device))}`;
    throw new PatchloomError(
      'limit',
      `${cause}; request it with a higher maxStorageBufferBindingSize and maxBufferSize, or ask for less`,
    );
  }
  return device.createBuffer({ label: `patchloom ${label}`, size: Math.max(16, 4 * Math.ceil(bytes / 4)), usage });
}

export function uploadBuffer(device: GPUDevice, label: string, data: Uint32Array | Float32Array): GPUBuffer {
  const buffer = createBuffer(device, label, data.byteLength, USAGE.STORAGE | USAGE.COPY_DST);
  writeBuffer(device, buffer, data);
  return buffer;
}

export function writeBuffer(device: GPUDevice, buffer: GPUBuffer, data: Uint32Array | Float32Array, at = 0): void {
  // Deno ends the process at an empty write.
  if (data.length > 0) device.queue.writeBuffer(buffer, at, data.buffer, data.byteOffset, data.byteLength);
}

/** Runs `create`, and turns a refused allocation or binding into an error. What it made is then destroyed. */
export async function allocating<T extends { destroy(): void }>(device: GPUDevice, create: () => T): Promise<T> {
  device.pushErrorScope('validation');
  device.pushErrorScope('out-of-memory');
  let made: T;
  let scopes: Promise<GPUError | null>[];
  try {
    made = create();
  } finally {
    scopes = [device.popErrorScope(), device.popErrorScope()].map((scope) => scope.catch(() => null));
  }
  const [memory, validation] = await Promise.all(scopes);
  try {
    checkDevice(device);
    if (memory)
      throw new PatchloomError(
        'out-of-memory',
        `the GPU has too little memory; ask for fewer triangles (${memory.message.split('\n')[0]})`,
      );
    if (validation)
      throw new PatchloomError(
        'bad-option',
        `WebGPU refused a buffer or a binding: ${validation.message.split('\n')[0]}`,
      );
  } catch (error) {
    made.destroy();
    throw error;
  }
  return made;
}

/**
 * Lets `decode` see the starts of some buffers; it must copy what it keeps. The copy from the GPU is queued at once, so
 * it shows all that was submitted before the call, and nothing later.
 */
export async function readBuffers<T>(
  device: GPUDevice,
  parts: [buffer: GPUBuffer, bytes: number][],
  decode: (contents: ArrayBuffer[]) => T,
): Promise<T> {
  checkDevice(device);
  const encoder = device.createCommandEncoder();
  const copies = parts.map(([buffer, size]) => {
    const copy = device.createBuffer({ label: 'patchloom read-back', size, usage: USAGE.MAP_READ | USAGE.COPY_DST });
    encoder.copyBufferToBuffer(buffer, 0, copy, 0, size);
    return copy;
  });
  device.queue.submit([encoder.finish()]);
  try {
    await Promise.all(copies.map((copy) => copy.mapAsync(1))).catch(async (cause: Error) => {
      // The news of a loss may come just after the failure that it caused.
      await Promise.race([device.lost, new Promise((resume) => setTimeout(resume, 100))]);
      checkDevice(device);
      throw new PatchloomError('out-of-memory', `could not read back from the GPU: ${cause.message}`, { cause });
    });
    return decode(copies.map((copy) => copy.getMappedRange()));
  } finally {
    for (const copy of copies) copy.destroy();
  }
}

/** Whether the device is a CPU that stands in for a GPU. */
export function isSoftware({ adapterInfo: info }: GPUDevice): boolean {
  return (
    Boolean(info?.isFallbackAdapter) ||
    /swiftshader|llvmpipe|lavapipe|\bwarp\b|basic render/i.test(
      `${info?.architecture} ${info?.device} ${info?.description}`,
    )
  );
}
