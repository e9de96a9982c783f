import { bucket, bucketsOf, type Buckets } from '../math/buckets.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import type { Model } from '../model/model.js';
import { COLLAPSED, SMOOTH, UseIndex } from '../model/topology.js';
import { sidePoint } from '../patches/kind.js';
import { LATTICE } from './bands.js';
import { cutIntoTiles, type Tile, type Tiles } from './tiles.js';

/**
 * All that a frame needs to know of a model's topology, worked out once.
 *
 * A corner or an edge has one *copy* of its vertices for each normal and texture coordinate that it has, and one use
 * evaluates each copy. Where there are several, the weld pass gives them one position.
 */
export interface Tiling extends Tiles {
  uses: UseIndex;
  /** For each tile, the texture coordinates at (0, 0), (1, 0), (1, 1) and (0, 1). */
  uvs: Float64Array;
  /** The fewest segments each way with which a tile's mesh stays a manifold. */
  least: Uint8Array;
  /** The tiles of each group, in the order in which they are drawn. */
  drawOrder: Buckets;
  /** For each use, where its edge starts and ends on the tile's u or v axis, on the lattice. */
  useSpan: Uint32Array;
  /** Which copy of its edge a use takes. A collapsed edge has none. */
  useCopy: Uint32Array;
  edgeCopies: Uint32Array;
  /** The uses that evaluate the edges' copies. */
  edgeOwners: number[];
  /** The vertex at the start of each use. These are a frame's first vertices, with those of one corner together. */
  useVertex: Uint32Array;
  vertexOwners: Uint32Array;
  /** Corner c has the vertices from `cornerStart[c]` up to the next entry. */
  cornerStart: Uint32Array;
}

// A model's structure outlives changes of its points, and so does its tiling.
const tilings = new WeakMap<object, Tiling>();

export function tilingOf(model: Model, cuts = 1): Tiling {
  if (cuts > 1) return buildTiling(model, cuts);
  if (!tilings.has(model.structure)) tilings.set(model.structure, buildTiling(model, 1));
  return tilings.get(model.structure)!;
}

export const recordOf = (model: Model, { patch, span }: Tile): Float64Array => model.spans(patch).records[span];

/** Coordinate `k` of the texture at (u, v) of a face, from the eight numbers of each face's corners. */
export function textureAt(uvs: Float64Array, face: number, u: number, v: number, k: number): number {
  const at = 8 * face + k;
  return (1 - v) * ((1 - u) * uvs[at] + u * uvs[at + 2]) + v * (u * uvs[at + 4] + (1 - u) * uvs[at + 6]);
}

/** Where parameter `t` of a use's edge lies on the tile's u or v axis. */
export function axisParameter(uses: UseIndex, use: number, t: number): number {
  return uses.side[use] & 2 ? 1 - uses.sideParameter(use, t) : uses.sideParameter(use, t);
}

function buildTiling(model: Model, cuts: number): Tiling {
  const cut = cutIntoTiles(model, cuts);
  const { tiles, topology } = cut;
  const { patchUvs, patchGroup, groups } = model.structure;
  const uses = new UseIndex(topology);
  const uvs = new Float64Array(8 * tiles.length).map((_, at) => {
    const { patch, patchRect } = tiles[at >> 3];
    const corner = (at >> 1) & 3;
    return patchUvs ? textureAt(patchUvs, patch, patchRect[(corner + 1) & 2], patchRect[1 + (corner & 2)], at & 1) : 0;
  });
  return {
    ...cut,
    uses,
    uvs,
    least: leastSegments(cut, uses),
    drawOrder: bucketsOf(tiles.length, groups.length, (tile) => patchGroup[tiles[tile].patch]),
    useSpan: new Uint32Array(2 * uses.side.length).map((_, at) => Math.round(LATTICE * axisParameter(uses, at >> 1, at & 1))),
    ...shareVertices(cut, uses, uvs),
  };
}

function hasCollapsedSide({ topology }: Tiles, tile: number): boolean {
  const { sideStart, useEdge, edgeKind } = topology;
  return useEdge.subarray(sideStart[4 * tile], sideStart[4 * tile + 4]).some((edge) => edgeKind[edge >> 1] === COLLAPSED);
}

