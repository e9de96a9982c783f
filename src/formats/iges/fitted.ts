// Entities 118 and 140: ruled and offset surfaces, which in general have no exact rational form.
import { controlsThrough, interpolateArc, nodesBetween } from '../../curves/interpolate.js';
import { arcPoint, lineTrack, mapTrack, trackPoint, trackRange, type Arc, type Track } from '../../curves/track.js';
import { pointAtShare, trackBreaks } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { IDENTITY } from '../../math/affine.js';
import { distinctValues, intervalOf } from '../../math/buckets.js';
import { addScaled, clamp, distance, dot, lerp, scale, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface } from '../../model/brep.js';
import { normalOf, type SurfacePoint } from '../../surfacing/sewing/chart.js';
import type { Range } from '../../surfacing/sewing/nurbs-points.js';
import { reachIn } from '../../surfacing/sewing/searched-chart.js';
import { nurbsSheet, within, type Sheet } from '../../surfacing/sewing/sheet.js';

/** The error of a fit, as a share of the surface's size. */
const ACCURACY = 1e-7;
const [MOST_HALVINGS, MOST_CONTROLS] = [4, 250_000];

/** The knots of Bézier pieces between `breaks`. */
export const bezierKnots = (breaks: readonly number[], degree: number): number[] =>
  breaks.flatMap((t, i) => new Array<number>(degree + Number(i === 0 || i === breaks.length - 1)).fill(t));

/** The lowest degree, and then the fewest pieces, that follow all the curves. */
function piecesFor(
  curves: ((t: number) => Vec3)[],
  breaks: number[],
  most: number,
): { degree: number; stops: number[] } {
  const fits = (from: number, to: number, degree: number): boolean =>
    curves.every((curve) => interpolateArc(curve, from, to, degree).error <= most);
  const degree = [1, 2, 3].find((own) => breaks.slice(1).every((to, i) => fits(breaks[i], to, own)));
  if (degree) return { degree, stops: breaks };
  const ends = (from: number, to: number, depth: number): number[] =>
    depth === MOST_HALVINGS || fits(from, to, 5)
      ? [to]
      : [...ends(from, (from + to) / 2, depth + 1), ...ends((from + to) / 2, to, depth + 1)];
  return { degree: 5, stops: [breaks[0], ...breaks.slice(1).flatMap((to, i) => ends(breaks[i], to, 0))] };
}

/** A spline with the parameters of a surface that is smooth between its `breaks`. */
function fittedSheet(point: SurfacePoint, domain: readonly Range[], breaks: Sheet['breaks']): Sheet {
  const at = (axis: number, t: number, other: number): Vec3 => (axis === 0 ? point(t, other) : point(other, t));
  const lines = domain.map(([from, to]) => nodesBetween(from, to, 6));
  const corner = point(lines[0][0], lines[1][0]);
  const size = Math.max(...lines[0].flatMap((u) => lines[1].map((v) => distance(point(u, v), corner))));
  if (!Number.isFinite(size)) throw new PatchloomError('bad-geometry', 'it has points that are not finite');
  const pieces = domain.map(([from, to], axis) => {
    const inner = (breaks?.[axis] ?? []).filter((t) => t > from && t < to);
    const curves = lines[1 - axis].map((other) => (t: number) => at(axis, t, other));
    return piecesFor(curves, distinctValues([from, ...inner, to], 1e-7 * (to - from)), ACCURACY * size);
  });
  const [us, vs] = pieces.map(({ degree, stops }) => [
    stops[0],
    ...stops.slice(1).flatMap((to, i) => nodesBetween(stops[i], to, degree).slice(1)),
  ]);
  if (us.length * vs.length > MOST_CONTROLS) throw new PatchloomError('limit', 'it is too detailed to be fitted');
  const controls = (values: Vec3[], { degree, stops }: (typeof pieces)[number]): Vec3[] =>
    stops.slice(1).flatMap((_, i) => controlsThrough(values.slice(i * degree, (i + 1) * degree + 1)).slice(i && 1));
  const rows = vs.map((v) =>
    controls(
      us.map((u) => point(u, v)),
      pieces[0],
    ),
  );
  const columns = us.map((_, i) =>
    controls(
      rows.map((row) => row[i]),
      pieces[1],
    ),
  );
  return nurbsSheet({
    degree: pieces.map(({ degree }) => degree),
    knots: pieces.map(({ degree, stops }) => bezierKnots(stops, degree)),
    points: vs.flatMap((_, j) => columns.flatMap((column) => column[j])),
  });
}

/** A curve from 0 to 1. */
interface Rail {
  point(share: number): Vec3;
  breaks: number[];
}

