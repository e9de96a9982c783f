import type { Figure } from '../src/render/renderer.js';

/** What a demo adds to its model: a compute shader that moves its points, a texture, and figures to stand beside it. */
export interface Show {
  points: GPUBuffer;
  texture?: GPUTexture;
  companions: Figure[];
  /** Takes the points from which it poses the model. */
  setRest(points: Float64Array): void;
  advance(encoder: GPUCommandEncoder, seconds: number): void;
  destroy(): void;
}
