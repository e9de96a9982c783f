// The curves that run along a link, from one ring to the next.
import { project } from '../../curves/spline.js';
import { valueAt } from '../../math/bernstein.js';
import {
  add,
  addScaled,
  clamp,
  combine,
  cross,
  distance,
  dot,
  length,
  lerp,
  reject,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { coneOf, FILLET } from './crotch.js';
import type { End } from './joint.js';
import { fieldIn, railOf, tangentOf, type Rail, type Spot } from './rails.js';

const [SHORTEST_LEG, LONGEST_LEG] = [0.7 * FILLET, 1.3 * FILLET];

/** A strut heads for the axis as it leaves a crotch. Its leg ends about at the link's cone, or it would dig a groove. */
function filletLeg({ joint, link }: End, { position, normal }: Spot): number {
  const { axis, taper } = coneOf(joint.solid, joint.limbs[link].far);
  const offset = scale(sub(position, joint.solid.pose.centre), 1 / joint.radius);
  const outward = combine(unit(reject(offset, axis)), Math.sqrt(1 - taper * taper), axis, taper);
  const sinking = Math.max(0, dot(normal, axis) - taper);
  // The small term leaves the full length to a strut that starts along the cone.
  const leg = (dot(offset, outward) - 1 + 0.04) / (sinking + 0.04 / LONGEST_LEG);
  return joint.radius * clamp(leg, SHORTEST_LEG, LONGEST_LEG);
}

/** The legs of a strut. Each lies in the tangent plane at its end, and in the plane through the axis. */
export function legsOf(spots: Spot[], mouths: (End | undefined)[], origin: Vec3, axis: Vec3): Vec3[] {
  const tangents = spots.map(({ position, normal }) => unit(cross(normal, cross(axis, sub(position, origin)))));
  const chord = distance(spots[0].position, spots[1].position);
  const sizes = mouths.map((end, side) =>
    end && !end.joint.isPlain(end.link) ? Math.min(chord / 3, filletLeg(end, spots[side])) : chord / 3,
  );
  return mouths.map((end, side) => {
    if (!end) return scale(tangents[side], sizes[side]);
    // A leg of this length keeps the strut from bending more tightly than the sphere that it leaves.
    const far = addScaled(spots[1 - side].position, tangents[1 - side], (side ? 1 : -1) * sizes[1 - side]);
    const drop = Math.max(0, dot(sub(spots[side].position, far), spots[side].normal));
    const room = distance(spots[side].position, end.joint.solid.pose.centre) - end.joint.radius;
    const clearing = Math.min(0.6 * chord, Math.sqrt(0.8 * Math.max(0, drop - 6 * room) * end.joint.radius));
    return scale(tangents[side], Math.max(sizes[side], clearing));
  });
}

/**
 * The strut with its field bent between the ends, to follow the circle through it and its neighbours. A linear field
 * takes no notice of them, and would corrugate the narrow patches in between.
 */
export function leaned(strut: Rail, right: Rail, left: Rail): Rail {
  const across = [0, 1 / 3, 2 / 3, 1].map((t) => {
    const [from, here, to] = [right, strut, left].map((rail) => project(valueAt(rail, t)));
    const [before, after] = [sub(here, from), sub(to, here)].map((step) => reject(step, unit(tangentOf(strut, t))));
    return unit(combine(unit(before), length(after), unit(after), length(before)));
  });
  const [first, second] = [1, 2].map((k) => sub(across[k], lerp(across[0], across[3], k / 3)));
  const bends = [ZERO, combine(first, 3, second, -1.5), combine(second, 3, first, -1.5), ZERO];
  return railOf(
    strut.map(project),
    [1, 1, 1, 1],
    strut.map((value, j) => add(fieldIn(value), bends[j])),
  );
}
