import { MOST_SEGMENTS } from '../tessellation/bands.js';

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
      tiles < MANY_TILES ? { lanes: 4, blockRuns: 16 } : { lanes: isUniform ? 1 : 4, blockRuns: 32 },
  },
  vertices: { RUN: 1, EDGE_LANES: 8, PLACE_RUN: 1, blocks: () => ({ lanes: 32, blockRuns: 128 }) },
};
