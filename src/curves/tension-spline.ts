// The rational cubic C2 spline of Gregory and Yuen (1991), with a tension at each point and on each interval.
import { BandedMatrix } from '../math/banded-matrix.js';
import type { Polynomial } from '../math/bernstein.js';
import { addScaled, scale, sub, ZERO, type Vec3 } from '../math/vec3.js';
import { homogeneous } from './spline.js';

export const [POINT_TENSION, INTERVAL_TENSION] = [1, 2];

/** Interval i runs from point i to the next. A closed curve has as many intervals as points. */
interface TensionCurve {
  points: readonly Vec3[];
  widths: readonly number[];
  pointTensions?: readonly number[];
  /** Each must exceed the inverse of the point tensions at its ends. */
  intervalTensions?: readonly number[];
  /** The derivatives at the ends of an open curve. Without them its second derivatives there are 0. */
  ends?: readonly [Vec3, Vec3];
}

/** The derivative at each point. */
export function tensionDerivatives({ points, widths, pointTensions, intervalTensions, ends }: TensionCurve): Vec3[] {
  const n = points.length;
  const tension = (i: number): number => pointTensions?.[i] ?? POINT_TENSION;
  // In the unknowns D / tension the system is symmetric. Numbered from both ends in turn, even a ring is banded.
  const rowOf = (i: number): number => Math.min(2 * i, 2 * (n - i) - 1);
  const given = (i: number): Vec3 | undefined => (i === 0 ? ends?.[0] : i === n - 1 ? ends?.[1] : undefined);
  const [matrix, right] = [new BandedMatrix(n, 2), points.map(() => ZERO)];
  widths.forEach((width, interval) => {
    const [a, b, g] = [interval, (interval + 1) % n, intervalTensions?.[interval] ?? INTERVAL_TENSION];
    const slope = scale(sub(points[b], points[a]), 1 / width);
    for (const [own, other] of [
      [a, b],
      [b, a],
    ]) {
      const [row, column, known] = [rowOf(own), rowOf(other), given(other)];
      matrix.add(row, row, (g * tension(own)) / width);
      right[row] = addScaled(right[row], slope, (g + 1 / tension(other)) / width);
      if (known) right[row] = addScaled(right[row], known, -1 / (tension(other) * width));
      else if (column <= row && !given(own)) matrix.add(row, column, 1 / width);
    }
  });
  const solve = matrix.factor()!;
  const [x, y, z] = [0, 1, 2].map((k) => solve(Float64Array.from(right, (value) => value[k])));
  return points.map((_, i) => given(i) ?? scale([x[rowOf(i)], y[rowOf(i)], z[rowOf(i)]], tension(i)));
}

/** The rational Bézier span of each interval. */
export function tensionSpans(curve: TensionCurve): Polynomial[] {
  const { points, widths, pointTensions, intervalTensions } = curve;
  const derivatives = tensionDerivatives(curve);
  return widths.map((width, interval) => {
    const g = intervalTensions?.[interval] ?? INTERVAL_TENSION;
    const half = (i: number, reach: number): Polynomial => {
      const k = 1 / (pointTensions?.[i] ?? POINT_TENSION);
      return [
        homogeneous(points[i], k),
        homogeneous(addScaled(points[i], derivatives[i], (reach * k) / (g + k)), (g + k) / 3),
      ];
    };
    return [...half(interval, width), ...half((interval + 1) % points.length, -width).toReversed()];
  });
}
