import { bucketsOf } from '../math/buckets.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import { NumberList } from '../math/number-list.js';
import { COLLAPSED, SMOOTH, type Topology, type UseIndex } from '../model/topology.js';

/**
 * Who makes the vertices on corners and edges. Each has a *copy* for each normal and texture coordinate that it has.
 * One use *owns* and evaluates each normal, and the weld pass gives those copies one position. The rest are *echoes*:
 * the same position and normal with another texture coordinate.
 */
export interface Sharing {
  /** Which copy of its edge a use takes. A collapsed edge has none. */
  useCopy: Uint32Array;
  edgeCopies: Uint32Array;
  edgeOwners: Uint32Array;
  /** The uses whose copy echoes copy 0. */
  edgeEchoes: number[];
  /** The vertex at the start of each use. These are a frame's first vertices: the owned ones, then the echoes. */
  useVertex: Uint32Array;
  vertexOwners: Uint32Array;
  vertexEchoes: { use: number; source: number }[];
  cornerVertices: number;
  /** Corner c has the owned vertices from `cornerStart[c]` up to the next entry. */
  cornerStart: Uint32Array;
}

/** Number `k` of an attribute at (u, v) of a face, from `width` numbers at each of each face's corners. */
export function attributeAt(
  values: Float64Array,
  width: number,
  face: number,
  u: number,
  v: number,
  k: number,
): number {
  const at = 4 * width * face + k;
  return (
    (1 - v) * ((1 - u) * values[at] + u * values[at + width]) +
    v * (u * values[at + 2 * width] + (1 - u) * values[at + 3 * width])
  );
}

/** Texture coordinate `k` that a use has at parameter `t` of its edge. */
function coordinateOnEdge(uvs: Float64Array, uses: UseIndex, use: number, t: number, k: number): number {
  const side = uses.side[use];
  const along = uses.sideParameter(use, t);
  return (1 - along) * uvs[2 * side + k] + along * uvs[2 * ((side & ~3) + ((side + 1) & 3)) + k];
}

export function textureOnEdge(uvs: Float64Array, uses: UseIndex, use: number, t: number): [number, number] {
  return [coordinateOnEdge(uvs, uses, use, t, 0), coordinateOnEdge(uvs, uses, use, t, 1)];
}

export function hasCollapsedSide({ sideStart, useEdge, edgeKind }: Topology, face: number): boolean {
  for (let use = sideStart[4 * face]; use < sideStart[4 * face + 4]; use++)
    if (edgeKind[useEdge[use] >> 1] === COLLAPSED) return true;
  return false;
}

export function shareVertices(topology: Topology, uses: UseIndex, uvs: Float64Array | null): Sharing {
  const { useEdge, edgeKind } = topology;
  const sameTexture = (a: number, s: number, b: number, t: number): boolean => {
    if (!uvs) return true;
    let gap = 0;
    for (let k = 0; k < 2; k++)
      gap += Math.abs(coordinateOnEdge(uvs, uses, a, s, k) - coordinateOnEdge(uvs, uses, b, t, k));
    return gap < 1e-9;
  };
  // The starts of uses that have the same normal, and those that are the same vertex.
  const normals = new DisjointSets(useEdge.length);
  const vertices = uvs ? new DisjointSets(useEdge.length) : normals;
  const join = (a: number, b: number, isSameVertex: boolean): void => {
    normals.join(a, b);
    if (uvs && isSameVertex) vertices.join(a, b);
  };

  const useCopy = new Uint32Array(useEdge.length);
  const edgeOwners = new NumberList(Uint32Array, useEdge.length);
  const edgeEchoes: number[] = [];
  const { start, items } = uses.ofEdge;
  /** Returns its count of copies. */
  const shareEdge = (edge: number): number => {
    const kind = edgeKind[edge];
    const count = start[edge + 1] - start[edge];
    const a = items[start[edge]];
    const b = items[start[edge] + 1];
    if (kind !== SMOOTH || count !== 2 || useEdge[a] === useEdge[b]) {
      for (let copy = 0; copy < count; copy++) {
        const use = items[start[edge] + copy];
        if (kind !== COLLAPSED) {
          useCopy[use] = copy;
          edgeOwners.push(use);
        } else if (sameTexture(use, 0, use, 1)) join(use, uses.next(use), true);
      }
      return kind === COLLAPSED ? 0 : count;
    }
    const isSeamless = sameTexture(a, 0, b, 0) && sameTexture(a, 1, b, 1);
    join(a, uses.next(b), isSeamless);
    join(b, uses.next(a), isSeamless);
    edgeOwners.push(a);
    if (isSeamless) return 1;
    edgeEchoes.push(b);
    useCopy[b] = 1;
    return 2;
  };
  const edgeCopies = new Uint32Array(edgeKind.length);
  for (let edge = 0; edge < edgeCopies.length; edge++) edgeCopies[edge] = shareEdge(edge);
  return {
    useCopy,
    edgeCopies,
    edgeOwners: edgeOwners.toArray(),
    edgeEchoes,
    ...numberCorners(topology, uses, normals, vertices),
  };
}

