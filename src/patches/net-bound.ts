import { MAX_DEGREE, restrictionMatrix } from '../math/bernstein.js';
import { dot, pointAt } from '../math/vec3.js';
import { DU, DV, POSITION, type Axes, type Bends, type Jet, type Rect } from './kind.js';

/** Intervals, as middles and radii, for the six terms of a homogeneous jet. */
export interface Enclosure {
  middle: Float64Array;
  radius: Float64Array;
}

const MOST = (MAX_DEGREE + 2) ** 2;
const [alongU, alongV, source, half, part, weights] = Array.from({ length: 6 }, () => new Float64Array(MOST));
const [low, high] = [new Float64Array(6), new Float64Array(6)];
const enclosure: Enclosure = { middle: new Float64Array(24), radius: new Float64Array(24) };

/** A cell narrower than this is widened, because the differences of its net would be mostly rounding. */
const NARROWEST = 1 / 64;

function widen(from: number, to: number): [number, number] {
  const start = Math.min(from, 1 - NARROWEST);
  return to > from ? [start, Math.max(to, start + NARROWEST)] : [from, to];
}

function include(term: number, value: number): void {
  if (value < low[term]) low[term] = value;
  if (value > high[term]) high[term] = value;
}

/** Sets `part` to the net, restricted to the cell, of one coordinate: the sum of `mix[k]` times number k of a point. */
function restrict(record: Float64Array, columns: number, rows: number, mix: readonly number[]): void {
  for (let i = 0, at = 4; i < columns * rows; i++, at += 4) {
    source[i] = mix[0] * record[at] + mix[1] * record[at + 1] + mix[2] * record[at + 2] + mix[3] * record[at + 3];
  }
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      let total = 0;
      for (let k = 0; k < columns; k++) total += alongU[i * columns + k] * source[j * columns + k];
      half[j * columns + i] = total;
    }
  }
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      let total = 0;
      for (let k = 0; k < rows; k++) total += alongV[j * rows + k] * half[k * columns + i];
      part[j * columns + i] = total;
    }
  }
}

/** Replaces `part` by the net, one degree higher each way, of `part` less `weights` times a linear function. */
function subtractLinear(p: number, q: number, cornerValues: readonly number[]): void {
  source.set(part.subarray(0, (p + 1) * (q + 1)));
  for (let j = 0, at = 0; j <= q + 1; j++) {
    for (let i = 0; i <= p + 1; i++, at++) {
      part[at] = 0;
      for (let corner = 0; corner < 4; corner++) {
        const share = (corner & 1 ? i : p + 1 - i) * (corner & 2 ? j : q + 1 - j);
        const from = (j - (corner >> 1)) * (p + 1) + i - (corner & 1);
        if (share > 0)
          part[at] += (share * (source[from] - weights[from] * cornerValues[corner])) / ((p + 1) * (q + 1));
      }
    }
  }
}

/** Sets coordinate `k` of the enclosure from the net in `part`. `overU` and `overV` are 1 over the cell's extents. */
function encloseCoordinate(k: number, p: number, q: number, overU: number, overV: number): void {
  const columns = p + 1;
  low.fill(Infinity);
  high.fill(-Infinity);
  for (let j = 0, at = 0; j <= q; j++) {
    for (let i = 0; i <= p; i++, at++) {
      include(0, part[at]);
      if (i > 0) include(1, part[at] - part[at - 1]);
      if (j > 0) include(2, part[at] - part[at - columns]);
      if (i > 1) include(3, part[at] - 2 * part[at - 1] + part[at - 2]);
      if (i > 0 && j > 0) include(4, part[at] - part[at - 1] - part[at - columns] + part[at - columns - 1]);
      if (j > 1) include(5, part[at] - 2 * part[at - columns] + part[at - 2 * columns]);
    }
  }
  const [du, dv] = [p * overU, q * overV];
  [1, du, dv, du * (p - 1) * overU, du * dv, dv * (q - 1) * overV].forEach((factor, term) => {
    enclosure.middle[4 * term + k] = (factor * (high[term] + low[term])) / 2;
    enclosure.radius[4 * term + k] = (factor * (high[term] - low[term])) / 2;
  });
}

