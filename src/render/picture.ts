import { readBuffers, USAGE } from '../gpu/device.js';
import type { FrameStats } from '../gpu/read-frame.js';
import type { Detail } from '../tessellation/detail.js';
import { RENDER_ATTACHMENT, Renderer, type Scene } from './renderer.js';

const TEXTURE_COPY_SRC = 1;

export interface Picture {
  width: number;
  height: number;
  /** Rows from the top. */
  rgba: Uint8Array;
}

/** Tessellates and draws one frame off screen. */
export async function renderPicture(
  device: GPUDevice,
  scene: Scene,
  detail: Detail,
  [width, height]: readonly number[],
): Promise<Picture & FrameStats> {
  const texture = device.createTexture({
    size: [width, height],
    format: 'rgba8unorm',
    usage: RENDER_ATTACHMENT | TEXTURE_COPY_SRC,
  });
  const bytesPerRow = 256 * Math.ceil(width / 64);
  const buffer = device.createBuffer({ size: bytesPerRow * height, usage: USAGE.COPY_DST | USAGE.COPY_SRC });
  try {
    const encoder = device.createCommandEncoder();
    scene.tessellator.encode(encoder, detail);
    new Renderer(device, 'rgba8unorm').encode(encoder, texture, scene);
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
    device.queue.submit([encoder.finish()]);
    const rgba = new Uint8Array(4 * width * height);
    await readBuffers(device, [[buffer, buffer.size]], ([bytes]) => {
      for (let row = 0; row < height; row++)
        rgba.set(new Uint8Array(bytes, row * bytesPerRow, 4 * width), 4 * width * row);
    });
    return { width, height, rgba, ...(await scene.tessellator.stats()) };
  } finally {
    texture.destroy();
    buffer.destroy();
  }
}
