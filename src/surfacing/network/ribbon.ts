import { isPolynomial, projectDerivative, splineDerivative, splineValue, type Spline } from '../../curves/spline.js';
import { addPolynomials, elevate, timesLinear, type Polynomial } from '../../math/bernstein.js';
import { intervalOf } from '../../math/buckets.js';
import {
  add,
  addScaled,
  cross,
  decompose,
  distance,
  length,
  lerp,
  perpendicular,
  reject,
  scale,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import type { Ribbon } from '../../patches/nbg-records.js';

/** The same curve, at the same speed, with both end weights 1. Otherwise normals near corners suffer in f32. */
export function withUnitEnds({ breaks, spans }: Spline): Spline {
  const [first, last] = [spans[0][0][3], spans.at(-1)!.at(-1)![3]];
  if (Math.abs(first - last) <= 1e-14 * first) {
    return { breaks, spans: spans.map((span) => span.map((value) => value.map((x) => x / first))) };
  }
  const factor = (t: number): number => (1 - t) / first + t / last;
  return { breaks, spans: spans.map((span, s) => timesLinear(span, factor(breaks[s]), factor(breaks[s + 1]))) };
}

/** A curve at one of its breaks: its weight, and its derivatives on arriving and on leaving. */
interface Knot {
  t: number;
  weight: number;
  slopes: (readonly number[])[];
  tangents: Vec3[];
}

export function knotsOf(curve: Spline): Knot[] {
  const slope = splineDerivative(curve);
  return curve.breaks.map((t, i) => {
    const value = splineValue(curve, t);
    const slopes = [Math.max(i - 1, 0), Math.min(i, curve.spans.length - 1)].map((span) => splineValue(slope, t, span));
    return { t, weight: value[3], slopes, tangents: slopes.map((derivative) => projectDerivative(value, derivative)) };
  });
}

/** The field a(t) across a curve, as one polynomial a span: linear, or a C1 cubic through a vector at each knot. */
export function crossField(knots: Knot[], startNormal: Vec3, endNormal: Vec3): Vec3[][] {
  const tangents = knots.map(({ tangents: [a, b] }) => unit(add(unit(a), unit(b))));
  const ends = [cross(startNormal, tangents[0]), cross(endNormal, tangents[knots.length - 1])].map((across) =>
    unit(across),
  );
  const nodes = knots.map(({ t }, i) => {
    const across = cross(lerp(startNormal, endNormal, t), tangents[i]);
    // Where the normals cancel, as they do half way round a circle, the directions across its ends are blended.
    return unit(
      length(across) > 0.3 ? across : reject(lerp(ends[0], ends[1], t), tangents[i]),
      perpendicular(tangents[i]),
    );
  });
  if (nodes.length === 2) return [nodes];
  const slopes = knots.map((_, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, knots.length - 1)];
    return scale(sub(nodes[after], nodes[before]), 1 / (knots[after].t - knots[before].t));
  });
  return nodes.slice(1).map((end, s) => {
    const third = (knots[s + 1].t - knots[s].t) / 3;
    return [nodes[s], addScaled(nodes[s], slopes[s], third), addScaled(end, slopes[s + 1], -third), end];
  });
}

/** The piecewise linear function through (t, value) pairs. `inside` picks the piece, which matters where it jumps. */
function linearBetween(
  stops: number[],
  ends: (piece: number) => [number, number],
): (t: number, inside: number) => number {
  return (t, inside) => {
    const piece = intervalOf(stops, inside);
    const [from, to] = ends(piece);
    return from + ((to - from) * (t - stops[piece])) / (stops[piece + 1] - stops[piece]);
  };
}

/**
 * The ribbon whose cross derivative is k a / w + h C', and equals the given vectors at the ends. Its tangent planes are
 * those of a and C', so a neighbour that uses -a joins it G1 (Konno and Chiyokura 1996).
 */
export function ribbonOf(
  curve: Spline,
  knots: Knot[],
  field: Vec3[][],
  startDerivative: Vec3,
  endDerivative: Vec3,
): Ribbon {
  const [k0, h0] = decompose(startDerivative, field[0][0], knots[0].tangents[1]);
  const [k1, h1] = decompose(endDerivative, field.at(-1)!.at(-1)!, knots.at(-1)!.tangents[0]);
  const stopsWhere = (jumps: (knot: Knot) => boolean): Knot[] =>
    knots.filter((knot) => knot.t % 1 === 0 || jumps(knot));

  // Where C' jumps, h must be 0, or the cross derivative would jump with it and tear the patch.
  const kinks = stopsWhere(({ tangents: [a, b] }) => distance(a, b) > 1e-9 * length(a)).map(({ t }) => t);
  const h = linearBetween(kinks, (piece) => [piece === 0 ? h0 : 0, piece === kinks.length - 2 ? h1 : 0]);
  // Subtracting g H changes no derivative, and makes the cross vector's weight 0 wherever H' jumps.
  const joints = stopsWhere(({ slopes: [a, b], weight }) => Math.abs(a[3] - b[3]) > 1e-9 * weight);
  const gAt = ({ t, slopes, weight }: Knot, side: number): number => (h(t, t) * slopes[side][3]) / weight;
  const g = linearBetween(
    joints.map(({ t }) => t),
    (piece) => [gAt(joints[piece], 1), gAt(joints[piece + 1], 0)],
  );

  const isRational = !isPolynomial(curve);
  const slope = splineDerivative(curve);
  const crossSpans = curve.spans.map((span, s) => {
    const [from, to] = [curve.breaks[s], curve.breaks[s + 1]];
    const times = (polynomial: Polynomial, factor: (t: number, inside: number) => number): Polynomial =>
      timesLinear(polynomial, factor(from, (from + to) / 2), factor(to, (from + to) / 2));
    const terms = [
      times(
        field[s].map((a) => [...a, 0]),
        (t) => k0 + t * (k1 - k0),
      ),
      times(slope.spans[s], h),
    ];
    return addPolynomials(...terms, ...(isRational ? [times(span, (t, inside) => -g(t, inside))] : []));
  });
  const spans = curve.spans.map((span) => elevate(span, crossSpans[0].length - 1));
  return { curve: { ...curve, spans }, cross: { ...curve, spans: crossSpans } };
}
