// The surface along an edge, to second order. The patches on both sides take their cross derivatives from it.
import { hastened, type Handle } from '../../curves/local-basis.js';
import { restrictPolynomial } from '../../curves/spline.js';
import { addPolynomials, derivative, elevate, timesLinear, valueAt, type Polynomial } from '../../math/bernstein.js';
import {
  add,
  addScaled,
  combine,
  cross,
  decompose,
  dot,
  pointAt,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import type { CoonsSide } from '../../patches/coons-gregory.js';
import { bendOfJet, secondForm, type Bend } from './bend.js';

/** It is curve(t) + s across(t) + s² bend(t) / 2, with the face on the left. */
export interface Ribbon {
  curve: Polynomial;
  across: Polynomial;
  bend: Polynomial;
}

export const vectorsOf = (polynomial: Polynomial): Vec3[] => polynomial.map((value) => pointAt(value, 0));
const vectorAt = (polynomial: Polynomial, t: number): Vec3 => pointAt(valueAt(polynomial, t), 0);
export const endOf = (polynomial: Polynomial, end: number): Vec3 => pointAt(polynomial.at(-end)!, 0);

/** The handle by which a curve leaves its start, or its end backwards. */
export function handleOf(curve: Polynomial, end: number): Handle {
  const degree = curve.length - 1;
  const [a, b, c] = [0, 1, 2].map((i) => pointAt(curve[end ? degree - i : i], 0));
  return [scale(sub(b, a), degree), scale(sub(sub(c, b), sub(b, a)), degree * (degree - 1))];
}

export function ribbonOf(curve: Polynomial, bends: readonly Bend[], order: number): Ribbon {
  const tangents = bends.map((_, end) => scale(handleOf(curve, end)[0], end ? -1 : 1));
  const ends = bends.map(({ normal }, end) => unit(cross(normal, tangents[end])));
  if (order === 1) return { curve, across: ends, bend: [ZERO, ZERO] };
  // A linear field would miss the twist that each vertex's curvature asks for.
  const change = sub(ends[1], ends[0]);
  const slopes = bends.map((bend, end) =>
    addScaled(change, bend.normal, secondForm(bend, tangents[end], ends[end]) - dot(change, bend.normal)),
  );
  return {
    curve,
    across: [ends[0], addScaled(ends[0], slopes[0], 1 / 3), addScaled(ends[1], slopes[1], -1 / 3), ends[1]],
    bend: bends.map((bend, end) => scale(bend.normal, secondForm(bend, ends[end], ends[end]))),
  };
}

export const partOfRibbon = ({ curve, across, bend }: Ribbon, from: number, to: number): Ribbon => ({
  curve: restrictPolynomial(curve, from, to),
  across: restrictPolynomial(across, from, to),
  bend: restrictPolynomial(bend, from, to),
});

export function middleOf({ curve, across, bend }: Ribbon): { point: Vec3; bend: Bend } {
  const tangent = derivative(curve);
  const jet = [tangent, across, derivative(tangent), derivative(across), bend].map((term) => vectorAt(term, 0.5));
  return { point: vectorAt(curve, 0.5), bend: bendOfJet(jet) };
}

/**
 * The side whose cross derivatives lie on a ribbon, and are those of the patch's neighbouring sides at its two ends.
 * `intervals` are the knot intervals of those.
 */
export function sideOnRibbon(
  { curve, across, bend }: Ribbon,
  neighbours: readonly Handle[],
  intervals: readonly number[],
  order: number,
  degree: number,
): CoonsSide {
  const lengths = intervals.map((interval) => (2 * interval) / (intervals[0] + intervals[1]));
  const targets = neighbours.map((handle, end) => hastened(handle, 1 / lengths[end]));
  const tangent = derivative(curve);
  /** The field a tangent + b across, for linear a and b, that takes two values at its ends. */
  const spanning = (values: Vec3[]): { a: [number, number]; b: [number, number]; field: Polynomial } => {
    const parts = values.map((value, end) => decompose(value, endOf(tangent, end), endOf(across, end)));
    const [a, b] = [0, 1].map((k): [number, number] => [parts[0][k], parts[1][k]]);
    // Nothing is left over, unless given curves fit no one surface. The patch must meet them even then.
    const rest = values.map((value, end) =>
      sub(value, combine(endOf(tangent, end), a[end], endOf(across, end), b[end])),
    );
    return { a, b, field: addPolynomials(timesLinear(tangent, ...a), timesLinear(across, ...b), rest) };
  };

  const { a, b, field: first } = spanning(targets.map(([value]) => value));
  let second: Polynomial = [ZERO];
  if (order === 2) {
    const forced = addPolynomials(
      timesLinear(timesLinear(derivative(tangent), ...a), ...a),
      timesLinear(timesLinear(derivative(across), ...a), 2 * b[0], 2 * b[1]),
      timesLinear(timesLinear(bend, ...b), ...b),
    );
    second = addPolynomials(forced, spanning(targets.map(([, value], end) => sub(value, endOf(forced, end)))).field);
  }
  const [own, ...offsets] = [curve, first, second].map((row) => vectorsOf(elevate(row, degree)));
  return {
    rows: [own, ...offsets.map((row) => row.map((offset, i) => add(own[i], offset)))],
    start: [lengths[0]],
    end: [lengths[1]],
  };
}
