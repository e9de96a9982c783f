// Surfaces with the parameters that their file gives them, in which its trimming curves are drawn.
import { interpolateTrack } from '../../curves/interpolate.js';
import { checkWeights } from '../../curves/spline.js';
import { lineTrack, mapTrack, reverseTrack, trackPoint, type Track } from '../../curves/track.js';
import { boundedSteps, trackBreaks } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import type { Affine } from '../../math/affine.js';
import { checkDegree, checkKnots } from '../../math/bspline.js';
import {
  clamp,
  cross,
  dot,
  length,
  perpendicular,
  pointAt,
  reject,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import { chartOf, normalOf, type SurfacePoint } from './chart.js';
import { knotRange, nurbsIsoline, nurbsPoint, type Range } from './nurbs-points.js';
import { reachIn } from './searched-chart.js';

export interface Sheet {
  surface: BrepSurface;
  point: SurfacePoint;
  /** The ranges of u and v, which may be endless. */
  domain: readonly Range[];
  /** Whether Su × Sv is the opposite of the surface's normal. */
  isFlipped: boolean;
  /** The exact curve along `axis` on which the other parameter is `at`, where there is one. */
  isoline?(axis: number, at: number, range: Range): Track | undefined;
  /** For a plane whose points are a map of (u, v, 0). */
  map?: Affine;
  /** The values of u and v between which it is smooth. */
  breaks?: readonly (readonly number[])[];
}

/** The frame with the given z, whose x is as near to `towards` as can be. */
export function frameAbout(origin: Vec3, axis: Vec3, towards: Vec3 = ZERO): Frame {
  const z = unit(axis);
  if (!(length(z) > 0)) throw new PatchloomError('bad-geometry', 'an axis or a normal has no direction');
  const across = reject(towards, z);
  const x = length(across) > 1e-6 * length(towards) ? unit(across) : perpendicular(z);
  return { origin, x, y: cross(z, x), z };
}

/** The parameters at `share` of the domain. */
export const within = (domain: readonly Range[], share: number): number[] =>
  domain.map(([from, to]) => (Number.isFinite(to - from) ? from + share * (to - from) : share));

/** Completes a sheet on one of the surfaces that have a frame. */
export function sheetOnFrame(sheet: Omit<Sheet, 'isFlipped'>): Sheet {
  const chart = chartOf(sheet.surface);
  let agreement = 0;
  for (const share of [0.27, 0.61]) {
    const [u, v] = within(sheet.domain, share);
    const own = normalOf(chart.point, ...chart.locate(sheet.point(u, v)), reachIn(chart.domain));
    agreement += dot(normalOf(sheet.point, u, v, reachIn(sheet.domain)), unit(own));
  }
  return { ...sheet, isFlipped: agreement < 0 };
}

function planeThrough(xyz: ArrayLike<number>): Frame | undefined {
  const origin = pointAt(xyz, 0);
  const offsets = Array.from({ length: xyz.length / 3 }, (_, i) => sub(pointAt(xyz, i), origin));
  const longest = (vectors: Vec3[]): Vec3 => vectors.reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b));
  const x = longest(offsets);
  const normal = longest(offsets.map((offset) => cross(x, offset)));
  if (!(length(normal) > 1e-12 * dot(x, x))) throw new PatchloomError('bad-geometry', 'its surface has no area');
  const frame = frameAbout(origin, normal, x);
  const most = 1e-8 * length(x);
  return offsets.every((offset) => Math.abs(dot(offset, frame.z)) <= most) ? frame : undefined;
}

/** Checks a NURBS surface. `ranges` give the part that is meant; one that holds none of the knots' range is ignored. */
export function nurbsSheet(nurbs: NurbsSurface & { weights?: number[] }, ranges: readonly Range[] = []): Sheet {
  const domain = [0, 1].map((axis): Range => {
    checkDegree(nurbs.degree[axis]);
    checkKnots(nurbs.degree[axis], nurbs.knots[axis]);
    const whole = knotRange(nurbs, axis);
    const [from, to] = (ranges[axis] ?? whole).map((t) => clamp(t, ...whole));
    return to - from > 1e-9 * (whole[1] - whole[0]) ? [from, to] : whole;
  });
  if (nurbs.weights) checkWeights(nurbs.weights);
  const surface = { type: 'nurbs' as const, ...nurbs };
  if (nurbs.weights?.every((weight, _, all) => weight === all[0])) surface.weights = undefined;
  const sheet = {
    domain,
    point: (u: number, v: number) => nurbsPoint(surface, u, v),
    isoline(axis: number, at: number, range: Range) {
      const [from, to] = knotRange(surface, axis);
      if (Math.min(range[1], to) - Math.max(range[0], from) < 1e-9 * (to - from)) return undefined;
      return nurbsIsoline(surface, axis, clamp(at, ...knotRange(surface, 1 - axis)), range);
    },
    breaks: nurbs.knots.map((knots) => Array.from(knots)),
  };
  const frame = planeThrough(nurbs.points);
  return frame
    ? sheetOnFrame({ ...sheet, surface: { type: 'plane', frame } })
    : { ...sheet, surface, isFlipped: false };
}

/** The four sides of the domain, counter-clockwise, as curves in (u, v, 0). */
export function borderOf({ domain: [[u0, u1], [v0, v1]] }: Sheet): Track[] {
  if (!Number.isFinite(u1 - u0 + v1 - v0))
    throw new PatchloomError('bad-geometry', 'its surface is endless, and it has no outer boundary');
  const corners: Vec3[] = [
    [u0, v0, 0],
    [u1, v0, 0],
    [u1, v1, 0],
    [u0, v1, 0],
  ];
  return corners.map((corner, i) => lineTrack(corner, corners[(i + 1) % 4]));
}

/** The curve in space of a curve in (u, v, 0): exact on planes and along iso-lines, otherwise within `tolerance`. */
export function liftTrack(sheet: Sheet, track: Track, tolerance: number): Track {
  if (sheet.map) return mapTrack(sheet.map, track);
  const points = boundedSteps(track, 2, 2, 64).map((t) => trackPoint(track, t));
  const reach = reachIn(sheet.domain);
  for (const axis of [0, 1]) {
    const [at, from, to] = [points[0][1 - axis], points[0][axis], points[points.length - 1][axis]];
    const range: Range = from < to ? [from, to] : [to, from];
    const isIsoline = points.every((uv) => Math.abs(uv[1 - axis] - at) <= 1e-4 * reach[1 - axis]);
    const isoline = isIsoline && range[1] - range[0] > 1e-4 * reach[axis] && sheet.isoline?.(axis, at, range);
    if (isoline) return from < to ? isoline : reverseTrack(isoline);
  }
  const curve = (t: number): Vec3 => {
    const [u, v] = trackPoint(track, t);
    return sheet.point(u, v);
  };
  return interpolateTrack(curve, trackBreaks(track), tolerance);
}
