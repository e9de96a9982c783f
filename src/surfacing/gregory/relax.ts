import {
  add,
  dot,
  lasting,
  length,
  pointAt,
  reject,
  scale,
  setPoint,
  solve3,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { chordOf, type Node } from './wireframe.js';

const [SWEEPS, DAMPING, MOST_TILT] = [10, 0.3, 0.15];

/** For each node that may tilt, a least-squares problem with a row for each edge to another such node. */
interface Systems {
  nodes: Node[];
  /** The three columns of each one's normal equations. */
  matrices: Float64Array;
  firstRow: Uint32Array;
  /** For each row: its edge, that edge's part in the tangent plane, and the node at its far end. */
  edges: Float64Array;
  flats: Float64Array;
  far: Uint32Array;
}

/** Tilts the normals away from creases until each edge makes equal angles with those at its ends, as an arc does. */
export function relaxNormals(all: Node[], roundness: number[]): void {
  const { nodes, matrices, firstRow, edges, flats, far } = systemsOf(all, roundness);
  const starts = new Float64Array(3 * all.length);
  for (const { index, sectors } of all) setPoint(starts, index, sectors[0].normal);
  let [normals, relaxed] = [starts.slice(), starts.slice()];

  const residualOf = (system: number, start: Vec3): Vec3 => {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let row = firstRow[system]; row < firstRow[system + 1]; row++) {
      const edge = pointAt(edges, row);
      const excess = dot(edge, start) + dot(edge, pointAt(normals, far[row]));
      x += excess * flats[3 * row];
      y += excess * flats[3 * row + 1];
      z += excess * flats[3 * row + 2];
    }
    return [x, y, z];
  };
  const relax = ({ index }: Node, system: number): void => {
    const start = pointAt(starts, index);
    const at = 3 * system;
    const tilt = solve3(
      pointAt(matrices, at),
      pointAt(matrices, at + 1),
      pointAt(matrices, at + 2),
      residualOf(system, start),
    );
    const tilted = unit(sub(start, scale(tilt, (roundness[index] / 2) * Math.min(1, MOST_TILT / length(tilt)))));
    setPoint(relaxed, index, unit(add(pointAt(normals, index), tilted), start));
  };
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    nodes.forEach(relax);
    [normals, relaxed] = [relaxed, normals];
  }
  for (const { index, sectors } of nodes) sectors[0].normal = lasting(pointAt(normals, index));
}

function systemsOf(all: Node[], roundness: number[]): Systems {
  const isFree = all.map(({ handles }) => handles.length >= 3 && !handles.some((handle) => handle.sharp));
  const nodes = all.filter(({ index }) => isFree[index] && roundness[index] > 0);
  const room = nodes.reduce((total, { handles }) => total + handles.length, 0);
  const [edges, flats, far] = [new Float64Array(3 * room), new Float64Array(3 * room), new Uint32Array(room)];
  const [matrices, firstRow] = [new Float64Array(9 * nodes.length), new Uint32Array(nodes.length + 1)];
  let row = 0;
  nodes.forEach(({ handles, sectors }, system) => {
    const meanLength = handles.reduce((total, handle) => total + length(chordOf(handle)), 0) / handles.length;
    for (let k = 0; k < 3; k++) matrices[9 * system + 4 * k] = DAMPING;
    for (const handle of handles) {
      if (!isFree[handle.opposite.node.index]) continue;
      const edge = scale(chordOf(handle), 1 / meanLength);
      const flat = reject(edge, sectors[0].normal);
      for (let i = 0; i < 3; i++) for (let k = 0; k < 3; k++) matrices[9 * system + 3 * i + k] += flat[i] * flat[k];
      setPoint(edges, row, edge);
      setPoint(flats, row, flat);
      far[row++] = handle.opposite.node.index;
    }
    firstRow[system + 1] = row;
  });
  return { nodes, matrices, firstRow, edges, flats, far };
}
