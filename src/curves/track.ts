// The curves of CAD files: runs of rational Bézier and elliptic arcs.
import { smallArray } from '../math/slab.js';
import { PatchloomError } from '../errors.js';
import { mapPoint, mapVector, type Affine } from '../math/affine.js';
import { knotSpans } from '../math/bspline.js';
import { restrictInPlace, spanInPlace } from '../math/flat-bezier.js';
import { addScaled, distance, dot, scale, sub, type Vec3 } from '../math/vec3.js';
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

/** The net of one segment or one conic: (w x, w y, w z, w) for the ends and any point between them. */
function netOf(start: Vec3, end: Vec3, middle?: Vec3, weight = 1): Float64Array {
  const net = smallArray(middle ? 12 : 8);
  const last = net.length - 4;
  for (let k = 0; k < 3; k++) {
    net[k] = start[k];
    if (middle) net[4 + k] = middle[k];
    net[last + k] = end[k];
  }
  net[7] = weight;
  net[3] = net[last + 3] = 1;
  return net;
}

export const lineTrack = (start: Vec3, end: Vec3, from = 0, to = 1): Track => [{ from, to, net: netOf(start, end) }];

// Arcs that are made by spreading others have other shapes to the engine, which slows every function of a track.
const ellipticArc = (from: number, to: number, centre: Vec3, x: Vec3, y: Vec3, start: number, end: number): Arc => ({
  from,
  to,
  centre,
  x,
  y,
  angles: [start, end],
});

/** The same arc with other parameters. */
const arcOver = (arc: Arc, from: number, to: number): Arc =>
  'net' in arc
    ? { from, to, net: arc.net }
    : ellipticArc(from, to, arc.centre, arc.x, arc.y, arc.angles[0], arc.angles[1]);

/** Its parameter is the angle. `from` must be below `to`. */
export const ellipseTrack = (centre: Vec3, x: Vec3, y: Vec3, from: number, to: number): Track => [
  ellipticArc(from, to, centre, x, y, from, to),
];

/** A checked NURBS curve with packed xyz. Its parameter is that of its knots. */
export function nurbsTrack(
  given: number,
  knots: readonly number[],
  xyz: ArrayLike<number>,
  weights: readonly number[] = new Array<number>(xyz.length / 3).fill(1),
  range: readonly [number, number] = [-Infinity, Infinity],
): Track {
  if (3 * weights.length !== xyz.length)
    throw new PatchloomError('bad-weight', `${xyz.length / 3} points need as many weights, not ${weights.length}`);
  checkCurve({ degree: given, knots, range, points: weights, weights });
  // Readers give it as a real, which would make every index here one.
  const degree = given | 0;
  const arcs: Arc[] = [];
  for (const span of knotSpans(degree, knots, range[0], range[1])) {
    const net = smallArray(4 * degree + 4);
    for (let i = 0, point = span.index - degree; i <= degree; i++, point++) {
      for (let k = 0; k < 3; k++) net[4 * i + k] = weights[point] * xyz[3 * point + k];
      net[4 * i + 3] = weights[point];
    }
    for (let k = 0; k < 4; k++) spanInPlace(net, k, 4, degree, knots, span);
    arcs.push({ from: span.from, to: span.to, net });
  }
  return arcs;
}

const angleAt = ({ angles }: EllipticArc, share: number): number => (1 - share) * angles[0] + share * angles[1];

/** By Horner's rule for a Bernstein form. */
function bezierPoint(net: Float64Array, t: number): Vec3 {
  const count = net.length >> 2;
  let x = net[0];
  let y = net[1];
  let z = net[2];
  let w = net[3];
  for (let i = 1, factor = 1; i < count; i++) {
    factor *= (t * (count - i)) / i;
    x = x * (1 - t) + factor * net[4 * i];
    y = y * (1 - t) + factor * net[4 * i + 1];
    z = z * (1 - t) + factor * net[4 * i + 2];
    w = w * (1 - t) + factor * net[4 * i + 3];
  }
  return [x / w, y / w, z / w];
}

function ellipsePoint({ centre, x, y }: EllipticArc, angle: number): Vec3 {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return [
    centre[0] + cos * x[0] + sin * y[0],
    centre[1] + cos * x[1] + sin * y[1],
    centre[2] + cos * x[2] + sin * y[2],
  ];
}

/** The point at `share` of an arc, from 0 to 1. */
export const arcPoint = (arc: Arc, share: number): Vec3 =>
  'net' in arc ? bezierPoint(arc.net, share) : ellipsePoint(arc, angleAt(arc, share));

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

/** As `map`, whose results the engine stores in a second way, for which all that reads tracks is compiled again. */
function eachArc(track: Track, change: (arc: Arc, index: number) => Arc): Track {
  const arcs: Arc[] = [];
  for (let i = 0; i < track.length; i++) arcs.push(change(track[i], i));
  return arcs;
}

function partOfArc(arc: Arc, from: number, to: number): Arc {
  if (from === arc.from && to === arc.to) return arc;
  const [a, b] = [(from - arc.from) / (arc.to - arc.from), (to - arc.from) / (arc.to - arc.from)];
  if (!('net' in arc)) return ellipticArc(from, to, arc.centre, arc.x, arc.y, angleAt(arc, a), angleAt(arc, b));
  const net = smallArray(arc.net.length);
  net.set(arc.net);
  for (let k = 0; k < 4; k++) restrictInPlace(net, k, 4, net.length >> 2, a, b);
  return { from, to, net };
}

