// The local interpolating splines of Antonelli (2015). Each segment is the Hermite polynomial on the derivatives that
// its two ends take from their neighbours. shaders/patches/local-basis.wgsl is the twin of this file.
import { addScaled, combine, scale, sub, ZERO, type Vec3 } from '../math/vec3.js';

/** D3C1P2S4, D5C2P2S4 or D4C2P3S6: its order of continuity, and how many points shape a segment. */
export interface SplineClass {
  order: number;
  stencil: number;
}

/** A function of one variable with its first and second derivative. */
export type Series = readonly [number, number, number];

export const NOTHING: Series = [0, 0, 0];
const plus = (a: Series, b: Series, k = 1): Series => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
export const times = (a: Series, b: Series, k = 1): Series => [
  k * a[0] * b[0],
  k * (a[1] * b[0] + a[0] * b[1]),
  k * (a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2]),
];

function over(a: Series, b: Series): Series {
  const value = a[0] / b[0];
  const slope = (a[1] - value * b[1]) / b[0];
  return [value, slope, (a[2] - value * b[2] - 2 * slope * b[1]) / b[0]];
}

/** The Hermite function of degree 2 order + 1 for the derivative `p` at 0, at the distance `t` from there. */
export function hermite(order: number, p: number, t: number): Series {
  const s = 1 - t;
  if (order === 1)
    return p === 0 ? [s * s * (1 + 2 * t), -6 * s * t, 12 * t - 6] : [t * s * s, s * (1 - 3 * t), 6 * t - 4];
  if (p === 0) return [s * s * s * (1 + t * (3 + 6 * t)), -30 * s * s * t * t, -60 * s * t * (s - t)];
  if (p === 1) return [t * s * s * s * (1 + 3 * t), s * s * (1 + t * (2 - 15 * t)), -12 * s * t * (3 - 5 * t)];
  return [(t * t * s * s * s) / 2, (t * s * s * (2 - 5 * t)) / 2, s * (1 + t * (10 * t - 8))];
}

/** The same for the inward derivative at end 0 or 1, as a function of `t`. */
export function hermiteAt(order: number, p: number, end: number, t: number): Series {
  const h = hermite(order, p, end ? 1 - t : t);
  return end ? [h[0], -h[1], h[2]] : h;
}

/** An interval that slides from one value to another as `step` rises from 0 to 1. */
export const slide = (from: number, to: number, step: Series): Series => [
  from + (to - from) * step[0],
  (to - from) * step[1],
  (to - from) * step[2],
];

/**
 * The first and second derivative at a point, by the parameter of the segment ahead, as weights of the offsets to
 * the two points behind and the two ahead. `z`, `a`, `b` and `c` are the intervals between the five, and 0 past an end.
 */
export function nodeWeights(z: Series, a: Series, b: Series, c: Series, isWide: boolean): Series[][] {
  const one: Series = [1, 0, 0];
  if (a[0] === 0) {
    if (c[0] === 0)
      return [
        [NOTHING, NOTHING, one, NOTHING],
        [NOTHING, NOTHING, NOTHING, NOTHING],
      ];
    // The parabola through the first three points.
    const near = over(b, c);
    const far = times(near, over(b, plus(b, c)));
    return [
      [NOTHING, NOTHING, plus(one, near), scale(far, -1)],
      [NOTHING, NOTHING, scale(near, -2), scale(far, 2)],
    ];
  }
  const span = plus(a, b);
  const ahead = over(b, span);
  const behind = times(ahead, over(b, a));
  const weights: Series[][] = [
    [NOTHING, scale(behind, -1), over(a, span), NOTHING],
    [NOTHING, scale(behind, 2), scale(ahead, 2), NOTHING],
  ];
  if (!isWide || z[0] === 0 || c[0] === 0) return weights;

  // The wide class adds multiples of the third divided differences on either side.
  const left = over(times(times(a, ahead), plus(span, b)), plus(span, z));
  const right = over(times(times(b, ahead), plus(span, a)), plus(span, c));
  const multiples = [
    [times(left, b, -1 / 3), times(right, a, -1 / 3)],
    [times(left, b, 2), times(right, b, -2)],
  ];
  return weights.map((own, p) => {
    const [back, forth] = multiples[p];
    const first = over(back, plus(z, a));
    const middle = over(plus(back, forth, -1), span);
    const last = over(forth, plus(b, c));
    const [outerBack, outerForth] = [over(first, z), over(last, c)];
    return [
      scale(outerBack, -1),
      plus(plus(own[1], outerBack), over(plus(first, middle), a)),
      plus(plus(own[2], outerForth, -1), over(plus(middle, last, -1), b)),
      outerForth,
    ];
  });
}

/** The first and second derivative of a curve that leaves a point. */
export type Handle = readonly [Vec3, Vec3];

/** The handle at the middle one of three or five points, by the parameter of the segment ahead. */
export function nodeHandle(points: readonly Vec3[], intervals: readonly number[]): Handle {
  const reach = intervals.length / 2;
  const [z, a, b, c] = [-2, -1, 0, 1].map((i): Series => [intervals[reach + i] ?? 0, 0, 0]);
  const offsets = [-2, -1, 1, 2].map((i) => sub(points[reach + i] ?? points[reach], points[reach]));
  const [first, second] = nodeWeights(z, a, b, c, reach === 2).map((weights) =>
    offsets.reduce((total, offset, i) => addScaled(total, offset, weights[i][0]), ZERO),
  );
  return [first, second];
}

/** The same curve with its parameter running `speed` times as fast. */
export const hastened = ([first, second]: Handle, speed: number): Handle => [
  scale(first, speed),
  scale(second, speed * speed),
];

/** The first `order` + 1 Bézier points of a curve that leaves `point` by a handle. */
export function leadingPoints(point: Vec3, [first, second]: Handle, order: number, degree: number): Vec3[] {
  const steps = [ZERO, scale(first, 1 / degree), combine(first, 2 / degree, second, 1 / (degree * (degree - 1)))];
  return steps.slice(0, order + 1).map((step) => addScaled(point, step, 1));
}

/** The Bézier points of the Hermite polynomial between two points. Each handle leaves its own end. */
export const hermiteCurve = (from: Vec3, leaving: Handle, to: Vec3, returning: Handle, order: number): Vec3[] => [
  ...leadingPoints(from, leaving, order, 2 * order + 1),
  ...leadingPoints(to, returning, order, 2 * order + 1).reverse(),
];

/** The Bézier points of the middle segment of four or six points. */
export function localSegment(points: readonly Vec3[], intervals: readonly number[], order: number): Vec3[] {
  const middle = points.length / 2;
  return hermiteCurve(
    points[middle - 1],
    nodeHandle(points.slice(0, -1), intervals.slice(0, -1)),
    points[middle],
    nodeHandle(points.slice(1).reverse(), intervals.slice(1).reverse()),
    order,
  );
}