function railByParameter(track: Track): Rail {
  const [from, to] = trackRange(track);
  return {
    point: (share) => pointAtShare(track, share),
    breaks: trackBreaks(track).map((t) => (t - from) / (to - from)),
  };
}

/** The length of an arc up to `end`, from polylines of 8, 16 and 32 sides by Romberg's rule. */
function lengthUpTo(arc: Arc, end: number): number {
  const points = Array.from({ length: 33 }, (_, k) => arcPoint(arc, (end * k) / 32));
  const [fine, middle, coarse] = [1, 2, 4].map((stride) =>
    points.reduce(
      (total, point, k) => (k > 0 && k % stride === 0 ? total + distance(point, points[k - stride]) : total),
      0,
    ),
  );
  return (64 * fine - 20 * middle + coarse) / 45;
}

function railByLength(track: Track): Rail {
  const sums = [0];
  for (const arc of track) sums.push(sums[sums.length - 1] + lengthUpTo(arc, 1));
  const total = sums[track.length];
  const known = new Map<number, Vec3>();
  const find = (share: number): Vec3 => {
    const i = intervalOf(sums, share * total);
    const [arc, wanted] = [track[i], share * total - sums[i]];
    let t = clamp(wanted / (sums[i + 1] - sums[i]) || 0);
    for (let round = 0; round < 20; round++) {
      const excess = lengthUpTo(arc, t) - wanted;
      if (Math.abs(excess) < 1e-11 * total) break;
      t = clamp(t - clamp((2e-5 * excess) / distance(arcPoint(arc, t - 1e-5), arcPoint(arc, t + 1e-5)), -0.25, 0.25));
    }
    return trackPoint(track, arc.from + t * (arc.to - arc.from));
  };
  return {
    point: (share) => known.get(share) ?? known.set(share, find(share)).get(share)!,
    breaks: sums.map((sum) => sum / total),
  };
}

/** Joins points at equal shares of the rails' lengths, or of their parameters. A rail may be one point. */
export function ruledSheet(tracks: (Track | Vec3)[], isByLength: boolean): Sheet {
  const [a, b] = tracks.map((track) =>
    typeof track[0] === 'number'
      ? railByParameter(lineTrack(track as Vec3, track as Vec3))
      : (isByLength ? railByLength : railByParameter)(track as Track),
  );
  const point: SurfacePoint = (u, v) => lerp(a.point(u), b.point(u), v);
  return fittedSheet(
    point,
    [
      [0, 1],
      [0, 1],
    ],
    [[...a.breaks, ...b.breaks], []],
  );
}

/** A surface with a frame, moved along its own normal. */
function offsetSurface(surface: BrepSurface, by: number): BrepSurface | undefined {
  if (surface.type === 'plane')
    return { ...surface, frame: { ...surface.frame, origin: addScaled(surface.frame.origin, surface.frame.z, by) } };
  if (surface.type === 'torus')
    return surface.minor + by > 0 && surface.minor + by < surface.major
      ? { ...surface, minor: surface.minor + by }
      : undefined;
  if (!('radius' in surface)) return undefined;
  const radius = surface.radius + (surface.type === 'cone' ? by / Math.cos(surface.angle) : by);
  return radius > 0 ? { ...surface, radius } : undefined;
}

/** `indicator` shows the side on which the distance is positive, at the middle of the domain. */
export function offsetSheet(base: Sheet, indicator: Vec3, given: number): Sheet {
  const { domain, isFlipped } = base;
  const reach = reachIn(domain).map((step) => step / 10);
  // Just inside the border, since a pole has no normal.
  const inside = (t: number, axis: number): number =>
    clamp(t, domain[axis][0] + reach[axis] / 10, domain[axis][1] - reach[axis] / 10);
  const normal: SurfacePoint = (u, v) => unit(normalOf(base.point, inside(u, 0), inside(v, 1), reach));
  const [u, v] = within(domain, 0.5);
  const by = dot(normal(u, v), indicator) < 0 ? -given : given;
  const point: SurfacePoint = (u, v) => addScaled(base.point(u, v), normal(u, v), by);
  const surface = offsetSurface(base.surface, isFlipped ? -by : by);
  if (surface?.type === 'plane') {
    const shift = [...IDENTITY.slice(0, 9), ...scale(surface.frame.z, isFlipped ? -by : by)];
    const isoline: Sheet['isoline'] = (...line) => {
      const track = base.isoline?.(...line);
      return track && mapTrack(shift, track);
    };
    return { surface, point, domain, isFlipped, isoline };
  }
  if (surface) return { surface, point, domain, isFlipped, breaks: base.breaks };
  if (domain.flat().every(Number.isFinite)) return fittedSheet(point, domain, base.breaks);
  throw new PatchloomError('bad-geometry', 'the offset turns its surface inside out');
}
