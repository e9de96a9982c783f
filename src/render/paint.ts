import { USAGE, writeBuffer } from '../gpu/device.js';
import type { Model } from '../model/model.js';

const TEXTURE_USAGE = { COPY_DST: 2, TEXTURE_BINDING: 4 };
/** In sRGB. The first is the clay of a model with one material. */
const PALETTE = [
  [0.9, 0.67, 0.5],
  [0.5, 0.72, 0.85],
  [0.62, 0.8, 0.55],
  [0.92, 0.84, 0.52],
  [0.78, 0.6, 0.82],
  [0.88, 0.52, 0.52],
  [0.5, 0.8, 0.76],
  [0.78, 0.78, 0.8],
  [1, 1, 1],
];
export const [PAINT_BYTES, WHITE] = [12, PALETTE.length - 1];

/** One entry of the palette, as the colour of every vertex. */
export const PAINT_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 0,
  attributes: [{ shaderLocation: 3, offset: 0, format: 'float32x3' }],
};

export function uploadPalette(device: GPUDevice): GPUBuffer {
  const buffer = device.createBuffer({ size: PAINT_BYTES * PALETTE.length, usage: USAGE.VERTEX | USAGE.COPY_DST });
  writeBuffer(device, buffer, Float32Array.from(PALETTE.flat()));
  return buffer;
}

/** For each group, the entry of the palette that stands for its material. */
export function paintsOf({ groups }: Model): number[] {
  const materials = new Map([...new Set(groups.map(({ material }) => material))].map((name, i) => [name, i % WHITE]));
  return groups.map(({ material }) => materials.get(material)!);
}

export function blankTexture(device: GPUDevice): GPUTexture {
  const texture = device.createTexture({
    size: [1, 1],
    format: 'rgba8unorm',
    usage: TEXTURE_USAGE.COPY_DST | TEXTURE_USAGE.TEXTURE_BINDING,
  });
  device.queue.writeTexture({ texture }, new Uint8Array(4).fill(255), {}, [1, 1]);
  return texture;
}
