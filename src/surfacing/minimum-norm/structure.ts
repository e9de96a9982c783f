import { average } from '../../math/lists.js';
import type { Cage } from '../../model/cage.js';
import type { Structure } from '../../model/model.js';
import { COLLAPSED, CREASE, SMOOTH, TopologyBuilder } from '../../model/topology.js';
import type { Layout } from './layout.js';

/** The topology and the attributes of some faces' patches: one for a `whole` quad, else one for each edge. */
export function structureOf(cage: Cage, layout: Layout, faces: number[], whole: ReadonlySet<number>): Structure {
  const { mesh, loops, nodeOf } = layout;
  const builder = new TopologyBuilder(layout.nodes.length);
  const edges = new Int32Array(mesh.next.length).fill(-1);
  const addSide = (edge: number): void => builder.addSide([[edge, 1]]);
  const addRim = (corner: number): void => {
    const shared = edges[mesh.twin[corner]] ?? -1;
    const kind = mesh.sharp[corner] ? CREASE : SMOOTH;
    edges[corner] = shared >= 0 ? shared ^ 1 : builder.addEdge(nodeOf[corner], nodeOf[mesh.next[corner]], kind);
    addSide(edges[corner]);
  };

  const groups: number[] = [];
  for (const face of faces) {
    const [loop, group] = [loops[face], cage.faceGroup[mesh.cageFace[face]]];
    if (whole.has(face)) {
      loop.forEach(addRim);
      groups.push(group);
      continue;
    }
    const centre = builder.addCorner();
    const spokes = loop.map((corner) => builder.addEdge(nodeOf[corner], centre, SMOOTH));
    loop.forEach((corner, i) => {
      addRim(corner);
      addSide(spokes[(i + 1) % loop.length]);
      addSide(builder.addEdge(centre, centre, COLLAPSED));
      addSide(spokes[i] ^ 1);
      groups.push(group);
    });
  }

  /** An attribute at the four corners of each patch. A centre has the mean of its face's. */
  const spread = (width: number, valueAt: (cageCorner: number, k: number) => number): Float64Array => {
    const values = new Float64Array(4 * width * groups.length);
    for (let k = 0; k < width; k++) {
      let at = 0;
      const put = (value: number): number => (values[width * at++ + k] = value);
      for (const face of faces) {
        const own = loops[face].map((corner) => valueAt(mesh.corner[corner], k));
        const middle = average(own);
        if (whole.has(face)) own.forEach(put);
        else own.forEach((value, i) => [value, own[(i + 1) % own.length], middle, middle].forEach(put));
      }
    }
    return values;
  };
  const { cornerUvs, colors, cornerPoint } = cage;
  return {
    topology: builder.build(),
    groups: cage.groups,
    patchGroup: Uint32Array.from(groups),
    patchShare: new Float64Array(groups.length).fill(1),
    patchUvs: cornerUvs && spread(2, (corner, k) => cornerUvs[2 * corner + k]),
    patchColors: colors ? spread(3, (corner, k) => colors[3 * cornerPoint[corner] + k]) : undefined,
    materialLibraries: cage.materialLibraries,
  };
}
