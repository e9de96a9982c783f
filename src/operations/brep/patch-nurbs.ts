// A patch as a NURBS surface, and the sides of that as curves.
import { arcPoint, nearestOnTrack, nurbsTrack, reverseTrack, trackPoint, type Track } from '../../curves/track.js';
import { distance, pointAt, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import type { Model } from '../../model/model.js';
import { bezier, bezierProgram } from '../../patches/bezier.js';
import { sidePoint } from '../../patches/kind.js';
import { countsOf, nurbs, nurbsSurface, sideControls, type NurbsSurface } from '../../patches/nurbs.js';
import { subdivision } from '../../patches/subdivision.js';
import { clamped } from './clamp.js';
import { loopPoints } from './shells.js';

function bezierSurface(degree: number[], points: Float64Array, weights?: Float64Array): NurbsSurface {
  const knots = degree.map((p) => Array.from({ length: 2 * p + 2 }, (_, i) => +(i > p)));
  return { degree, knots, points, weights };
}

/** The patch itself, if it is NURBS. */
export function exactSurface(model: Model, index: number): NurbsSurface | undefined {
  const patch = model.patch(index);
  const { kind, points, params } = patch;
  if (kind === nurbs) return clamped(nurbsSurface(patch));
  if (kind === bezier) return bezierSurface([params[0], params[1]], points, params.subarray(2));
  const isRegular = kind === subdivision && model.spans(index).program === bezierProgram(3, 3, new Float64Array());
  return isRegular ? bezierSurface([3, 3], points.subarray(0, 48)) : undefined;
}

/** The (u, v), in the range of a clamped surface's knots, at `t` along a side. */
export const knotsAt = ({ knots }: NurbsSurface, side: number, t: number): [number, number] =>
  sidePoint(side, t).map((share, axis) => {
    const own = knots[axis];
    return (1 - share) * own[0] + share * own[own.length - 1];
  }) as [number, number];

/** A side of a clamped surface, counter-clockwise. */
export function sideTrack(surface: NurbsSurface, side: number): Track {
  const { degree, knots, points, weights } = surface;
  const [controls, axis] = [sideControls(countsOf(surface), side), side & 1];
  const xyz = controls.flatMap((at) => pointAt(points, at));
  const track = nurbsTrack(degree[axis], Array.from(knots[axis]), xyz, weights && controls.map((at) => weights[at]));
  return side < 2 ? track : reverseTrack(track);
}

/** Whether a face is all of a clamped NURBS surface: it has no edge but along the sides. */
export function isUntrimmed({ edges }: BrepPart, { surface, loops }: BrepFace, tolerance: number): boolean {
  if (surface.type !== 'nurbs') return false;
  const sides = [0, 1, 2, 3].map((side) => sideTrack(surface, side));
  const isOnSide = (point: Vec3): boolean =>
    sides.some((side) => distance(trackPoint(side, nearestOnTrack(side, point)), point) <= tolerance);
  // A straight edge has no samples but its ends, and may be a diagonal.
  const middles = loops
    .flat()
    .map((directed) => edges[directed >> 1].curve[0])
    .map((arc) => arcPoint(arc, 0.5));
  return [...middles, ...loopPoints(edges, loops.flat())].every(isOnSide);
}
