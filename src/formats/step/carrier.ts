// Whole curves, which may be endless or closed, and the parts that edges and trims take of them.
import {
  arcPoint,
  ellipseTrack,
  joinTracks,
  lineTrack,
  nearestOnTrack,
  partOfTrack,
  reverseTrack,
  trackPoint,
  trackRange,
  type Track,
} from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { addScaled, distance, dot, scale, sub, type Vec3 } from '../../math/vec3.js';

/** A curve with the parameter that ISO 10303-42 gives it. */
export interface Carrier {
  /** All of it, unless it is endless. */
  whole?: Track;
  /** Of a closed curve. Its parameter then goes on past its end. */
  period?: number;
  /** Of a line: its derivative. */
  step?: Vec3;
  /** What one unit of the file's parameter is here, where that is not 1. */
  parameterUnit?: number;
  point(t: number): Vec3;
  /** `isLast` says which end to prefer where both are at the point. */
  parameterOf(point: Vec3, isLast: boolean): number;
  /** `from` is below `to`. */
  part(from: number, to: number): Track;
}

const share = (point: Vec3, origin: Vec3, axis: Vec3): number => dot(sub(point, origin), axis) / dot(axis, axis);
const modulo = (x: number, period: number): number => x - period * Math.floor(x / period);

export const lineCarrier = (origin: Vec3, step: Vec3): Carrier => ({
  step,
  point: (t) => addScaled(origin, step, t),
  parameterOf: (point) => share(point, origin, step),
  part: (from, to) => lineTrack(addScaled(origin, step, from), addScaled(origin, step, to), from, to),
});

export const ellipseCarrier = (centre: Vec3, x: Vec3, y: Vec3, parameterUnit: number): Carrier => ({
  whole: ellipseTrack(centre, x, y, 0, 2 * Math.PI),
  period: 2 * Math.PI,
  parameterUnit,
  point: (t) => addScaled(addScaled(centre, x, Math.cos(t)), y, Math.sin(t)),
  parameterOf: (point) => Math.atan2(share(point, centre, y), share(point, centre, x)),
  part: (from, to) => ellipseTrack(centre, x, y, from, to),
});

/** apex + x t² + 2 y t */
export function parabolaCarrier(apex: Vec3, x: Vec3, y: Vec3): Carrier {
  const blossom = (s: number, t: number): Vec3 => addScaled(addScaled(apex, x, s * t), y, s + t);
  return {
    point: (t) => blossom(t, t),
    parameterOf: (point) => share(point, apex, y) / 2,
    part: (from, to) => [
      { from, to, net: Float64Array.of(...blossom(from, from), 1, ...blossom(from, to), 1, ...blossom(to, to), 1) },
    ],
  };
}

/** centre + x cosh t + y sinh t */
export function hyperbolaCarrier(centre: Vec3, x: Vec3, y: Vec3): Carrier {
  const pointAbout = (origin: Vec3, t: number): Vec3 => addScaled(addScaled(origin, x, Math.cosh(t)), y, Math.sinh(t));
  return {
    point: (t) => pointAbout(centre, t),
    parameterOf: (point) => Math.asinh(share(point, centre, y)),
    part(start, end) {
      if (Math.max(-start, end) > 50) throw new PatchloomError('bad-number', 'a hyperbola is trimmed too far out');
      // Short arcs keep the weights near 1.
      const count = Math.ceil((end - start) / 2);
      const at = (k: number): number => start + ((end - start) * k) / count;
      return Array.from({ length: count }, (_, k) => {
        const [from, to] = [at(k), at(k + 1)];
        const weight = Math.cosh((to - from) / 2);
        const middle = pointAbout(scale(centre, weight), (from + to) / 2);
        return {
          from,
          to,
          net: Float64Array.of(...pointAbout(centre, from), 1, ...middle, weight, ...pointAbout(centre, to), 1),
        };
      });
    },
  };
}

/** `spend` hears how many arcs each search goes through. */
export function trackCarrier(whole: Track, tolerance: number, spend: (arcs: number) => void): Carrier {
  const range = trackRange(whole);
  const [first, last] = range;
  const ends = [arcPoint(whole[0], 0), arcPoint(whole[whole.length - 1], 1)];
  const size = Math.max(...[0.3, 0.6, 1].map((s) => distance(ends[0], trackPoint(whole, first + s * (last - first)))));
  const near = Math.min(tolerance, 1e-4 * size);
  const period =
    distance(ends[0], ends[1]) <= Math.max(1e-4 * size, Math.min(tolerance, 0.01 * size)) ? last - first : undefined;
  const endNear = (point: Vec3, reach: number, isLast: boolean): number | undefined => {
    const gaps = ends.map((end) => distance(end, point));
    const side = Math.abs(gaps[0] - gaps[1]) <= 1e-9 * size ? Number(isLast) : Number(gaps[1] < gaps[0]);
    return gaps[side] <= reach ? range[side] : undefined;
  };
  return {
    whole,
    period,
    point: (t) => trackPoint(whole, period && (t < first || t > last) ? first + modulo(t - first, period) : t),
    parameterOf(point, isLast) {
      const end = endNear(point, near, isLast);
      if (end !== undefined) return end;
      spend(whole.length);
      const t = nearestOnTrack(whole, point);
      // A vertex that misses the curve by about as much as it misses its end belongs to that end.
      return endNear(point, 1.5 * distance(point, trackPoint(whole, t)), isLast) ?? t;
    },
    part(from, to) {
      if (period) {
        const margin = 1e-9 * period;
        const shift = period * Math.floor((from - first + margin) / period);
        [from, to] = [from - shift, to - shift];
        if (to > last + margin)
          return joinTracks([partOfTrack(whole, from, last), partOfTrack(whole, first, to - period)]);
      }
      [from, to] = [Math.max(from, first), Math.min(to, last)];
      if (!(from < to)) throw new PatchloomError('bad-geometry', 'it is trimmed to nothing');
      return partOfTrack(whole, from, to);
    },
  };
}

/** How far a closed parameter goes from `from` up to `to`. Where they meet, that is once round. */
export function sweep(from: number, to: number, period: number): number {
  const turn = modulo(to - from, period);
  return turn < 1e-9 * period || turn > (1 - 1e-9) * period ? period : turn;
}

/** From one parameter to another. `isForward` tells which way round a closed curve; on an open one there is no choice. */
export function stretchOf(carrier: Carrier, from: number, to: number, isForward: boolean): Track {
  const { period } = carrier;
  if (period ? !isForward : to < from) return reverseTrack(stretchOf(carrier, to, from, true));
  if (period) to = from + sweep(from, to, period);
  if (!(from < to && to - from < Infinity)) throw new PatchloomError('bad-geometry', 'it is trimmed to nothing');
  return carrier.part(from, to);
}

/** The part between the vertices of an edge. */
export function edgeTrack(carrier: Carrier, start: Vec3, end: Vec3, isForward: boolean): Track {
  const [from, to] = [carrier.parameterOf(start, !isForward), carrier.parameterOf(end, isForward)];
  if (from !== to || carrier.period) return stretchOf(carrier, from, to, isForward);
  const { whole } = carrier;
  // One vertex for both ends of a curve that does not quite close.
  if (whole && distance(start, end) === 0) return isForward ? whole : reverseTrack(whole);
  return lineTrack(start, end);
}
