// The curves of CAD files: runs of rational Bézier and elliptic arcs.
import { smallArray } from '../math/slab.js';
import { PatchloomError } from '../errors.js';
import { mapPoint, mapVector, type Affine } from '../math/affine.js';
import { knotSpans } from '../math/bspline.js';
import { flatValue, restrictInPlace, spanInPlace } from '../math/flat-bezier.js';
import { addScaled, distance, pointAt, scale, type Vec3 } from '../math/vec3.js';
import { checkCurve } from './spline.js';

interface Stretch {
  /** The part of the track's parameter that the arc covers. `from` is below `to`. */
  from: number;
  to: number;
}

/** `net` holds (w x, w y, w z, w) for each control point. */
export interface BezierArc extends Stretch {
  net: Float64Array;
}

/** centre + x cos a + y sin a, with the angle a running evenly from `angles[0]` to `angles[1]`, up or down. */
export interface EllipticArc extends Stretch {
  centre: Vec3;
  x: Vec3;
  y: Vec3;
  angles: readonly [number, number];
}

export type Arc = BezierArc | EllipticArc;

/** At least one arc. Each begins, in space and in parameter, where the one before ends. */
export type Track = readonly Arc[];

export const trackRange = (track: Track): [number, number] => [track[0].from, track[track.length - 1].to];

export const lineTrack = (start: Vec3, end: Vec3, from = 0, to = 1): Track => [
  { from, to, net: Float64Array.of(...start, 1, ...end, 1) },
];

/** Its parameter is the angle. `from` must be below `to`. */
export const ellipseTrack = (centre: Vec3, x: Vec3, y: Vec3, from: number, to: number): Track => [
  { from, to, centre, x, y, angles: [from, to] },
];

/** A checked NURBS curve with packed xyz. Its parameter is that of its knots. */
export function nurbsTrack(
  degree: number,
  knots: readonly number[],
  xyz: ArrayLike<number>,
  weights: readonly number[] = new Array<number>(xyz.length / 3).fill(1),
  range: readonly [number, number] = [-Infinity, Infinity],
): Track {
  if (3 * weights.length !== xyz.length)
    throw new PatchloomError('bad-weight', `${xyz.length / 3} points need as many weights, not ${weights.length}`);
  checkCurve({ degree, knots, range, points: weights, weights });
  return knotSpans(degree, knots, ...range).map((span) => {
    const net = smallArray(4 * degree + 4);
    for (let i = 0, point = span.index - degree; i <= degree; i++, point++) {
      for (let k = 0; k < 3; k++) net[4 * i + k] = weights[point] * xyz[3 * point + k];
      net[4 * i + 3] = weights[point];
    }
    for (let k = 0; k < 4; k++) spanInPlace(net, k, 4, degree, knots, span);
    return { from: span.from, to: span.to, net };
  });
}

const angleAt = ({ angles }: EllipticArc, share: number): number => (1 - share) * angles[0] + share * angles[1];

/** The point at `share` of an arc, from 0 to 1. */
export function arcPoint(arc: Arc, share: number): Vec3 {
  if ('net' in arc) {
    const { net } = arc;
    const count = net.length >> 2;
    const weight = flatValue(net, 3, 4, count, share);
    return [
      flatValue(net, 0, 4, count, share) / weight,
      flatValue(net, 1, 4, count, share) / weight,
      flatValue(net, 2, 4, count, share) / weight,
    ];
  }
  const angle = angleAt(arc, share);
  return addScaled(addScaled(arc.centre, arc.x, Math.cos(angle)), arc.y, Math.sin(angle));
}

