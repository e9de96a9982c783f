import type { Cage } from './cage.js';
import { faceLoops, type HalfEdges } from './half-edges.js';
import type { Structure } from './model.js';
import { COLLAPSED, SMOOTH, TopologyBuilder, type Topology } from './topology.js';

/** How a method fills the faces of a mesh. A quad becomes one patch, and another polygon one for each corner. */
export interface Filling {
  /** The faces that are drawn. */
  faces: readonly number[];
  cornerCount: number;
  /** For a half-edge: the corner that it starts at, a half-edge that stands for its whole edge, and that edge's kind. */
  cornerOf(edge: number): number;
  keyOf(edge: number): number;
  kindOf(edge: number): number;
  /** For a triangle that becomes one patch, the place in its loop at which a side collapses. Otherwise -1. */
  apexOf?(face: number): number;
}

/** The half-edges of the drawn faces, and the patches that fill each. */
interface Polygons {
  count: number;
  patchCount: number;
  /** Polygon p has `size[p]` half-edges, from `edges[first[p]]` on. */
  edges: Uint32Array;
  first: Uint32Array;
  size: Uint32Array;
  apex: Int8Array;
  isSplit: Uint8Array;
}

/** The topology and the attributes of the patches that fill some faces, in their order. */
export function structureOfCage(cage: Cage, mesh: HalfEdges, filling: Filling): Structure {
  const polygons = polygonsOf(mesh, filling);
  const { count, patchCount, size, isSplit } = polygons;
  const [patchGroup, patchShare] = [new Uint32Array(patchCount), new Float64Array(patchCount)];
  for (let p = 0, patch = 0; p < count; p++) {
    for (let k = isSplit[p] ? size[p] : 1; k > 0; k--, patch++) {
      patchGroup[patch] = cage.faceGroup[mesh.cageFace[filling.faces[p]]];
      patchShare[patch] = isSplit[p] ? 0.5 : 1;
    }
  }
  const { cornerUvs, cornerPoint, colors } = cage;
  return {
    topology: topologyOf(polygons, mesh, filling),
    groups: cage.groups,
    patchGroup,
    patchShare,
    patchUvs: cornerUvs && atPatchCorners(polygons, cornerUvs, 2, (edge) => mesh.corner[edge]),
    patchColors: colors ? atPatchCorners(polygons, colors, 3, (edge) => cornerPoint[mesh.corner[edge]]) : undefined,
    materialLibraries: cage.materialLibraries,
  };
}

function polygonsOf(mesh: HalfEdges, { faces, apexOf }: Filling): Polygons {
  const { start, items } = faceLoops(mesh);
  const count = faces.length;
  const [first, size] = [new Uint32Array(count), new Uint32Array(count)];
  const [apex, isSplit] = [new Int8Array(count), new Uint8Array(count)];
  let patchCount = 0;
  for (let p = 0; p < count; p++) {
    first[p] = start[faces[p]];
    size[p] = start[faces[p] + 1] - first[p];
    apex[p] = apexOf ? apexOf(faces[p]) : -1;
    isSplit[p] = Number(size[p] !== 4 && apex[p] < 0);
    patchCount += isSplit[p] ? size[p] : 1;
  }
  return { count, patchCount, edges: items, first, size, apex, isSplit };
}

function topologyOf(polygons: Polygons, { next }: HalfEdges, filling: Filling): Topology {
  const { count, patchCount, edges, first, size, apex, isSplit } = polygons;
  const { cornerOf, keyOf, kindOf } = filling;
  // An edge is in two halves, which follow each other, where a face beside it is split at its middle.
  const isHalved = new Uint8Array(next.length);
  for (let p = 0; p < count; p++)
    for (let k = 0; isSplit[p] && k < size[p]; k++) isHalved[keyOf(edges[first[p] + k])] = 1;

  const builder = new TopologyBuilder(filling.cornerCount, patchCount);
  const edgeOfKey = new Int32Array(next.length).fill(-1);
  // For each side of the polygon at hand, the directed edges at its start and its end. They differ if it is halved.
  const [heads, tails]: number[][] = [[], []];
  const findSide = (k: number, edge: number): void => {
    const key = keyOf(edge);
    const from = cornerOf(edge);
    if (edgeOfKey[key] < 0) {
      const to = cornerOf(next[edge]);
      const middle = isHalved[key] ? builder.addCorner() : to;
      edgeOfKey[key] = builder.addEdge(from, middle, kindOf(edge));
      if (isHalved[key]) builder.addEdge(middle, to, kindOf(edge));
    }
    const head = edgeOfKey[key];
    const tail = head + 2 * isHalved[key];
    const isAlong = builder.startOf(head) === from;
    heads[k] = isAlong ? head : tail ^ 1;
    tails[k] = isAlong ? tail : head ^ 1;
  };
  const addSide = (head: number, tail = head): void => {
    if (tail !== head) builder.addUse(head, 0.5);
    builder.addUse(tail, 1);
    builder.endSide();
  };

  for (let p = 0; p < count; p++) {
    const n = size[p];
    for (let k = 0; k < n; k++) findSide(k, edges[first[p] + k]);
    if (isSplit[p]) {
      const centre = builder.addCorner();
      const spokes = tails.slice(0, n).map((tail) => builder.addEdge(builder.startOf(tail), centre, SMOOTH));
      for (let k = 0, before = n - 1; k < n; before = k++) {
        addSide(heads[k]);
        addSide(spokes[k]);
        addSide(spokes[before] ^ 1);
        addSide(tails[before]);
      }
    } else if (apex[p] >= 0) {
      for (let k = apex[p]; k < apex[p] + 3; k++) addSide(heads[k % 3], tails[k % 3]);
      const tip = builder.startOf(heads[apex[p]]);
      addSide(builder.addEdge(tip, tip, COLLAPSED));
    } else for (let k = 0; k < 4; k++) addSide(heads[k], tails[k]);
  }
  return builder.build();
}

/** An attribute of `width` numbers at the corners of the patches. `entryOf` gives its entry at a half-edge's origin. */
function atPatchCorners(
  { count, patchCount, edges, first, size, apex, isSplit }: Polygons,
  values: Float64Array,
  width: number,
  entryOf: (edge: number) => number,
): Float64Array {
  const out = new Float64Array(4 * width * patchCount);
  const valueAt = (p: number, corner: number, k: number): number =>
    values[width * entryOf(edges[first[p] + (corner % size[p])]) + k];
  for (let k = 0; k < width; k++) {
    for (let p = 0, at = k; p < count; p++) {
      const n = size[p];
      if (!isSplit[p]) {
        for (let corner = 0; corner < 4; corner++, at += width) out[at] = valueAt(p, Math.max(apex[p], 0) + corner, k);
        continue;
      }
      let total = 0;
      for (let corner = 0; corner < n; corner++) total += valueAt(p, corner, k);
      for (let corner = 0; corner < n; corner++, at += 4 * width) {
        out[at] = valueAt(p, corner, k);
        out[at + width] = (out[at] + valueAt(p, corner + 1, k)) / 2;
        out[at + 2 * width] = total / n;
        out[at + 3 * width] = (out[at] + valueAt(p, corner + n - 1, k)) / 2;
      }
    }
  }
  return out;
}
