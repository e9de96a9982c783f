import { PatchloomError } from '../errors.js';
import { derivative, restrictionMatrix, valueAt, type Polynomial } from '../math/bernstein.js';
import { checkDegree, checkKnots, knotSpans, spanPolynomial, unitBreaks } from '../math/bspline.js';
import { distinctValues, intervalOf } from '../math/buckets.js';
import { distance, pointAt, scale, sub, type Vec3 } from '../math/vec3.js';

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

/** Below this, quotients of weights overflow. */
const LEAST_WEIGHT = 1e-15;

export function checkWeights(weights: readonly number[]): void {
  const bad = weights.findIndex((weight) => !(weight >= LEAST_WEIGHT));
  if (bad < 0) return;
  const rule = weights[bad] > 0 ? `at least ${LEAST_WEIGHT}` : 'positive';
  throw new PatchloomError('bad-weight', `weight ${bad + 1} is ${weights[bad]}; weights must be ${rule}`);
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

export function restrictPolynomial(polynomial: Polynomial, from: number, to: number): Polynomial {
  const count = polynomial.length;
  const weights = new Float64Array(count * count);
  restrictionMatrix(count - 1, from, to, weights);
  return polynomial.map((value, i) =>
    value.map((_, k) => polynomial.reduce((total, term, j) => total + weights[i * count + j] * term[k], 0)),
  );
}

/** The same spline, with its spans cut at `stops`, which rise. It runs from the first of them to the last, scaled to [0, 1]. */
export function recutSpline({ breaks, spans }: Spline, stops: readonly number[]): Spline {
  const [first, last] = [stops[0], stops[stops.length - 1]];
  const all = distinctValues([...stops, ...breaks.filter((t) => t > first && t < last)], 1e-9);
  const part = (to: number, i: number): Polynomial => {
    const s = intervalOf(breaks, (all[i] + to) / 2);
    const [from, end] = [all[i], to].map((t) => (t - breaks[s]) / (breaks[s + 1] - breaks[s]));
    return from === 0 && end === 1 ? spans[s] : restrictPolynomial(spans[s], from, end);
  };
  return { breaks: all.map((t) => (t - first) / (last - first)), spans: all.slice(1).map(part) };
}

export const curvePoint = (curve: Spline, t: number): Vec3 => project(splineValue(curve, t));

/** A curve's derivative at `t`. At a break, `span` chooses the side. */
export function curveTangent({ breaks, spans }: Spline, t: number, span = intervalOf(breaks, t)): Vec3 {
  const width = breaks[span + 1] - breaks[span];
  const local = (t - breaks[span]) / width;
  return scale(projectDerivative(valueAt(spans[span], local), valueAt(derivative(spans[span]), local)), 1 / width);
}

/** Parameters that cut every span into equal steps. */
export const stepsOf = ({ breaks }: Pick<Spline, 'breaks'>, perSpan: number): number[] => [
  ...breaks
    .slice(1)
    .flatMap((end, s) => Array.from({ length: perSpan }, (_, k) => breaks[s] + ((end - breaks[s]) * k) / perSpan)),
  1,
];

/** Enough points to show a curve's shape: at its breaks, and at least eight steps in all. */
export const outlineOf = (curve: Spline): Vec3[] =>
  stepsOf(curve, Math.ceil(8 / curve.spans.length)).map((t) => curvePoint(curve, t));

/** Whether all of a curve's weights are 1, to rounding. */
export const isPolynomial = ({ spans }: Spline): boolean =>
  spans.every((span) => span.every((value) => Math.abs(value[3] - 1) <= 1e-14));

/** The knots of Bézier spans that follow each other. */
export const knotsOfBreaks = (breaks: readonly number[], degree: number): number[] => [
  0,
  ...breaks.flatMap((t) => new Array<number>(degree).fill(t)),
  1,
];

export const polylineLength = (points: readonly Vec3[]): number =>
  points.reduce((total, point, i) => total + distance(point, points[i - 1] ?? point), 0);
