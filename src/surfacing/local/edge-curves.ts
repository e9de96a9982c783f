// The curves of a network as one polynomial for each edge, which is what a local patch takes.
import { leadingPoints, type Handle } from '../../curves/local-basis.js';
import {
  curvePoint,
  curveTangent,
  isPolynomial,
  project,
  restrictPolynomial,
  reverseSpline,
  type Spline,
} from '../../curves/spline.js';
import { bernsteinJets, elevate, valueAt, type Polynomial } from '../../math/bernstein.js';
import { intervalOf } from '../../math/buckets.js';
import { solveDense } from '../../math/dense.js';
import { GAUSS_5 } from '../../math/gauss.js';
import { range, runningTotals } from '../../math/lists.js';
import {
  addScaled,
  clamp,
  distance,
  dot,
  length,
  pointAt,
  reject,
  scale,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { handleOf, vectorsOf } from './ribbon.js';

/** It holds a cubic whose parameter is changed by a quintic. */
export const FITTED_DEGREE = 15;

/** The polynomial with a curve's handles at both ends, which meets it at ten points between. */
export function fitCurve(curve: (t: number) => Vec3, handles: readonly Handle[]): Vec3[] {
  const [head, tail] = handles.map((handle, end) => leadingPoints(curve(end), handle, 2, FITTED_DEGREE));
  const controls = [...head, ...range(FITTED_DEGREE - 5).map(() => head[0]), ...tail.reverse()];
  const basis = new Float64Array(3 * (FITTED_DEGREE + 1));
  const nodes = range(FITTED_DEGREE - 5).map((i) => (1 - Math.cos((Math.PI * (i + 2.5)) / (FITTED_DEGREE - 1))) / 2);
  const matrix = nodes.map((t) => (bernsteinJets(FITTED_DEGREE, t, basis), nodes.map((_, i) => basis[3 * i + 9])));
  const misses = nodes.map((t) => sub(curve(t), pointAt(valueAt(controls, t), 0)));
  const [x, y, z] = [0, 1, 2].map((k) =>
    solveDense(
      matrix,
      misses.map((miss) => miss[k]),
    ),
  );
  nodes.forEach((_, i) => (controls[3 + i] = addScaled(head[0], [x[i], y[i], z[i]], 1)));
  return controls;
}

/** The one polynomial that a spline is, if it is one, and never so slow at an end that a patch would pinch there. */
export function asPolynomial({ breaks, spans }: Spline): Polynomial | undefined {
  if (spans[0].length > FITTED_DEGREE + 1 || !isPolynomial({ breaks, spans })) return;
  const whole = vectorsOf(restrictPolynomial(spans[0], 0, 1 / breaks[1]));
  const size = distance(whole[0], whole.at(-1)!);
  const isPart = (span: Polynomial, s: number): boolean =>
    span.length === whole.length &&
    vectorsOf(restrictPolynomial(whole, breaks[s], breaks[s + 1])).every(
      (point, i) => distance(point, project(span[i])) <= 1e-12 * size,
    );
  const curve = elevate(whole, 3);
  const isBrisk = [0, 1].every((end) => length(handleOf(curve, end)[0]) > 0.2 * size);
  return isBrisk && spans.every(isPart) ? curve : undefined;
}

/** The handle at a spline's start, for the parameter that covers the length `total` evenly. */
function evenHandle({ spans }: Spline, total: number): Handle {
  const span = elevate(spans[0], 2);
  const degree = span.length - 1;
  const [a, b, c] = span.map(project);
  const tangent = unit(sub(b, a));
  const weights = (span[0][3] * span[2][3]) / span[1][3] ** 2;
  const bend = (weights * (degree - 1)) / degree / dot(sub(b, a), sub(b, a));
  const curvature = scale(reject(sub(c, b), tangent), bend);
  // A handle of nearly no length has a curvature without bound, over no distance.
  const isSpike = length(curvature) * total > 100;
  return [scale(tangent, total), scale(curvature, isSpike ? 0 : total * total)];
}

/** A polynomial near to some splines that follow each other, by their arc length, and how far it strays from them. */
export function fitByLength(splines: readonly Spline[]): { curve: Polynomial; error: number } {
  const lengthOf = (spline: Spline, span: number, from: number, to: number): number =>
    GAUSS_5.reduce((total, [share, weight]) => {
      const speed = length(curveTangent(spline, from + share * (to - from), span));
      return total + speed * weight * (to - from);
    }, 0);
  const pieces = splines.flatMap((spline) => {
    const { breaks, spans } = spline;
    const cuts = Math.ceil(6 / spans.length);
    return range(cuts * spans.length).map((k) => {
      const span = Math.floor(k / cuts);
      const [from, to] = [0, 1].map(
        (end) => breaks[span] + (((k % cuts) + end) / cuts) * (breaks[span + 1] - breaks[span]),
      );
      return { spline, span, from, to };
    });
  });
  const marks = runningTotals(pieces.map(({ spline, span, from, to }) => lengthOf(spline, span, from, to)));
  const total = marks[pieces.length];
  const at = (share: number): Vec3 => {
    const index = intervalOf(marks, share * total);
    const [{ spline, span, from, to }, wanted] = [pieces[index], share * total - marks[index]];
    let t = from + ((to - from) * wanted) / (marks[index + 1] - marks[index]);
    for (let step = 0, miss = Infinity; step < 6 && share % 1 > 0 && Math.abs(miss) > 1e-7 * total; step++) {
      miss = wanted - lengthOf(spline, span, from, t);
      t = clamp(t + (miss / length(curveTangent(spline, t, span)) || 0), from, to);
    }
    return curvePoint(spline, share === 1 ? 1 : t);
  };
  const curve = fitCurve(at, [evenHandle(splines[0], total), evenHandle(reverseSpline(splines.at(-1)!), total)]);
  const errors = range(16).map((i) => distance(at((i + 0.5) / 16), pointAt(valueAt(curve, (i + 0.5) / 16), 0)));
  return { curve, error: Math.max(...errors) };
}