type Corners = Pick<Sharing, 'useVertex' | 'vertexOwners' | 'vertexEchoes' | 'cornerVertices' | 'cornerStart'>;

function numberCorners(topology: Topology, uses: UseIndex, normals: DisjointSets, vertices: DisjointSets): Corners {
  const { useEdge, edgeCorners, cornerCount } = topology;
  const ownerOf = ownersOfNormals(topology, uses, normals);
  const owners = new NumberList(Uint32Array, cornerCount);
  for (let use = 0; use < ownerOf.length; use++) if (ownerOf[use] === use) owners.push(use);
  const byCorner = bucketsOf(owners.length, cornerCount, (i) => edgeCorners[useEdge[owners.values[i]]]);

  const vertexOwners = new Uint32Array(owners.length);
  const numberOf = new Int32Array(useEdge.length).fill(-1);
  for (let vertex = 0; vertex < owners.length; vertex++) {
    vertexOwners[vertex] = owners.values[byCorner.items[vertex]];
    numberOf[vertices.find(vertexOwners[vertex])] = vertex;
  }
  const vertexEchoes: Corners['vertexEchoes'] = [];
  const useVertex = new Uint32Array(useEdge.length);
  for (let use = 0; use < useVertex.length; use++) {
    const set = vertices.find(use);
    if (numberOf[set] < 0)
      numberOf[set] = owners.length + vertexEchoes.push({ use, source: numberOf[vertices.find(ownerOf[use])] }) - 1;
    useVertex[use] = numberOf[set];
  }
  return {
    useVertex,
    vertexOwners,
    vertexEchoes,
    cornerVertices: owners.length + vertexEchoes.length,
    cornerStart: byCorner.start,
  };
}

/** For each use, the one that evaluates the normal at its start. */
function ownersOfNormals(topology: Topology, uses: UseIndex, normals: DisjointSets): Uint32Array {
  const ownerOf = new Uint32Array(uses.side.length);
  const anyCollapsed = topology.edgeKind.includes(COLLAPSED);
  for (let use = 0; use < ownerOf.length; use++) {
    const set = normals.find(use);
    // A tile with a collapsed side has its normal there only as a limit, so any other tile makes a better owner.
    if (set === use || (anyCollapsed && hasCollapsedSide(topology, uses.side[ownerOf[set]] >> 2))) ownerOf[set] = use;
  }
  for (let use = 0; use < ownerOf.length; use++) ownerOf[use] = ownerOf[normals.find(use)];
  return ownerOf;
}

/** The edges that have several owned copies. */
export function weldedEdges({ edgeCopies, edgeEchoes }: Sharing, { useEdge }: Topology): number[] {
  const echoed = new Set(edgeEchoes.map((use) => useEdge[use] >> 1));
  const welded: number[] = [];
  for (let edge = 0; edge < edgeCopies.length; edge++) if (edgeCopies[edge] > 1 && !echoed.has(edge)) welded.push(edge);
  return welded;
}
