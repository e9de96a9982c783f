import { bucketsOf } from '../math/buckets.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import { COLLAPSED, SMOOTH, type Topology, type UseIndex } from '../model/topology.js';
import { sidePoint } from '../patches/kind.js';

/**
 * Who makes the vertices on corners and edges. Each has a *copy* for each normal and texture coordinate that it has.
 * One use *owns* and evaluates each normal, and the weld pass gives those copies one position. The rest are *echoes*:
 * the same position and normal with another texture coordinate.
 */
export interface Sharing {
  /** Which copy of its edge a use takes. A collapsed edge has none. */
  useCopy: Uint32Array;
  edgeCopies: Uint32Array;
  edgeOwners: number[];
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

/** The texture coordinates that a use has at parameter `t` of its edge. */
export function textureOnEdge(uvs: Float64Array, uses: UseIndex, use: number, t: number): [number, number] {
  const [u, v] = sidePoint(uses.side[use] & 3, uses.sideParameter(use, t));
  return [attributeAt(uvs, 2, uses.side[use] >> 2, u, v, 0), attributeAt(uvs, 2, uses.side[use] >> 2, u, v, 1)];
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
    const [first, second] = [textureOnEdge(uvs, uses, a, s), textureOnEdge(uvs, uses, b, t)];
    return Math.abs(first[0] - second[0]) + Math.abs(first[1] - second[1]) < 1e-9;
  };
  // The starts of uses that have the same normal, and those that are the same vertex.
  const [normals, vertices] = [new DisjointSets(useEdge.length), new DisjointSets(useEdge.length)];
  const join = (a: number, b: number, isSameVertex: boolean): void => {
    normals.join(a, b);
    if (isSameVertex) vertices.join(a, b);
  };

  const useCopy = new Uint32Array(useEdge.length);
  const [edgeOwners, edgeEchoes]: number[][] = [[], []];
  const { start, items } = uses.ofEdge;
  const edgeCopies = new Uint32Array(edgeKind).map((kind, edge) => {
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
  });
  return { useCopy, edgeCopies, edgeOwners, edgeEchoes, ...numberCorners(topology, uses, normals, vertices) };
}

type Corners = Pick<Sharing, 'useVertex' | 'vertexOwners' | 'vertexEchoes' | 'cornerVertices' | 'cornerStart'>;

function numberCorners(topology: Topology, uses: UseIndex, normals: DisjointSets, vertices: DisjointSets): Corners {
  const { useEdge, edgeCorners, cornerCount } = topology;
  const all = useEdge.map((_, use) => use);
  // A tile with a collapsed side has its normal there only as a limit, so any other tile makes a better owner.
  const ownerOf = all.slice();
  for (let use = 0; use < all.length; use++)
    if (hasCollapsedSide(topology, uses.side[ownerOf[normals.find(use)]] >> 2)) ownerOf[normals.find(use)] = use;
  const owners = all.filter((use) => ownerOf[normals.find(use)] === use);
  const byCorner = bucketsOf(owners.length, cornerCount, (i) => edgeCorners[useEdge[owners[i]]]);
  const vertexOwners = byCorner.items.map((i) => owners[i]);

  const numberOf = new Int32Array(useEdge.length).fill(-1);
  vertexOwners.forEach((use, vertex) => (numberOf[vertices.find(use)] = vertex));
  const vertexEchoes: Corners['vertexEchoes'] = [];
  const useVertex = all.map((use) => {
    if (numberOf[vertices.find(use)] < 0) {
      const source = numberOf[vertices.find(ownerOf[normals.find(use)])];
      numberOf[vertices.find(use)] = owners.length + vertexEchoes.push({ use, source }) - 1;
    }
    return numberOf[vertices.find(use)];
  });
  return {
    useVertex,
    vertexOwners,
    vertexEchoes,
    cornerVertices: owners.length + vertexEchoes.length,
    cornerStart: byCorner.start,
  };
}

/** The edges that have several owned copies. */
export function weldedEdges({ edgeCopies, edgeEchoes }: Sharing, { useEdge }: Topology): number[] {
  const echoed = new Set(edgeEchoes.map((use) => useEdge[use] >> 1));
  return Array.from(edgeCopies.keys()).filter((edge) => edgeCopies[edge] > 1 && !echoed.has(edge));
}
