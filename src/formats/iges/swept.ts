// Entities 120 and 122: curves that are turned and moved. Most are planes, cylinders, cones, spheres or tori.
import {
  ellipseTrack,
  lineTrack,
  mapTrack,
  partOfTrack,
  trackPoint,
  trackRange,
  type Track,
} from '../../curves/track.js';
import {
  boundedSteps,
  isSegment,
  pointAtShare,
  roughLength,
  trackBreaks,
  trackEnd,
  trackStart,
} from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { IDENTITY } from '../../math/affine.js';
import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  length,
  negate,
  pointAt,
  reject,
  scale,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import type { BrepSurface } from '../../model/brep.js';
import { rotated, TURN } from '../../surfacing/sewing/chart.js';
import type { Range } from '../../surfacing/sewing/nurbs-points.js';
import { frameAbout, sheetOnFrame, type Sheet } from '../../surfacing/sewing/sheet.js';

/** How near a profile must be to a line or a circle, as a share of its length. */
const EXACT = 1e-7;

const samplesOf = (track: Track): Vec3[] => boundedSteps(track, 3, 1, 200).map((t) => trackPoint(track, t));

function isStraight(track: Track): boolean {
  if (isSegment(track)) return true;
  const [start, chord] = [trackStart(track), sub(trackEnd(track), trackStart(track))];
  return samplesOf(track).every((point) => length(reject(sub(point, start), unit(chord))) < EXACT * length(chord));
}

function circleOf(track: Track): { centre: Vec3; normal: Vec3; radius: number } | undefined {
  const [a, b, c] = [0.05, 0.35, 0.7].map((share) => pointAtShare(track, share));
  const [p, q] = [sub(b, a), sub(c, a)];
  const normal = cross(p, q);
  const centre = addScaled(a, cross(sub(scale(q, dot(p, p)), scale(p, dot(q, q))), normal), 0.5 / dot(normal, normal));
  const [radius, most] = [distance(a, centre), EXACT * roughLength(track)];
  const isOn = (point: Vec3): boolean =>
    Math.abs(distance(point, centre) - radius) < most && Math.abs(dot(sub(point, a), unit(normal))) < most;
  return samplesOf(track).every(isOn) ? { centre, normal: unit(normal), radius } : undefined;
}

/** The part of a profile in `range`, unless that reaches well beyond it. */
function stretchOf(profile: Track, [from, to]: Range): Track | undefined {
  const [low, high] = trackRange(profile);
  const [start, end] = [clamp(from, low, high), clamp(to, low, high)];
  return end - start > 0.999 * (to - from) ? partOfTrack(profile, start, end) : undefined;
}

function simpleRevolution(origin: Vec3, axis: Vec3, profile: Track, startAngle: number): BrepSurface | undefined {
  const radial = (point: Vec3): Vec3 => reject(sub(point, origin), axis);
  const foot = (point: Vec3): Vec3 => sub(point, radial(point));
  const [most, middle] = [EXACT * roughLength(profile), radial(pointAtShare(profile, 0.5))];
  const [outwards, x] = [unit(middle), rotated(middle, axis, startAngle)];
  const isInHalfPlane = (point: Vec3): boolean =>
    length(reject(radial(point), outwards)) < most && dot(radial(point), outwards) > -most;
  if (!samplesOf(profile).every(isInHalfPlane)) return undefined;

  if (isStraight(profile)) {
    const [narrow, wide] = [trackStart(profile), trackEnd(profile)].sort(
      (a, b) => length(radial(a)) - length(radial(b)),
    );
    const [radius, rise] = [length(radial(wide)), dot(sub(wide, narrow), axis)];
    const growth = radius - length(radial(narrow));
    if (Math.abs(rise) < most) return { type: 'plane', frame: frameAbout(foot(wide), axis, x) };
    if (growth < most) return { type: 'cylinder', frame: frameAbout(foot(wide), axis, x), radius };
    const frame = frameAbout(foot(wide), rise > 0 ? axis : negate(axis), x);
    return { type: 'cone', frame, radius, angle: Math.atan(growth / Math.abs(rise)) };
  }
  const circle = circleOf(profile);
  if (!circle) return undefined;
  const [frame, major] = [frameAbout(foot(circle.centre), axis, x), dot(radial(circle.centre), outwards)];
  if (Math.abs(major) < most) return { type: 'sphere', frame, radius: circle.radius };
  return major > circle.radius + most ? { type: 'torus', frame, major, minor: circle.radius } : undefined;
}

