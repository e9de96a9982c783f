// The places where cells' corners meet, and the fans of corners that are smooth round them.
import { DisjointSets } from '../../math/disjoint-sets.js';
import { addScaled, angle, DEGREE, mean, sum, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { sideAfter, sideBefore } from '../../patches/kind.js';
import type { Source } from './edges.js';
import { Foot } from './foot.js';
import { sideSpot, type Layout } from './layout.js';
import { mitre, settleMitre } from './mitres.js';
import { normalAt, pointOf } from './place.js';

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

function fanFrom({ roles, twins }: Layout, corner: number): { corners: number[]; isClosed: boolean } {
  let first = corner;
  while (roles[first] === 'smooth' && (first = sideAfter(twins[first])) !== corner);
  const corners = [first];
  for (let side = sideBefore(first); roles[side] === 'smooth' && twins[side] !== first; side = sideBefore(twins[side]))
    corners.push(twins[side]);
  return { corners, isClosed: roles[first] === 'smooth' };
}

export function verticesOf(source: Source, layout: Layout, distance: number): Vertices {
  const { model } = source;
  const foot = new Foot(source, 1e-12 * model.size);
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
    const isOnePlane = !isCreased || fans.every(({ normal }) => angle(normal, shared) < 0.01 * DEGREE);
    if (isOnePlane) for (const fan of fans) fan.normal = shared;
    const normals = fans.map(({ normal }) => normal);
    const heights = normals.map(() => distance);
    const base = mean(fans.map(({ corners }) => pointOf(model, sideSpot(layout, corners[0], 0))));
    vertex.point = addScaled(base, mitre(normals, heights), 1);
    if (!isOnePlane) settleMitre(foot, layout, vertex, distance);
  }
  return { list, ofCorner, fanOf };
}
