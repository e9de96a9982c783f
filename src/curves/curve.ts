import { checkRange, checkWhole, PatchloomError } from '../errors.js';
import { elevate, MAX_DEGREE } from '../math/bernstein.js';
import { addScaled, clamp, cross, distance, dot, length, pointAt, scale, unit, ZERO, type Vec3 } from '../math/vec3.js';
import {
  checkCurve,
  curveSpline,
  homogeneous,
  knotsOfBreaks,
  project,
  recutSpline,
  splineDerivative,
  splineValue,
  type NurbsCurve,
  type Spline,
} from './spline.js';
import { spansThrough } from './through.js';

/** A NURBS curve as plain data. Its parameter runs from 0 to 1, whatever its knots. */
export interface Curve {
  points: readonly (readonly number[])[];
  /** Default: that of one Bézier span through all the points. */
  degree?: number;
  /** Default: evenly spaced, and clamped at the ends. */
  knots?: readonly number[];
  weights?: readonly number[];
}

export interface CurveSample {
  position: Vec3;
  /** Of unit length. */
  tangent: Vec3;
  curvature: number;
  /** 0 where the curvature is. */
  torsion: number;
}

function checkPoints(points: Curve['points']): void {
  if (points?.length >= 2 && points.every((point) => point?.length === 3 && Array.from(point).every(Number.isFinite)))
    return;
  throw new PatchloomError('bad-number', 'a curve needs 2 points or more, each of three finite numbers');
}

/** The checked curve, whose points are numbered from `first`. */
export function indexedCurve(curve: Curve, first = 0): NurbsCurve {
  checkPoints(curve?.points);
  const { points, degree = points.length - 1, weights = points.map(() => 1) } = curve;
  const even = (): number[] =>
    Array.from({ length: points.length + degree + 1 }, (_, i) => clamp(i - degree, 0, points.length - degree));
  checkWhole('the degree', degree, 1, Math.min(MAX_DEGREE, points.length - 1));
  const knots = curve.knots ?? even();
  if (weights.length !== points.length || ![...knots, ...weights].every(Number.isFinite)) {
    throw new PatchloomError('bad-number', 'a curve needs finite knots, and a finite weight for each point');
  }
  const indexed: NurbsCurve = {
    degree,
    knots,
    range: [-Infinity, Infinity],
    points: points.map((_, i) => first + i),
    weights,
  };
  checkCurve(indexed);
  return indexed;
}

const splineOf = (curve: Curve): Spline => curveSpline(indexedCurve(curve), curve.points.flat(), ZERO);

function curveOf({ breaks, spans }: Spline): Required<Curve> {
  const degree = spans[0].length - 1;
  const values = spans.flatMap((span, s) => span.slice(s > 0 ? 1 : 0));
  const knots = knotsOfBreaks(breaks, degree);
  return { degree, knots, points: values.map(project), weights: values.map((value) => value[3]) };
}

/** Span i runs from `i / n` to `(i + 1) / n`. */
export function splineThrough(points: readonly Vec3[], power?: number): Spline {
  const repeated = points.findIndex((point, i) => i > 0 && distance(point, points[i - 1]) === 0);
  if (repeated >= 0)
    throw new PatchloomError('bad-geometry', `point ${repeated + 1} of the curve repeats the one before`);
  const spans = spansThrough(points, power).map((span) => span.map((point) => homogeneous(point, 1)));
  return { breaks: points.map((_, i) => i / spans.length), spans };
}

/**
 * The G2 cubic spline through some points (Hosaka and Kimura). It is closed if the last point repeats the first.
 * `knotPower` is 0.5 for centripetal spacing, the default, or 1 for chordal.
 *
 * @example
 * const arch = curveThrough([[0, 0, 0], [1, 1, 0], [2, 0, 0]]);
 */
export function curveThrough(
  points: Curve['points'],
  { knotPower = 0.5 }: { knotPower?: number } = {},
): Required<Curve> {
  checkPoints(points);
  checkRange('knotPower', knotPower, 0, 1);
  return curveOf(
    splineThrough(
      points.map((point) => pointAt(point, 0)),
      knotPower,
    ),
  );
}

/**
 * The parts of a curve before and after `t`.
 *
 * @example
 * const [first, second] = splitCurve(arch, 0.5);
 */
export function splitCurve(curve: Curve, t: number): [Required<Curve>, Required<Curve>] {
  checkRange('t', t, 1e-6, 1 - 1e-6);
  const spline = splineOf(curve);
  return [curveOf(recutSpline(spline, [0, t])), curveOf(recutSpline(spline, [t, 1]))];
}

/**
 * The same curve with a higher degree.
 *
 * @example
 * const quintic = raiseDegree(arch, 5);
 */
export function raiseDegree(curve: Curve, degree: number): Required<Curve> {
  const { breaks, spans } = splineOf(curve);
  checkWhole('the degree', degree, spans[0].length - 1, MAX_DEGREE);
  return curveOf({ breaks, spans: spans.map((span) => elevate(span, degree)) });
}

/**
 * A curve's point, direction, curvature and torsion at `t`.
 *
 * @example
 * const { curvature, torsion } = sampleCurve(arch, 0.25);
 */
export function sampleCurve(curve: Curve, t: number): CurveSample {
  checkRange('t', t, 0, 1);
  const { breaks, spans } = splineOf(curve);
  let spline: Spline = { breaks, spans: spans.map((span) => elevate(span, 4)) };
  const [terms, weights]: [Vec3[], number[]] = [[], []];
  // Leibniz's rule for w C, solved for each derivative of C in turn.
  for (const binomials of [[], [1], [1, 2], [1, 3, 3]]) {
    const value = splineValue(spline, t);
    const order = weights.push(value[3]) - 1;
    terms.push(
      scale(
        binomials.reduce((rest, count, k) => addScaled(rest, terms[k], -count * weights[order - k]), pointAt(value, 0)),
        1 / weights[0],
      ),
    );
    spline = splineDerivative(spline);
  }
  const [position, first, second, third] = terms;
  const binormal = cross(first, second);
  const isStraight = !(length(binormal) > 1e-12 * dot(first, first));
  const [curvature, torsion] = isStraight
    ? [0, 0]
    : [length(binormal) / length(first) ** 3, dot(binormal, third) / dot(binormal, binormal)];
  return { position, tangent: unit(first, unit(second, unit(third))), curvature, torsion };
}