/**
 * Encloses a Bézier record's jet over a cell, along `axes`: a polynomial lies in the hull of its net, and a derivative
 * in that of the net's differences. The result is reused by the next call.
 *
 * A rational record needs `middle`, its jet in the middle of the cell. That tangent plane is taken away first, which
 * changes no second derivative, and keeps the quotient rule from finding a bend along a cylinder's straight lines.
 */
export function encloseNet(
  record: Float64Array,
  p: number,
  q: number,
  cell: Rect,
  axes: Axes,
  middle?: Jet,
): Enclosure {
  const [us, vs] = [widen(cell[0], cell[2]), widen(cell[1], cell[3])];
  const [overU, overV] = [us, vs].map(([from, to]) => (to > from ? 1 / (to - from) : 0));
  restrictionMatrix(p, us[0], us[1], alongU);
  restrictionMatrix(q, vs[0], vs[1], alongV);
  if (middle) {
    restrict(record, p + 1, q + 1, [0, 0, 0, 1]);
    weights.set(part.subarray(0, (p + 1) * (q + 1)));
    encloseCoordinate(3, p, q, overU, overV);
  }
  axes.forEach((axis, k) => {
    restrict(record, p + 1, q + 1, [axis[0], axis[1], axis[2], 0]);
    if (!middle) return encloseCoordinate(k, p, q, overU, overV);
    const [value, slopeU, slopeV] = [POSITION, DU, DV].map((term) => dot(axis, pointAt(middle, term)));
    subtractLinear(
      p,
      q,
      vs.flatMap((v) =>
        us.map((u) => value + slopeU * (u - (cell[0] + cell[2]) / 2) + slopeV * (v - (cell[1] + cell[3]) / 2)),
      ),
    );
    encloseCoordinate(k, p + 1, q + 1, overU, overV);
  });
  return enclosure;
}

export function polynomialBends({ middle, radius }: Enclosure, out: Bends): void {
  for (let term = 0; term < 3; term++) {
    for (let k = 0; k < 3; k++) out[3 * term + k] = Math.abs(middle[12 + 4 * term + k]) + radius[12 + 4 * term + k];
  }
}

type Interval = readonly [middle: number, radius: number];

const times = (a: Interval, b: Interval): Interval => [
  a[0] * b[0],
  Math.abs(a[0]) * b[1] + a[1] * (Math.abs(b[0]) + b[1]),
];
const minus = (a: Interval, b: Interval): Interval => [a[0] - b[0], a[1] + b[1]];

/** The quotient rule in interval arithmetic. */
export function rationalBends({ middle, radius }: Enclosure, out: Bends): void {
  const termsOf = (k: number): Interval[] => [0, 4, 8, 12, 16, 20].map((at) => [middle[at + k], radius[at + k]]);
  const [w, wu, wv, wuu, wuv, wvv] = termsOf(3);
  const product = (w[0] - w[1]) * (w[0] + w[1]);
  const over: Interval = [w[0] / product, w[1] / product];
  for (let k = 0; k < 3; k++) {
    const [x, xu, xv, xuu, xuv, xvv] = termsOf(k);
    const s = times(x, over);
    const su = times(minus(xu, times(s, wu)), over);
    const sv = times(minus(xv, times(s, wv)), over);
    const second = (xab: Interval, wab: Interval, a: Interval, b: Interval): number => {
      const result = times(minus(minus(minus(xab, times(s, wab)), a), b), over);
      return Math.abs(result[0]) + result[1];
    };
    out[k] = second(xuu, wuu, times(su, wu), times(su, wu));
    out[3 + k] = second(xuv, wuv, times(su, wv), times(sv, wu));
    out[6 + k] = second(xvv, wvv, times(sv, wv), times(sv, wv));
  }
}
