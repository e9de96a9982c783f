import { MAX_DEGREE, restrictionMatrix } from '../math/bernstein.js';
import type { Axes, Bends, Rect } from './kind.js';

/** Intervals, as middles and radii, for the six terms of a homogeneous jet. */
export interface Enclosure {
  middle: Float64Array;
  radius: Float64Array;
}

const MOST = (MAX_DEGREE + 1) ** 2;
const [alongU, alongV, source, half, part] = Array.from({ length: 5 }, () => new Float64Array(MOST));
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

/**
 * Encloses a Bézier record's jet over a cell, along `axes` and relative to the point `centre`: a polynomial lies in
 * the hull of its net, and a derivative in that of the net's differences. The result is reused by the next call.
 */
export function encloseNet(record: Float64Array, p: number, q: number, cell: Rect, axes: Axes, centre?: Float64Array): Enclosure {
  const [[u0, u1], [v0, v1]] = [widen(cell[0], cell[2]), widen(cell[1], cell[3])];
  const columns = p + 1;
  restrictionMatrix(p, u0, u1, alongU);
  restrictionMatrix(q, v0, v1, alongV);
  const [overU, overV] = [u1 > u0 ? 1 / (u1 - u0) : 0, v1 > v0 ? 1 / (v1 - v0) : 0];
  const [du, dv] = [p * overU, q * overV];
  const factors = [1, du, dv, du * (p - 1) * overU, du * dv, dv * (q - 1) * overV];
  for (let k = 0; k < (centre ? 4 : 3); k++) {
    const [x, y, z] = axes[k] ?? [0, 0, 0];
    const w = k === 3 ? 1 : centre ? -(x * centre[0] + y * centre[1] + z * centre[2]) : 0;
    restrict(record, columns, q + 1, [x, y, z, w]);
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
    for (let term = 0; term < 6; term++) {
      enclosure.middle[4 * term + k] = (factors[term] * (high[term] + low[term])) / 2;
      enclosure.radius[4 * term + k] = (factors[term] * (high[term] - low[term])) / 2;
    }
  }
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
