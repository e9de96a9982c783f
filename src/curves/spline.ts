import { PatchloomError } from '../errors.js';
import { derivative, valueAt, type Polynomial } from '../math/bernstein.js';
import { checkDegree, checkKnots, knotSpans, spanPolynomial, unitBreaks } from '../math/bspline.js';
import { intervalOf } from '../math/buckets.js';
import { pointAt, sub, type Vec3 } from '../math/vec3.js';

/** A piecewise polynomial on [0, 1]. A curve's values are homogeneous: (w x, w y, w z, w). */
export interface Spline {
  breaks: readonly number[];
  spans: readonly Polynomial[];
}

/** A NURBS curve whose control points are indices into a list of points. */
export interface NurbsCurve {
  degree: number;
  knots: readonly number[];
  /** The part of the knots' range that the curve covers. */
  range: readonly [number, number];
  points: readonly number[];
  weights: readonly number[];
}

export function checkCurve({ degree, knots, range, points, weights }: NurbsCurve): void {
  checkDegree(degree);
  if (knots.length !== points.length + degree + 1) {
    const needed = points.length + degree + 1;
    throw new PatchloomError(
      'bad-knots',
      `${points.length} points of degree ${degree} need ${needed} knots, not ${knots.length}`,
    );
  }
  checkKnots(degree, knots);
  if (knotSpans(degree, knots, ...range).length === 0) {
    throw new PatchloomError('bad-knots', `the range ${range[0]} to ${range[1]} holds no part of the curve`);
  }
  checkWeights(weights);
}

export function checkWeights(weights: readonly number[]): void {
  const bad = weights.findIndex((weight) => !(weight > 0));
  if (bad >= 0)
    throw new PatchloomError('bad-weight', `weight ${bad + 1} is ${weights[bad]}; weights must be positive`);
}

export const homogeneous = (point: Vec3, w: number): number[] => [w * point[0], w * point[1], w * point[2], w];
export const project = (h: readonly number[]): Vec3 => [h[0] / h[3], h[1] / h[3], h[2] / h[3]];

/** The derivative of `project` at `h` in the direction `k`. */
export function projectDerivative(h: readonly number[], k: readonly number[]): Vec3 {
  const point = project(h);
  return [(k[0] - point[0] * k[3]) / h[3], (k[1] - point[1] * k[3]) / h[3], (k[2] - point[2] * k[3]) / h[3]];
}

/** The curve as Bézier spans, relative to `origin`. */
export function curveSpline(curve: NurbsCurve, xyz: ArrayLike<number>, origin: Vec3): Spline {
  const spans = knotSpans(curve.degree, curve.knots, ...curve.range);
  const control = (i: number): number[] => homogeneous(sub(pointAt(xyz, curve.points[i]), origin), curve.weights[i]);
  return {
    breaks: unitBreaks(spans),
    spans: spans.map((span) => spanPolynomial(curve.degree, curve.knots, span, control)),
  };
}

export function reverseSpline({ breaks, spans }: Spline): Spline {
  return { breaks: breaks.map((t) => 1 - t).reverse(), spans: spans.map((span) => span.toReversed()).reverse() };
}

/** The value at `t`. At a break, `span` chooses the side. */
export function splineValue({ breaks, spans }: Spline, t: number, span = intervalOf(breaks, t)): readonly number[] {
  return valueAt(spans[span], (t - breaks[span]) / (breaks[span + 1] - breaks[span]));
}

export function splineDerivative({ breaks, spans }: Spline): Spline {
  const overWidth = (span: Polynomial, i: number): Polynomial =>
    derivative(span).map((value) => value.map((x) => x / (breaks[i + 1] - breaks[i])));
  return { breaks, spans: spans.map(overWidth) };
}