type Sharing = Pick<Tiling, 'useCopy' | 'edgeCopies' | 'edgeOwners' | 'useVertex' | 'vertexOwners' | 'cornerStart'>;

function shareVertices(cut: Tiles, uses: UseIndex, uvs: Float64Array): Sharing {
  const { useEdge, edgeKind, edgeCorners, cornerCount } = cut.topology;
  const texture = (use: number, t: number, k: number): number =>
    textureAt(uvs, uses.side[use] >> 2, ...sidePoint(uses.side[use] & 3, uses.sideParameter(use, t)), k);
  const sameTexture = (a: number, s: number, b: number, t: number): boolean =>
    Math.abs(texture(a, s, 0) - texture(b, t, 0)) + Math.abs(texture(a, s, 1) - texture(b, t, 1)) < 1e-9;

  const starts = new DisjointSets(useEdge.length);
  const useCopy = new Uint32Array(useEdge.length);
  const edgeOwners: number[] = [];
  const edgeCopies = Uint32Array.from(edgeKind, (kind, edge) => {
    const users = bucket(uses.ofEdge, edge);
    const [a, b] = users;
    if (kind === COLLAPSED) {
      for (const use of users) if (sameTexture(use, 0, use, 1)) starts.join(use, uses.next(use));
      return 0;
    }
    const isShared = kind === SMOOTH && users.length === 2 && useEdge[a] !== useEdge[b] && sameTexture(a, 0, b, 0) && sameTexture(a, 1, b, 1);
    if (!isShared) {
      users.forEach((use, copy) => (useCopy[use] = copy));
      edgeOwners.push(...users);
      return users.length;
    }
    starts.join(a, uses.next(b));
    starts.join(b, uses.next(a));
    edgeOwners.push(a);
    return 1;
  });

  const firsts = Array.from(useEdge.keys()).filter((use) => starts.find(use) === use);
  const byCorner = bucketsOf(firsts.length, cornerCount, (i) => edgeCorners[useEdge[firsts[i]]]);
  const vertexOwners = byCorner.items.map((i) => firsts[i]);
  const useVertex = new Uint32Array(useEdge.length);
  vertexOwners.forEach((use, vertex) => (useVertex[use] = vertex));
  for (let use = 0; use < useEdge.length; use++) {
    const vertex = (useVertex[use] = useVertex[starts.find(use)]);
    // A tile with a collapsed side has its normal there only as a limit, so any other tile gives a better one.
    if (hasCollapsedSide(cut, uses.side[vertexOwners[vertex]] >> 2)) vertexOwners[vertex] = use;
  }
  return { useCopy, edgeCopies, edgeOwners, useVertex, vertexOwners, cornerStart: byCorner.start };
}

/** A loop needs three segments. Where two edges or diagonals join the same corners, their tiles need two. */
function leastSegments(cut: Tiles, uses: UseIndex): Uint8Array {
  const { edgeCorners, edgeKind, useEdge, sideStart, cornerCount } = cut.topology;
  const least = new Uint8Array(cut.tiles.length).fill(1);
  const links = new Map<number, ArrayLike<number> & Iterable<number>>();
  const raise = (tiles: Iterable<number>, count: number): void => {
    for (const tile of tiles) least[tile] = Math.max(least[tile], count);
  };
  const link = (a: number, b: number, tiles: Uint32Array | number[]): void => {
    const key = Math.min(a, b) * cornerCount + Math.max(a, b);
    const other = links.get(key);
    if (other) raise([...other, ...tiles], 2);
    else links.set(key, tiles);
    if (a === b) raise(tiles, 3);
  };
  edgeKind.forEach((kind, edge) => {
    if (kind !== COLLAPSED) link(edgeCorners[2 * edge], edgeCorners[2 * edge + 1], bucket(uses.ofEdge, edge).map((use) => uses.side[use] >> 2));
  });
  for (let tile = 0; tile < least.length; tile++) {
    if (hasCollapsedSide(cut, tile)) continue;
    const corner = (side: number): number => edgeCorners[useEdge[sideStart[4 * tile + side]]];
    link(corner(0), corner(2), [tile]);
    link(corner(1), corner(3), [tile]);
  }
  return least;
}
