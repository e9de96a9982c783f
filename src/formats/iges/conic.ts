// Entity 104: A x² + B x y + C y² + D x + E y + F = 0, between two points.
import { ellipseTrack, type BezierArc, type Track } from '../../curves/track.js';
import { polynomialArc } from '../../curves/interpolate.js';
import { PatchloomError } from '../../errors.js';
import { addScaled, combine, distance, dot, negate, scale, sub, type Vec3 } from '../../math/vec3.js';
import { TURN } from '../../surfacing/sewing/chart.js';
import type { Parameters } from './parameters.js';

/** The counter-clockwise arc of centre + x cos t + y sin t. Ends that meet make it whole. */
export function arcBetween(centre: Vec3, x: Vec3, y: Vec3, start: Vec3, end: Vec3): Track {
  const [first, last] = [start, end].map((point) => {
    const offset = sub(point, centre);
    return Math.atan2(dot(offset, y) / dot(y, y), dot(offset, x) / dot(x, x)) || 0;
  });
  const from = first < -1e-9 ? first + TURN : first;
  const sweep = (last - first + 2 * TURN) % TURN;
  const isWhole = sweep < 1e-9 || distance(start, end) < 1e-9 * distance(start, centre);
  return ellipseTrack(centre, x, y, from, from + (isWhole ? TURN : sweep));
}

export function conicTrack(parameters: Parameters, form: number): Track {
  const [A, B, C, D, E, F, z, x1, y1, x2, y2] = parameters.reals(1, 11);
  const [start, end]: Vec3[] = [
    [x1, y1, z],
    [x2, y2, z],
  ];
  // The standard asks for axes along x and y, but older files turn and move them.
  const tilt = B === 0 ? 0 : Math.atan(B / (A - C)) / 2;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  const axes: Vec3[] = [
    [cos, sin, 0],
    [-sin, cos, 0],
  ];
  const square = axes.map(([x, y]) => A * x * x + B * x * y + C * y * y);
  const linear = axes.map(([x, y]) => D * x + E * y);
  const major = Math.abs(square[0]) >= Math.abs(square[1]) ? 0 : 1;
  if (square[major] === 0) throw new PatchloomError('bad-geometry', 'the conic is a line');

  if (Math.abs(square[1 - major]) <= (form === 3 ? 1e-6 : 1e-14) * Math.abs(square[major])) {
    const [from, to] = [dot(start, axes[major]), dot(end, axes[major])];
    const slope = -(2 * square[major] * from + linear[major]) / linear[1 - major];
    if (!Number.isFinite(slope) || from === to) throw new PatchloomError('bad-geometry', 'the parabola is degenerate');
    const middle = addScaled(start, addScaled(axes[major], axes[1 - major], slope), (to - from) / 2);
    return [polynomialArc([start, middle, end], from < to ? from : -from, from < to ? to : -to)];
  }

  const [u, v] = [0, 1].map((k) => -linear[k] / (2 * square[k]));
  const centre = addScaled(combine(axes[0], u, axes[1], v), [0, 0, 1], z);
  const radii = square.map((own) => (square[0] * u * u + square[1] * v * v - F) / own);
  const [x, y] = axes.map((axis, k) => scale(axis, Math.sqrt(Math.abs(radii[k]))));
  if (radii[0] > 0 && radii[1] > 0) return arcBetween(centre, x, y, start, end);
  if (!(radii[0] * radii[1] < 0)) throw new PatchloomError('bad-geometry', 'the conic has no points');
  return radii[0] > 0 ? hyperbola(centre, x, y, start, end) : hyperbola(centre, y, x, start, end);
}

/** centre + x sec t + y tan t. Exact in shape, and in pieces so short that their parameter is close to t. */
function hyperbola(centre: Vec3, axis: Vec3, across: Vec3, start: Vec3, end: Vec3): BezierArc[] {
  const x = dot(sub(start, centre), axis) < 0 ? negate(axis) : axis;
  const y = dot(sub(end, start), across) < 0 ? negate(across) : across;
  const [first, last] = [start, end].map((point) => Math.atan(dot(sub(point, centre), y) / dot(y, y)));
  if (!(first < last)) throw new PatchloomError('bad-geometry', 'the hyperbola has no length');
  const count = Math.ceil((last - first) / 0.1);
  const at = (k: number): number => first + ((last - first) * k) / count;
  const control = (t: number, weight: number, reach: number): number[] => [
    ...addScaled(combine(x, reach, y, Math.sin(t)), centre, weight),
    weight,
  ];
  return Array.from({ length: count }, (_, k) => {
    const [from, to] = [at(k), at(k + 1)];
    const middle = control(at(k + 0.5), Math.cos(at(k + 0.5)), Math.cos((to - from) / 2));
    return {
      from,
      to,
      net: Float64Array.of(...control(from, Math.cos(from), 1), ...middle, ...control(to, Math.cos(to), 1)),
    };
  });
}
