// The places where cells' corners meet, and the fans of corners that are smooth round them.
import { PatchloomError } from '../../errors.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import {
  addScaled,
  angle,
  DEGREE,
  dot,
  mean,
  pointAt,
  solve3,
  sub,
  sum,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { sideAfter, sideBefore, sidePoint } from '../../patches/kind.js';
import { normalAt, pointOf, type Source } from './edges.js';
import { Foot } from './foot.js';
import type { Layout } from './layout.js';
import { placeName, type Spot } from './place.js';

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

/** Moves a vertex at creases from the tangent planes to the curved surfaces, which a mitre may cut well inside their corners. */
function settleMitre(foot: Foot, layout: Layout, vertex: Vertex, distance: number): void {
  for (let round = 0; round < 5; round++) {
    const heights = vertex.fans.map((fan) => {
      foot.find(vertex.point, sideSpot(layout, fan.corners[0], 0));
      fan.normal = pointAt(foot.normal, 0);
      return distance - foot.height;
    });
    const normals = vertex.fans.map(({ normal }) => normal);
    vertex.point = addScaled(vertex.point, mitre(normals, heights), 1);
  }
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

/** Refuses a distance at which the mitres at the ends of a side pass each other. */
export function checkMitres({ model }: Source, layout: Layout, { list, ofCorner }: Vertices, distance: number): void {
  layout.roles.forEach((role, side) => {
    const [start, end] = [side, sideAfter(side)].map((corner) => list[ofCorner[corner]]);
    if (role === 'pole' || (start.fans.length === 1 && end.fans.length === 1)) return;
    const [first, last] = [0, 1].map((t) => sideSpot(layout, side, t));
    const chord = sub(pointOf(model, last), pointOf(model, first));
    const plain = addScaled(chord, sub(normalAt(model, last), normalAt(model, first)), distance);
    if (start === end || dot(sub(end.point, start.point), plain) > 1e-3 * dot(plain, plain)) return;
    const place = placeName(model, sideSpot(layout, side, 0.5));
    throw new PatchloomError('limit', `at a distance of ${distance}, a mitre uses up the whole surface at ${place}`);
  });
}
