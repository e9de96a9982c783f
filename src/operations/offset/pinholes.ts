// Some files keep a pole from being degenerate with a tiny loop, as on the lid of Newell's teapot. It has no offset.
import { counted } from '../../errors.js';
import { bucket } from '../../math/buckets.js';
import { distance, pointAt, setPoint } from '../../math/vec3.js';
import { Model } from '../../model/model.js';
import { COLLAPSED, UseIndex } from '../../model/topology.js';
import type { Patch } from '../../patches/kind.js';
import { netSizeOf, sideControls } from '../../patches/nurbs.js';

/** As a share of the model's size. */
const WIDEST = 1e-3;

/** The control points along a side of a spline. Other kinds have none. */
function rowOf(patch: Patch, side: number): number[] {
  const size = netSizeOf(patch);
  return size ? sideControls(size, side) : [];
}

/** The model with each side that is a tiny open loop drawn into a pole. */
export function withoutPinholes(model: Model, warnings: string[]): Model {
  const { topology } = model.structure;
  const uses = new UseIndex(topology);
  const closed = new Map<number, Patch>();
  let count = 0;
  const edgeKind = topology.edgeKind.map((kind, edge) => {
    const [use, other] = bucket(uses.ofEdge, edge);
    const isLoop = topology.edgeCorners[2 * edge] === topology.edgeCorners[2 * edge + 1];
    if (kind === COLLAPSED || !isLoop || other !== undefined) return kind;
    const index = uses.side[use] >> 2;
    const patch = closed.get(index) ?? model.patch(index);
    const [row, points] = [rowOf(patch, uses.side[use] & 3), patch.points.slice()];
    const pole = pointAt(points, row[0]);
    if (row.length === 0 || row.some((at) => distance(pointAt(points, at), pole) > WIDEST * model.size)) return kind;
    for (const at of row) setPoint(points, at, pole);
    closed.set(index, { ...patch, points });
    count++;
    return COLLAPSED;
  });
  if (count === 0) return model;
  warnings.push(`took ${counted(count, 'tiny open loop')} for poles`);
  const patches = Array.from({ length: model.patchCount }, (_, index) => closed.get(index) ?? model.patch(index));
  return new Model(patches, { ...model.structure, topology: { ...topology, edgeKind } }, model.source);
}
