// Surfaces within the limits that STEP and IGES both set.
import { ellipseTrack, reverseTrack, trackPoint } from '../../curves/track.js';
import { addScaled, dot, length, negate, pointAt, reject, scale, sub, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart, BrepSurface } from '../../model/brep.js';
import { clamped } from './clamp.js';
import { turnsOf, withSeamToPole } from './revolution.js';
import { loopPoints } from './shells.js';

type OfType<Type> = Extract<BrepSurface, { type: Type }>;

/** The same shape, in a form that other systems read. */
export function standardPart(part: BrepPart): BrepPart {
  const copy = { ...part, vertices: [...part.vertices], edges: [...part.edges] };
  const faces = part.faces.map((face) => withSeamToPole(copy, { ...face, surface: standardSurface(part, face) }));
  return { ...copy, faces };
}

function standardSurface({ edges }: BrepPart, { surface, loops, isReversed }: BrepFace): BrepSurface {
  if (surface.type === 'nurbs') return { ...clamped(surface), type: 'nurbs' };
  if (surface.type === 'cone') return widening(surface);
  if (surface.type !== 'torus' || surface.major > surface.minor) return surface;
  const arms = loops.map((loop) => loopPoints(edges, loop).map((point) => sub(point, surface.frame.origin)));
  return partOfSpindle(surface, arms, isReversed);
}

/** A cone must have a positive angle, and no negative radius. */
function widening({ frame, radius, angle }: OfType<'cone'>): BrepSurface {
  if (angle === 0) return { type: 'cylinder', frame, radius };
  const origin = radius < 0 ? addScaled(frame.origin, frame.z, -radius / Math.tan(angle)) : frame.origin;
  const [y, z] = angle < 0 ? [negate(frame.y), negate(frame.z)] : [frame.y, frame.z];
  return { type: 'cone', frame: { origin, x: frame.x, y, z }, radius: Math.max(radius, 0), angle: Math.abs(angle) };
}

/** A torus that crosses its axis has an outer and an inner part. Systems differ on which they take, so only one is given. */
function partOfSpindle(
  { frame: { origin, x, z }, major, minor }: OfType<'torus'>,
  loops: Vec3[][],
  isReversed: boolean,
): BrepSurface {
  const misfit = (centre: number): number =>
    loops
      .flat()
      .reduce((total, arm) => total + Math.abs(Math.hypot(length(reject(arm, z)) - centre, dot(arm, z)) - minor), 0);
  const centre = misfit(-major) < misfit(major) ? -major : major;
  const half = Math.acos(-centre / minor);
  const profile = ellipseTrack(addScaled(origin, x, centre), scale(x, minor), scale(z, minor), -half, half);
  // They differ on the normal of the inner part too. As in trimming, the smaller face is meant.
  const isInward = centre < 0 && shareOnLeft(loops, z, minor * Math.sin(half)) > 0.5 !== isReversed;
  return { type: 'revolution', origin, axis: z, profile: isInward ? reverseTrack(profile) : profile };
}

/** Roughly how much of a round surface, with poles at ±`height` on the axis, lies left of loops as seen from outside. */
function shareOnLeft(loops: Vec3[][], axis: Vec3, height: number): number {
  const share = turnsOf(loops, axis, (along) => 0.5 - along / (2 * height));
  return share - Math.floor(share);
}

/** Every face needs a bound, so one that is all of a closed, standard surface gets this point as its own. */
export function pointOn(surface: BrepSurface): Vec3 {
  if (surface.type === 'nurbs') return pointAt(surface.points, 0);
  if ('profile' in surface) return trackPoint(surface.profile, surface.profile[0].from);
  const { origin, x, z } = surface.frame;
  if (surface.type === 'torus') return addScaled(origin, x, surface.major + surface.minor);
  return surface.type === 'sphere' ? addScaled(origin, z, surface.radius) : origin;
}
