import type { Cage } from '../../model/cage.js';
import { faceLoop, type HalfEdges } from '../../model/half-edges.js';
import type { Structure } from '../../model/model.js';
import { COLLAPSED, CREASE, SMOOTH, TopologyBuilder } from '../../model/topology.js';
import { patchCountOf, type Face, type Handle } from './wireframe.js';

type Uv = readonly number[];

const meanUv = (uvs: Uv[]): Uv => [0, 1].map((k) => uvs.reduce((total, uv) => total + uv[k], 0) / uvs.length);

/** The topology and the attributes of the patches that fill `faces`, in the order in which they are filled. */
export function structureOf(cage: Cage, mesh: HalfEdges, faces: Face[], nodeCount: number): Structure {
  const builder = new TopologyBuilder(nodeCount);
  const edgesFrom = new Map<Handle, number[]>();

  /** The directed edges along a cage edge: two where a face beside it is split at its middle. */
  const edgesOf = (handle: Handle): number[] => {
    const known = edgesFrom.get(handle.opposite);
    if (known) return known.map((edge) => edge ^ 1).reverse();
    const middle = handle.faces.some((face) => patchCountOf(face) > 1) ? [builder.addCorner()] : [];
    const corners = [handle.node.index, ...middle, handle.opposite.node.index];
    const edges = corners.slice(1).map((to, i) => builder.addEdge(corners[i], to, handle.sharp ? CREASE : SMOOTH));
    edgesFrom.set(handle, edges);
    return edges;
  };

  const [groups, shares, uvs]: number[][] = [[], [], []];
  for (const face of faces) {
    const sides = face.handles.map(edgesOf);
    const cornerUvs = faceLoop(mesh, face.index).map((edge) =>
      [0, 1].map((k) => cage.cornerUvs?.[2 * mesh.corner[edge] + k] ?? 0),
    );
    const addPatch = (patchSides: number[][], patchUvs: Uv[], share: number): void => {
      for (const edges of patchSides) builder.addEvenSide(...edges);
      for (const uv of patchUvs) uvs.push(uv[0], uv[1]);
      groups.push(cage.faceGroup[mesh.cageFace[face.index]]);
      shares.push(share);
    };

    if (face.apex >= 0) {
      const order = [0, 1, 2].map((k) => (face.apex + k) % 3);
      const tip = face.handles[face.apex].node.index;
      addPatch(
        [...order.map((k) => sides[k]), [builder.addEdge(tip, tip, COLLAPSED)]],
        [...order, face.apex].map((k) => cornerUvs[k]),
        1,
      );
    } else if (sides.length === 4) {
      addPatch(sides, cornerUvs, 1);
    } else {
      const [centre, centreUv] = [builder.addCorner(), meanUv(cornerUvs)];
      const spokes = sides.map(([, second]) => builder.addEdge(builder.startOf(second), centre, SMOOTH));
      const middleUvs = cornerUvs.map((uv, i) => meanUv([uv, cornerUvs[(i + 1) % sides.length]]));
      for (let i = 0, before = sides.length - 1; i < sides.length; before = i++) {
        addPatch(
          [[sides[i][0]], [spokes[i]], [spokes[before] ^ 1], [sides[before][1]]],
          [cornerUvs[i], middleUvs[i], centreUv, middleUvs[before]],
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
    materialLibraries: cage.materialLibraries,
  };
}