/** The part from `from` up to `to`, which keeps its parameters. */
export function partOfTrack(track: Track, from: number, to: number): Track {
  const margin = 1e-9 * (to - from);
  const arcs = track.slice(arcIndex(track, from + margin), arcIndex(track, to - margin) + 1);
  return eachArc(arcs, (arc, i) => partOfArc(arc, i === 0 ? from : arc.from, i === arcs.length - 1 ? to : arc.to));
}

/** The same points from end to start. Its parameter is the negative of the track's. */
export const reverseTrack = (track: Track): Track =>
  eachArc(track.toReversed(), (arc) => {
    const [from, to] = [-arc.to, -arc.from];
    if (!('net' in arc)) return ellipticArc(from, to, arc.centre, arc.x, arc.y, arc.angles[1], arc.angles[0]);
    const net = smallArray(arc.net.length);
    for (let at = 0; at < net.length; at++) net[at] = arc.net[net.length - 4 - (at & ~3) + (at & 3)];
    return { from, to, net };
  });

/** The same points, with parameters that are greater by `by`. */
export const shiftTrack = (track: Track, by: number): Track =>
  eachArc(track, (arc) => arcOver(arc, arc.from + by, arc.to + by));

/** Tracks one after the other. The first keeps its parameters, and the rest are shifted to follow. */
export function joinTracks(tracks: readonly Track[]): Track {
  let end = tracks[0][0].from;
  return eachArc(tracks.flat(), (arc) => arcOver(arc, end, (end += arc.to - arc.from)));
}

export const mapTrack = (map: Affine, track: Track): Track =>
  eachArc(track, (arc) => {
    const { from, to } = arc;
    if (!('net' in arc)) {
      const { centre, x, y, angles } = arc;
      return ellipticArc(from, to, mapPoint(map, centre), mapVector(map, x), mapVector(map, y), angles[0], angles[1]);
    }
    const given = arc.net;
    const net = smallArray(given.length);
    for (let at = 0; at < net.length; at += 4) {
      const weight = (net[at + 3] = given[at + 3]);
      for (let k = 0; k < 3; k++)
        net[at + k] =
          map[k] * given[at] + map[3 + k] * given[at + 1] + map[6 + k] * given[at + 2] + weight * map[9 + k];
    }
    return { from, to, net };
  });

const quartersOf = ({ angles }: EllipticArc): number =>
  Math.max(1, Math.ceil(Math.abs(angles[1] - angles[0]) / (Math.PI / 2) - 1e-6));

/** The same curve with each elliptic arc as rational quadratics of at most a quarter turn. Their ends keep their parameters. */
export function bezierArcs(track: Track): BezierArc[] {
  const arcs: BezierArc[] = [];
  for (const arc of track) {
    if ('net' in arc) {
      arcs.push(arc);
      continue;
    }
    const count = quartersOf(arc);
    const weight = Math.cos((arc.angles[1] - arc.angles[0]) / (2 * count));
    for (let k = 0, from = arc.from; k < count; k++) {
      const to = k + 1 === count ? arc.to : arc.from + ((arc.to - arc.from) * (k + 1)) / count;
      const middle = addScaled(arcPoint(arc, (k + 0.5) / count), arc.centre, weight - 1);
      arcs.push({ from, to, net: netOf(arcPoint(arc, k / count), arcPoint(arc, (k + 1) / count), middle, weight) });
      from = to;
    }
  }
  return arcs;
}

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

/** The track's points at some parameters. */
export function trackPoints(track: Track, steps: readonly number[]): Vec3[] {
  const points: Vec3[] = [];
  for (let i = 0; i < steps.length; i++) points.push(trackPoint(track, steps[i]));
  return points;
}

/** The parameter of the track's point that is nearest to `point`. Only a rough one, if that is further than `reach`. */
export function nearestOnTrack(track: Track, point: Vec3, reach = Infinity): number {
  const steps = trackSteps(track, 4);
  const points = trackPoints(track, steps);
  const gaps: number[] = [];
  let best = steps[0];
  let least = Infinity;
  for (let i = 0; i < steps.length; i++) {
    gaps.push(distance(points[i], point));
    if (!(gaps[i] < least)) continue;
    best = steps[i];
    least = gaps[i];
  }
  for (let i = 1; i < steps.length && least > 0; i++) {
    if (gaps[i - 1] + gaps[i] - 1.2 * distance(points[i - 1], points[i]) > 2 * Math.min(least, reach)) continue;
    const t = nearestBetween(track, point, steps[i - 1], steps[i]);
    const gap = distance(trackPoint(track, t), point);
    if (!(gap < least)) continue;
    best = t;
    least = gap;
  }
  return best;
}

/** Gauss and Newton's steps, along a short chord in place of the tangent. */
function nearestBetween(track: Track, point: Vec3, low: number, high: number): number {
  const reach = 1e-5 * (high - low);
  let t = (low + high) / 2;
  for (let round = 0; round < 30; round++) {
    const before = Math.max(low, t - reach);
    const after = Math.min(high, t + reach);
    const tangent = scale(sub(trackPoint(track, after), trackPoint(track, before)), 1 / (after - before));
    const step = dot(sub(point, trackPoint(track, t)), tangent) / dot(tangent, tangent) || 0;
    const next = Math.min(high, Math.max(low, t + step));
    if (Math.abs(next - t) <= 1e-12 * (high - low)) return next;
    t = next;
  }
  return t;
}
