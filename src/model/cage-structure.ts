import type { Cage } from './cage.js';
import { faceLoop, type HalfEdges } from './half-edges.js';
import type { Structure } from './model.js';
import { COLLAPSED, SMOOTH, TopologyBuilder } from './topology.js';

/** A face that is drawn. A quad becomes one patch, and another polygon one for each corner. */
export interface Polygon {
  face: number;
  /** In the order of the face's loop: the corner that each starts at, a number that names its edge, and that edge's kind. */
  sides: { from: number; key: number; kind: number }[];
  /** For a triangle that becomes one patch, the corner at which a side collapses. */
  apex?: number;
}

/** Texture coordinates and a colour. */
type Attributes = readonly number[];

const meanOf = (all: Attributes[]): Attributes =>
  all[0].map((_, k) => all.reduce((total, own) => total + own[k], 0) / all.length);
const isSplit = ({ sides, apex }: Polygon): boolean => sides.length !== 4 && apex === undefined;

/** The topology and the attributes of the patches that fill some polygons, in their order. */
export function structureOfCage(cage: Cage, mesh: HalfEdges, polygons: Polygon[], cornerCount: number): Structure {
  const builder = new TopologyBuilder(cornerCount);
  const halved = new Set(polygons.filter(isSplit).flatMap(({ sides }) => sides.map(({ key }) => key)));
  const edgesByKey = new Map<number, number[]>();

  /** The directed edges along a side: two where a face beside it is split at its middle. */
  const edgesOf = ({ from, key, kind }: Polygon['sides'][number], i: number, sides: Polygon['sides']): number[] => {
    const known = edgesByKey.get(key);
    if (known) return builder.startOf(known[0]) === from ? known : known.map((edge) => edge ^ 1).reverse();
    const corners = [from, ...(halved.has(key) ? [builder.addCorner()] : []), sides[(i + 1) % sides.length].from];
    const edges = corners.slice(1).map((to, k) => builder.addEdge(corners[k], to, kind));
    edgesByKey.set(key, edges);
    return edges;
  };
  const attributesAt = (edge: number): Attributes => {
    const corner = mesh.corner[edge];
    const uv = [cage.cornerUvs?.[2 * corner] ?? 0, cage.cornerUvs?.[2 * corner + 1] ?? 0];
    return cage.colors
      ? [...uv, ...cage.colors.subarray(3 * cage.cornerPoint[corner], 3 * cage.cornerPoint[corner] + 3)]
      : uv;
  };

  const [groups, shares, uvs, colors]: number[][] = [[], [], [], []];
  for (const polygon of polygons) {
    const { face, apex } = polygon;
    const [sides, corners] = [polygon.sides.map(edgesOf), faceLoop(mesh, face).map(attributesAt)];
    const addPatch = (patchSides: number[][], patchCorners: Attributes[], share: number): void => {
      for (const edges of patchSides) builder.addEvenSide(...edges);
      for (const own of patchCorners) own.forEach((value, k) => (k < 2 ? uvs : colors).push(value));
      groups.push(cage.faceGroup[mesh.cageFace[face]]);
      shares.push(share);
    };

    if (apex !== undefined) {
      const order = [0, 1, 2].map((k) => (apex + k) % 3);
      const tip = polygon.sides[apex].from;
      addPatch(
        [...order.map((k) => sides[k]), [builder.addEdge(tip, tip, COLLAPSED)]],
        [...order, apex].map((k) => corners[k]),
        1,
      );
    } else if (sides.length === 4) {
      addPatch(sides, corners, 1);
    } else {
      const [centre, inMiddle] = [builder.addCorner(), meanOf(corners)];
      const spokes = sides.map(([, second]) => builder.addEdge(builder.startOf(second), centre, SMOOTH));
      const middles = corners.map((own, i) => meanOf([own, corners[(i + 1) % sides.length]]));
      for (let i = 0, before = sides.length - 1; i < sides.length; before = i++) {
        addPatch(
          [[sides[i][0]], [spokes[i]], [spokes[before] ^ 1], [sides[before][1]]],
          [corners[i], middles[i], inMiddle, middles[before]],
          0.5,
        );
      }
    }
  }
  return {
    topology: builder.build(),
    groups: cage.groups,
    patchGroup: Uint32Array.from(groups),
    patchShare: Float64Array.from(shares),
    patchUvs: cage.cornerUvs && Float64Array.from(uvs),
    patchColors: cage.colors ? Float64Array.from(colors) : undefined,
    materialLibraries: cage.materialLibraries,
  };
}