/** Which arc holds `t`. */
export function arcIndex(track: Track, t: number): number {
  let low = 0;
  for (let high = track.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (t > track[middle].to) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function trackPoint(track: Track, t: number): Vec3 {
  const arc = track[arcIndex(track, t)];
  return arcPoint(arc, (t - arc.from) / (arc.to - arc.from));
}

function partOfArc(arc: Arc, from: number, to: number): Arc {
  if (from === arc.from && to === arc.to) return arc;
  const [a, b] = [(from - arc.from) / (arc.to - arc.from), (to - arc.from) / (arc.to - arc.from)];
  if (!('net' in arc)) return { ...arc, from, to, angles: [angleAt(arc, a), angleAt(arc, b)] };
  const net = arc.net.slice();
  for (let k = 0; k < 4; k++) restrictInPlace(net, k, 4, net.length >> 2, a, b);
  return { from, to, net };
}

/** The part from `from` up to `to`, which keeps its parameters. */
export function partOfTrack(track: Track, from: number, to: number): Track {
  const margin = 1e-9 * (to - from);
  const arcs = track.slice(arcIndex(track, from + margin), arcIndex(track, to - margin) + 1);
  return arcs.map((arc, i) => partOfArc(arc, i === 0 ? from : arc.from, i === arcs.length - 1 ? to : arc.to));
}

/** The same points from end to start. Its parameter is the negative of the track's. */
export const reverseTrack = (track: Track): Track =>
  track.toReversed().map((arc): Arc => {
    const [from, to] = [-arc.to, -arc.from];
    if (!('net' in arc)) return { ...arc, from, to, angles: [arc.angles[1], arc.angles[0]] };
    return { from, to, net: arc.net.map((_, at, net) => net[net.length - 4 - (at & ~3) + (at & 3)]) };
  });

/** Tracks one after the other. The first keeps its parameters, and the rest are shifted to follow. */
export function joinTracks(tracks: readonly Track[]): Track {
  let end = tracks[0][0].from;
  return tracks.flat().map((arc) => ({ ...arc, from: end, to: (end += arc.to - arc.from) }));
}

export const mapTrack = (map: Affine, track: Track): Track =>
  track.map((arc): Arc => {
    if (!('net' in arc))
      return { ...arc, centre: mapPoint(map, arc.centre), x: mapVector(map, arc.x), y: mapVector(map, arc.y) };
    const net = arc.net.slice();
    for (let at = 0; at < net.length; at += 4)
      net.set(addScaled(mapVector(map, [net[at], net[at + 1], net[at + 2]]), pointAt(map, 3), net[at + 3]), at);
    return { ...arc, net };
  });

const quartersOf = ({ angles }: EllipticArc): number =>
  Math.max(1, Math.ceil(Math.abs(angles[1] - angles[0]) / (Math.PI / 2) - 1e-6));

/** The same curve with each elliptic arc as rational quadratics of at most a quarter turn. Their ends keep their parameters. */
export const bezierArcs = (track: Track): BezierArc[] =>
  track.flatMap((arc) => {
    if ('net' in arc) return arc;
    const count = quartersOf(arc);
    const weight = Math.cos((arc.angles[1] - arc.angles[0]) / (2 * count));
    const at = (k: number): number => (k === count ? arc.to : arc.from + ((arc.to - arc.from) * k) / count);
    return Array.from({ length: count }, (_, k) => {
      const middle = addScaled(arcPoint(arc, (k + 0.5) / count), arc.centre, weight - 1);
      const [start, end] = [arcPoint(arc, k / count), arcPoint(arc, (k + 1) / count)];
      return { from: at(k), to: at(k + 1), net: Float64Array.of(...start, 1, ...middle, weight, ...end, 1) };
    });
  });

/** Rising parameters, both ends included, whose polyline has the curve's shape: `density` steps for each bend that an arc can have. */
export function trackSteps(track: Track, density: number): number[] {
  const steps = [track[0].from];
  for (const arc of track) {
    const bends = 'net' in arc ? arc.net.length / 4 - 2 : quartersOf(arc);
    const count = Math.max(1, Math.ceil(density * bends));
    for (let k = 1; k < count; k++) steps.push(arc.from + ((arc.to - arc.from) * k) / count);
    steps.push(arc.to);
  }
  return steps;
}

/** The parameter of the track's point that is nearest to `point`. */
export function nearestOnTrack(track: Track, point: Vec3): number {
  const steps = trackSteps(track, 4);
  const points = steps.map((t) => trackPoint(track, t));
  const gaps = points.map((own) => distance(own, point));
  let [best, least] = [steps[0], Infinity];
  const consider = (t: number, gap: number): void => {
    if (gap < least) [best, least] = [t, gap];
  };
  steps.forEach((t, i) => consider(t, gaps[i]));
  for (let i = 1; i < steps.length && least > 0; i++) {
    if (gaps[i - 1] + gaps[i] - 1.2 * distance(points[i - 1], points[i]) > 2 * least) continue;
    const t = nearestBetween(track, point, steps[i - 1], steps[i]);
    consider(t, distance(trackPoint(track, t), point));
  }
  return best;
}

/** Gauss and Newton's steps, along a short chord in place of the tangent. */
function nearestBetween(track: Track, point: Vec3, low: number, high: number): number {
  const reach = 1e-5 * (high - low);
  let t = (low + high) / 2;
  for (let round = 0; round < 30; round++) {
    const [before, after] = [Math.max(low, t - reach), Math.min(high, t + reach)];
    const [x, y, z] = scale(addScaled(trackPoint(track, after), trackPoint(track, before), -1), 1 / (after - before));
    const rest = addScaled(point, trackPoint(track, t), -1);
    const step = (rest[0] * x + rest[1] * y + rest[2] * z) / (x * x + y * y + z * z) || 0;
    const next = Math.min(high, Math.max(low, t + step));
    if (Math.abs(next - t) <= 1e-12 * (high - low)) return next;
    t = next;
  }
  return t;
}
