// The places where cells' corners meet, and the fans of corners that are smooth round them.
import { DisjointSets } from '../../math/disjoint-sets.js';
import { addScaled, angle, DEGREE, dot, mean, solve3, sum, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { sidePoint } from '../../patches/kind.js';
import { normalAt, pointOf, type Source } from './edges.js';
import { sideAfter, sideBefore, type Layout } from './layout.js';
import type { Spot } from './place.js';

/** Corners that follow each other counter-clockwise across smooth seams, each named by the side that leaves it. */
export interface Fan {
  corners: number[];
  isClosed: boolean;
  normal: Vec3;
}

export interface Vertex {
  /** On the offset. */
  point: Vec3;
  fans: Fan[];
}

export interface Vertices {
  list: Vertex[];
  /** For each corner, its index in the list, and its fan. */
  ofCorner: Uint32Array;
  fanOf: Fan[];
}

export const sideSpot = ({ cells }: Layout, side: number, t: number): Spot =>
  cells[side >> 2].spotAt(...sidePoint(side & 3, t));

/** The shortest step that rises by the given heights over planes with these normals, as nearly as any does. */
export function mitre(normals: readonly Vec3[], heights: readonly number[]): Vec3 {
  // The damping keeps the step short where the planes are all but parallel.
  const [x, y, z] = [0, 1, 2].map((axis) =>
    normals.reduce<Vec3>(
      (column, normal) => addScaled(column, normal, normal[axis]),
      [axis === 0 ? 1e-5 : 0, axis === 1 ? 1e-5 : 0, axis === 2 ? 1e-5 : 0],
    ),
  );
  let step = ZERO;
  for (let round = 0; round < 3; round++) {
    const rest = normals.reduce((total, normal, k) => addScaled(total, normal, heights[k] - dot(step, normal)), ZERO);
    step = addScaled(step, solve3(x, y, z, rest), 1);
  }
  return step;
}

function fanFrom({ roles, twins }: Layout, corner: number): { corners: number[]; isClosed: boolean } {
  let first = corner;
  while (roles[first] === 'smooth' && (first = sideAfter(twins[first])) !== corner);
  const corners = [first];
  for (let side = sideBefore(first); roles[side] === 'smooth' && twins[side] !== first; side = sideBefore(twins[side]))
    corners.push(twins[side]);
  return { corners, isClosed: roles[first] === 'smooth' };
}

export function verticesOf({ model }: Source, layout: Layout, distance: number): Vertices {
  const { roles, twins } = layout;
  const sets = new DisjointSets(twins.length);
  twins.forEach((twin, side) => {
    if (twin >= 0 || roles[side] === 'pole') sets.join(side, sideAfter(twin >= 0 ? twin : side));
  });
  const [list, ofCorner, fanOf] = [[] as Vertex[], new Uint32Array(twins.length), [] as Fan[]];
  for (let corner = 0; corner < twins.length; corner++) {
    const first = sets.find(corner);
    ofCorner[corner] = first === corner ? list.push({ point: ZERO, fans: [] }) - 1 : ofCorner[first];
    if (fanOf[corner]) continue;
    const { corners, isClosed } = fanFrom(layout, corner);
    const normal = unit(sum(corners.map((own) => normalAt(model, sideSpot(layout, own, 0)))));
    const fan = { corners, isClosed, normal };
    for (const own of corners) fanOf[own] = fan;
    list[ofCorner[corner]].fans.push(fan);
  }
  for (const vertex of list) {
    const { fans } = vertex;
    // Round a pole, each seam has a fan of its own, and all must agree on one tangent plane.
    const shared = unit(sum(fans.map(({ normal }) => normal)));
    const isCreased = fans.some(({ corners }) => roles[corners[0]] === 'crease');
    if (!isCreased || fans.every(({ normal }) => angle(normal, shared) < 0.01 * DEGREE))
      for (const fan of fans) fan.normal = shared;
    const normals = fans.map(({ normal }) => normal);
    const heights = normals.map(() => distance);
    const foot = mean(fans.map(({ corners }) => pointOf(model, sideSpot(layout, corners[0], 0))));
    vertex.point = addScaled(foot, mitre(normals, heights), 1);
  }
  return { list, ofCorner, fanOf };
}
