import { MOST_SEGMENTS } from '../tessellation/bands.js';
import type { Size } from './census.js';

/** With fewer tiles than this, large blocks would leave some of a CPU's cores without a workgroup. */
const MANY_TILES = 512;

export type ThreadShape = 'rows' | 'vertices';

interface Sharing {
  RUN: number;
  EDGE_LANES: number;
  PLACE_RUN: number;
  blocks(tiles: number, isUniform: boolean): { lanes: number; blockRuns: number };
}

/** How vertices are shared out among threads; blocks.wgsl explains the words. */
export const THREAD_SHAPES: Record<ThreadShape, Sharing> = {
  // A software adapter runs four threads in step. They can take four tiles only if those are of one size.
  rows: {
    RUN: MOST_SEGMENTS,
    EDGE_LANES: 1,
    PLACE_RUN: 128,
    blocks: (tiles, isUniform) =>
      tiles < MANY_TILES
        ? { lanes: 4, blockRuns: 16 }
        : isUniform
          ? { lanes: 1, blockRuns: 32 }
          : { lanes: 4, blockRuns: 128 },
  },
  vertices: { RUN: 1, EDGE_LANES: 8, PLACE_RUN: 1, blocks: () => ({ lanes: 32, blockRuns: 128 }) },
};

/** Stated lengths are multiples of this, so that few budgets need kernels of their own. */
const LENGTH_STEP = 2 ** 19;
const LONGEST_STATED: Size = { vertices: 8 * LENGTH_STEP, triangles: 21 * LENGTH_STEP };

/**
 * The lengths of the output arrays, if the kernels should state them. A software adapter otherwise divides to find the
 * length at every store, which takes a fifth of a frame. The longest fit WebGPU's default limits.
 */
export function statedLengths(shape: ThreadShape, { vertices, triangles }: Size): Size | undefined {
  if (shape !== 'rows' || triangles < LENGTH_STEP) return undefined;
  if (vertices > LONGEST_STATED.vertices || triangles > LONGEST_STATED.triangles) return undefined;
  const roundUp = (count: number): number => LENGTH_STEP * Math.ceil(count / LENGTH_STEP);
  return { vertices: roundUp(vertices), triangles: roundUp(triangles) };
}