/** u is the profile's parameter, and v the angle about the unit `axis`. */
export function revolvedSheet(origin: Vec3, axis: Vec3, profile: Track, [from, given]: Range): Sheet {
  if (!(length(axis) > 0)) throw new PatchloomError('bad-geometry', 'its axis has no direction');
  if (samplesOf(profile).every((point) => length(reject(sub(point, origin), axis)) < EXACT * roughLength(profile)))
    throw new PatchloomError('bad-geometry', 'its profile lies on its axis');
  const sweep = given > from ? given - from : given - from + TURN;
  // A whole turn is often written with few digits.
  const to = from + (sweep > TURN - 1e-4 || sweep <= 0 ? TURN : sweep);
  const turn = (point: Vec3, angle: number): Vec3 => add(origin, rotated(sub(point, origin), axis, angle));
  const sheet = {
    domain: [trackRange(profile), [from, to] as const],
    point: (u: number, v: number) => turn(trackPoint(profile, u), v),
    breaks: [trackBreaks(profile), []],
    isoline(along: number, at: number, range: Range) {
      if (along === 0) {
        const map = [...[0, 1, 2].flatMap((k) => rotated(pointAt(IDENTITY, k), axis, at)), ...turn([0, 0, 0], at)];
        const stretch = stretchOf(profile, range);
        return stretch && mapTrack(map, stretch);
      }
      const point = trackPoint(profile, at);
      const x = reject(sub(point, origin), axis);
      return range[1] - range[0] < 1.01 * TURN ? ellipseTrack(sub(point, x), x, cross(axis, x), ...range) : undefined;
    },
  };
  const surface = simpleRevolution(origin, axis, profile, from);
  if (surface) return sheetOnFrame({ ...sheet, surface });
  return { ...sheet, surface: { type: 'revolution', origin, axis, profile }, isFlipped: true };
}

/** u runs along the profile and v along `shift`, both from 0 to 1. */
export function extrudedSheet(profile: Track, shift: Vec3): Sheet {
  if (!(length(shift) > 0)) throw new PatchloomError('bad-geometry', 'it is moved by nothing');
  const [from, to] = trackRange(profile);
  const point = (u: number, v: number): Vec3 => addScaled(pointAtShare(profile, u), shift, v);
  const sheet = {
    domain: [[0, 1] as const, [0, 1] as const],
    point,
    breaks: [trackBreaks(profile).map((t) => (t - from) / (to - from)), []],
    isoline(along: number, at: number, [a, b]: Range) {
      if (along === 1) return lineTrack(point(at, a), point(at, b));
      const stretch = stretchOf(profile, [from + a * (to - from), from + b * (to - from)]);
      return stretch && mapTrack([...IDENTITY.slice(0, 9), ...scale(shift, at)], stretch);
    },
  };
  const [start, direction] = [trackStart(profile), unit(shift)];
  if (isStraight(profile)) {
    const chord = sub(trackEnd(profile), start);
    return sheetOnFrame({ ...sheet, surface: { type: 'plane', frame: frameAbout(start, cross(chord, shift), chord) } });
  }
  const circle = circleOf(profile);
  if (!circle || length(cross(circle.normal, direction)) > EXACT)
    return { ...sheet, surface: { type: 'extrusion', direction, profile }, isFlipped: false };
  const frame = frameAbout(circle.centre, direction, sub(start, circle.centre));
  return sheetOnFrame({ ...sheet, surface: { type: 'cylinder', frame, radius: circle.radius } });
}
