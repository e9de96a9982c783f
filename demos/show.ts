import type { Figure } from '../src/render/renderer.js';

/** What a demo adds to its model: a compute shader that moves its points, a texture, and figures to stand beside it. */
export interface Show {
  points: GPUBuffer;
  texture?: GPUTexture;
  companions: Figure[];
  advance(encoder: GPUCommandEncoder, seconds: number): void;
  destroy(): void;
}
