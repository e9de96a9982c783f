// At a crease, the offsets of the two sides are extended or cut back until they meet.
import { PatchloomError } from '../../errors.js';
import { addScaled, dot, pointAt, solve3, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { sideAfter } from '../../patches/kind.js';
import type { Source } from './edges.js';
import { Foot } from './foot.js';
import { sideSpot, type Layout } from './layout.js';
import { normalAt, placeName, pointOf } from './place.js';
import type { Vertex, Vertices } from './vertices.js';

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

/** Moves a vertex at creases from the tangent planes to the curved surfaces, which a mitre may cut well inside their corners. */
export function settleMitre(foot: Foot, layout: Layout, vertex: Vertex, distance: number): void {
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
