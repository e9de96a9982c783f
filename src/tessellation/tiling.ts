import { bucketsOf, type Buckets } from '../math/buckets.js';
import type { Model } from '../model/model.js';
import { UseIndex } from '../model/topology.js';
import { LATTICE } from './bands.js';
import { leastSegments } from './least.js';
import { attributeAt, shareVertices, type Sharing } from './sharing.js';
import { cutIntoTiles, type Tile, type Tiles } from './tiles.js';

/** All that a frame needs to know of a model's topology, worked out once. */
export interface Tiling extends Tiles, Sharing {
  uses: UseIndex;
  /** For each tile, the texture coordinates at (0, 0), (1, 0), (1, 1) and (0, 1). */
  uvs: Float64Array;
  /** And the colours there. */
  colors?: Float64Array;
  /** The fewest segments each way with which a tile's mesh stays a manifold. */
  least: Uint8Array;
  /** The tiles of each group, in the order in which they are drawn. */
  drawOrder: Buckets;
  /** For each use, where its edge starts and ends on the tile's u or v axis, on the lattice. */
  useSpan: Uint32Array;
}

// A model's structure outlives changes of its points, and so does its tiling.
const tilings = new WeakMap<object, Tiling>();

export function tilingOf(model: Model, cuts = 1): Tiling {
  if (cuts > 1) return buildTiling(model, cuts);
  if (!tilings.has(model.structure)) tilings.set(model.structure, buildTiling(model, 1));
  return tilings.get(model.structure)!;
}

export const recordOf = (model: Model, { patch, span }: Tile): Float64Array => model.spans(patch).records[span];

/** Where parameter `t` of a use's edge lies on the tile's u or v axis. */
export function axisParameter(uses: UseIndex, use: number, t: number): number {
  return uses.side[use] & 2 ? 1 - uses.sideParameter(use, t) : uses.sideParameter(use, t);
}

function buildTiling(model: Model, cuts: number): Tiling {
  const cut = cutIntoTiles(model, cuts);
  const { tiles, topology } = cut;
  const { patchUvs, patchColors, patchGroup, groups } = model.structure;
  const uses = new UseIndex(topology);
  const uvs = patchUvs ? atTileCorners(tiles, patchUvs, 2) : new Float64Array(8 * tiles.length);
  // An object that begins with a spread has a new shape each time, and the engine compiles its readers again.
  return {
    uses,
    uvs,
    colors: patchColors && atTileCorners(tiles, patchColors, 3),
    least: leastSegments(topology, uses),
    drawOrder: bucketsOf(tiles.length, groups.length, (tile) => patchGroup[tiles[tile].patch]),
    useSpan: spansOfUses(uses),
    ...cut,
    ...shareVertices(topology, uses, patchUvs && uvs),
  };
}

function atTileCorners(tiles: Tile[], values: Float64Array, width: number): Float64Array {
  const own = new Float64Array(4 * width * tiles.length);
  for (let tile = 0, at = 0; tile < tiles.length; tile++) {
    const { patch, patchRect } = tiles[tile];
    for (let corner = 0; corner < 4; corner++)
      for (let k = 0; k < width; k++)
        own[at++] = attributeAt(values, width, patch, patchRect[(corner + 1) & 2], patchRect[1 + (corner & 2)], k);
  }
  return own;
}

function spansOfUses(uses: UseIndex): Uint32Array {
  const spans = new Uint32Array(2 * uses.side.length);
  for (let at = 0; at < spans.length; at++) spans[at] = Math.round(LATTICE * axisParameter(uses, at >> 1, at & 1));
  return spans;
}
