import { USAGE, writeBuffer } from '../gpu/device.js';
import { pointAt, sub, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';

/** Line segments of one colour, as pairs of points in model coordinates. */
export interface Lines {
  ends: Vec3[];
  colour: Vec3;
}

export const LINE_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 24,
  attributes: [0, 1].map((shaderLocation) => ({ shaderLocation, offset: 12 * shaderLocation, format: 'float32x3' })),
};

/** The polygons, control nets or control polygons that a model was made from. */
export function cageLines({ source }: Model): Lines {
  return { ends: Array.from(source.lines, (point) => pointAt(source.points, point)), colour: [0.45, 0.85, 1] };
}

/** A vertex buffer of exactly these lines. */
export function uploadLines(device: GPUDevice, { ends, colour }: Lines, origin: Vec3): GPUBuffer {
  const values = new Float32Array(6 * ends.length);
  ends.forEach((end, i) => values.set([...sub(end, origin), ...colour], 6 * i));
  const buffer = device.createBuffer({
    label: 'patchloom lines',
    size: values.byteLength,
    usage: USAGE.VERTEX | USAGE.COPY_DST,
  });
  writeBuffer(device, buffer, values);
  return buffer;
}
