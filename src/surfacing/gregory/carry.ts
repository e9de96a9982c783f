import { addScaled, combine, cross, dot, length, signedAngle, turn, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { poseOf, setPose, type Pose } from './repair.js';
import { flatten } from './tangents.js';
import { chordOf, isSmooth, type Node } from './wireframe.js';

/** A 3 x 3 matrix by its columns. */
type Matrix = Vec3[];

const apply = (m: Matrix, v: Vec3): Vec3 => addScaled(combine(m[0], v[0], m[1], v[1]), m[2], v[2]);

/** Directions that turn with a node: those of its edges, and the normals between them. */
function ringOf({ handles }: Node): Vec3[] {
  const edges = handles.map((handle) => unit(chordOf(handle)));
  return [...edges, ...edges.map((edge, j) => cross(edges.at(j - 1)!, edge))];
}

/** The rotation that best takes one list of directions to another, by polar decomposition; none if they are degenerate. */
function bestRotation(from: Vec3[], to: Vec3[]): Matrix | undefined {
  let m = [0, 1, 2].map((k) => from.reduce((total, direction, j) => addScaled(total, to[j], direction[k]), ZERO));
  for (let step = 0; step < 30; step++) {
    const cofactors = [cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])];
    const determinant = dot(m[0], cofactors[0]);
    if (!(determinant > 1e-9)) return undefined;
    const next = m.map((column, k) => combine(column, 0.5, cofactors[k], 0.5 / determinant));
    const settled = next.every((column, k) => length(addScaled(column, m[k], -1)) < 1e-9);
    m = next;
    if (settled) break;
  }
  return m;
}

/**
 * Records a node's repair, and returns a function that applies it again once the cage has moved. Repairing each pose
 * afresh would be slow and would flicker; this follows the cage continuously, but finds no new folds.
 */
export function carryRepair(node: Node, before: Pose): () => void {
  const repaired = poseOf(node);
  if (isSmooth(node)) {
    const ring = ringOf(node);
    return () => {
      const rotation = bestRotation(ring, ringOf(node)) ?? [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ];
      const normal = unit(apply(rotation, repaired.normals[0]));
      setPose(node, {
        normals: [normal],
        tangents: repaired.tangents.map((t) => flatten(apply(rotation, t), normal)),
        reaches: repaired.reaches,
      });
    };
  }
  // On a crease the normals follow the crease, and only the smooth edges have turned.
  const turns = node.sectors.flatMap((sector) =>
    sector.handles.slice(1, -1).map((handle) => {
      const original = before.tangents[node.handles.indexOf(handle)];
      return { sector, handle, angle: signedAngle(original, handle.tangent, sector.normal) };
    }),
  );
  return () => {
    for (const { sector, handle, angle } of turns) handle.tangent = turn(handle.tangent, sector.normal, angle);
    node.handles.forEach((handle, j) => (handle.reach = repaired.reaches[j]));
  };
}
