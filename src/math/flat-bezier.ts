// Bézier polynomials in flat arrays, changed in place. CAD files have too many of them for an array per point.
import type { KnotSpan } from './bspline.js';

/** Restricts the `count` coefficients that lie `stride` apart from `at` to the stretch from `from` to `to`. */
export function restrictInPlace(
  values: Float64Array | number[],
  at: number,
  stride: number,
  count: number,
  from: number,
  to: number,
): void {
  // The longer part is kept first, so that the second cut divides by at least about a half.
  const isFromStart = Math.abs(to) >= Math.abs(1 - from);
  const first = isFromStart ? at : at + (count - 1) * stride;
  const step = isFromStart ? stride : -stride;
  const far = isFromStart ? to : 1 - from;
  const near = (isFromStart ? from : 1 - to) / far;
  for (let level = 1; level < count && far !== 1; level++)
    for (let i = count - 1, k = first + i * step; i >= level; i--, k -= step)
      values[k] = (1 - far) * values[k - step] + far * values[k];
  for (let level = 1; level < count && near !== 0; level++)
    for (let i = 0, k = first; i < count - level; i++, k += step)
      values[k] = (1 - near) * values[k] + near * values[k + step];
}

/** Turns the `degree + 1` B-spline coefficients that act on a span into its Bézier coefficients, by inserting knots. */
export function spanInPlace(
  values: Float64Array,
  at: number,
  stride: number,
  degree: number,
  knots: ArrayLike<number>,
  { index, from, to }: KnotSpan,
): void {
  for (let level = 1; level <= degree; level++) {
    for (let i = 0, k = at; i <= degree - level; i++, k += stride) {
      const low = knots[index - degree + i + level];
      values[k] += ((from - low) / (knots[index + i + 1] - low)) * (values[k + stride] - values[k]);
    }
  }
  for (let level = 1; level <= degree; level++) {
    for (let i = degree, k = at + i * stride; i >= level; i--, k -= stride) {
      const high = knots[index + i + 1 - level];
      values[k] += ((high - to) / (high - from)) * (values[k - stride] - values[k]);
    }
  }
}

/** The value at `t` of the polynomial whose `count` coefficients lie `stride` apart from `at`. */
export function flatValue(values: ArrayLike<number>, at: number, stride: number, count: number, t: number): number {
  let sum = values[at];
  for (let i = 1, factor = 1; i < count; i++) {
    factor *= (t * (count - i)) / i;
    sum = sum * (1 - t) + factor * values[at + i * stride];
  }
  return sum;
}
