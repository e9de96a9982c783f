import { BOTTOM, HALF_WIDTH, TOP } from './cage.js';

const SIZE = 1024;

/** Paints the creature's texture, in the coordinates of its cage. */
export function characterSkin(device: GPUDevice): GPUTexture {
  const context = new OffscreenCanvas(2 * SIZE, SIZE).getContext('2d')!;
  const blot = (colour: string, x: number, y: number, width: number, height: number): void => {
    context.fillStyle = colour;
    context.beginPath();
    context.ellipse(x, y, width, height, 0, 0, 2 * Math.PI);
    context.fill();
  };
  const bar = (colour: string, from: number, to: number): void => {
    context.fillStyle = colour;
    context.fillRect(-HALF_WIDTH, from, 2 * HALF_WIDTH, to - from);
  };
  const perHeight = SIZE / (TOP - BOTTOM);
  for (const isBack of [false, true]) {
    context.setTransform(SIZE / (2 * HALF_WIDTH), 0, 0, -perHeight, (isBack ? 1.5 : 0.5) * SIZE, TOP * perHeight);
    bar('#e8893a', BOTTOM, TOP);
    bar('#5b3524', 1.95, TOP);
    bar('#5b3524', BOTTOM, -1.2);
    if (isBack) for (const y of [-0.55, -0.25, 0.05, 0.85, 1.15]) blot('#9c4d20', 0, y, 0.55, 0.06);
    else blot('#fbeedb', 0, -0.25, 0.42, 0.45);
    bar('#2f8f9d', 0.24, 0.42);
    for (const side of [-1, 1]) {
      blot('#5b3524', 1.7 * side, -0.15, 0.3, 0.5);
      if (isBack) continue;
      blot('#fbeedb', 0.2 * side, 0.82, 0.3, 0.22);
      blot('#ffffff', 0.42 * side, 1.14, 0.15, 0.16);
      blot('#20160f', 0.4 * side, 1.13, 0.09, 0.11);
    }
    if (!isBack) blot('#20160f', 0, 1.02, 0.11, 0.09);
  }
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: [2 * SIZE, SIZE], format: 'rgba8unorm-srgb', usage });
  const { data } = context.getImageData(0, 0, 2 * SIZE, SIZE);
  device.queue.writeTexture({ texture }, data, { bytesPerRow: 8 * SIZE }, texture);
  return texture;
}
