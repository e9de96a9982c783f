// Where a curve only goes on into the next, or closes on itself, a wide tolerance must not draw crossings to it.
import { curvePoint, curveTangent, type Spline } from '../../curves/spline.js';
import { groupsOf, range } from '../../math/lists.js';
import { angle, scale, type Vec3 } from '../../math/vec3.js';
import { weldPoints } from '../../math/weld.js';

/** The ends, numbered twice the curve plus 0 or 1, that meet just one other and turn by less than `kink` there, each with that other. */
export function smoothJoints(splines: readonly Spline[], snap: number, kink: number): Map<number, number> {
  const ends = splines.flatMap((spline) => [0, 1].flatMap((t) => curvePoint(spline, t)));
  const firsts = weldPoints(ends, 1.5 * snap);
  const groups = groupsOf(range(firsts.length), (end) => firsts[end]);
  const leaving = (end: number): Vec3 => scale(curveTangent(splines[end >> 1], end & 1), end & 1 ? -1 : 1);
  const isSmooth = (own: number[]): boolean =>
    own.length === 2 && angle(leaving(own[0]), leaving(own[1])) > Math.PI - kink;
  return new Map(groups.filter(isSmooth).flatMap((own) => own.map((end, k) => [end, own[1 - k]])));
}

/** For each end, one that stands for all that it is joined to. Joints are joined only to each other. */
export function weldEnds(ends: Vec3[], isJoint: boolean[], tolerance: number, snap: number): number[] {
  const welded: number[] = [];
  for (const wanted of [false, true]) {
    const own = [...ends.keys()].filter((end) => isJoint[end] === wanted);
    if (own.length === 0) continue;
    const firsts = weldPoints(
      own.flatMap((end) => ends[end]),
      1.5 * (wanted ? snap : tolerance),
    );
    own.forEach((end, i) => (welded[end] = own[firsts[i]]));
  }
  return welded;
}
