// A record holds, in groups of four numbers:
//   the origin, and the orders as m + 16 n;
//   the number of terms in u and in v, then how many of them matter in f32;
//   the net relative to the origin, v varying fastest, padded with zeros to a square of `side` points;
//   the terms of the B-splines in u, `side` numbers each, and then those in v.
import generalizedWgsl from '../../shaders/patches/generalized.wgsl?raw';
import type { BasisSpan } from '../curves/generalized/basis.js';
import { MOST_ORDER } from '../curves/generalized/space.js';
import type { Jet, SpanProgram } from './kind.js';
import { sampledProgram } from './sampled-bound.js';

/** One direction's part of a record, which a whole row of spans shares. */
interface SeriesTable {
  points: number[];
  terms: Float64Array;
  countInF32: number;
}

export const sideFor = (orders: number[]): number => 4 * Math.ceil(Math.max(...orders) / 4);

/** The group of four numbers that holds point (i, j) of the net. */
export const netSlot = (side: number, i: number, j: number): number => 2 + side * i + j;

/** Which of a span's points in one direction is its origin. */
export const middleOf = (points: number[]): number => points[points.length >> 1];

export function seriesTable({ points, series }: BasisSpan, side: number): SeriesTable {
  // Term n adds up to n² times itself to the second derivative.
  const effects = series[0].map((_, n) => n * n * Math.max(...series.map((own) => Math.abs(own[n]))));
  const most = Math.max(...effects);
  const countFor = (precision: number): number => {
    let count = effects.length;
    while (count > 1 && effects[count - 1] <= precision * most) count--;
    return count;
  };
  const terms = new Float64Array(side * countFor(1e-17)).map(
    (_, at) => series[at % side]?.[Math.floor(at / side)] ?? 0,
  );
  return { points, terms, countInF32: countFor(1e-7) };
}

export function generalizedRecord(
  points: Float64Array,
  columns: number,
  u: SeriesTable,
  v: SeriesTable,
  side: number,
): Float64Array {
  const seriesAt = 4 * netSlot(side, side, 0);
  const record = new Float64Array(seriesAt + u.terms.length + v.terms.length);
  const origin = 3 * (middleOf(v.points) * columns + middleOf(u.points));
  record.set(points.subarray(origin, origin + 3));
  record[3] = u.points.length + 16 * v.points.length;
  record.set([u.terms.length / side, v.terms.length / side, u.countInF32, v.countInF32], 4);
  u.points.forEach((column, i) =>
    v.points.forEach((row, j) => {
      for (let k = 0; k < 3; k++)
        record[4 * netSlot(side, i, j) + k] = points[3 * (row * columns + column) + k] - record[k];
    }),
  );
  record.set(u.terms, seriesAt);
  record.set(v.terms, seriesAt + u.terms.length);
  return record;
}

const [alongU, alongV] = [new Float64Array(3 * MOST_ORDER), new Float64Array(3 * MOST_ORDER)];

/** Writes each B-spline and its two derivatives to `out`, by Horner's rule. */
function seriesJets(
  record: Float64Array,
  at: number,
  side: number,
  order: number,
  terms: number,
  x: number,
  out: Float64Array,
): void {
  const t = 2 * x - 1;
  for (let i = 0; i < order; i++) {
    let value = 0;
    let slope = 0;
    let bend = 0;
    for (let from = at + side * (terms - 1) + i; from >= at; from -= side) {
      bend = bend * t + slope;
      slope = slope * t + value;
      value = value * t + record[from];
    }
    out[3 * i] = value;
    out[3 * i + 1] = 2 * slope;
    out[3 * i + 2] = 8 * bend;
  }
}

function evaluate(side: number, record: Float64Array, u: number, v: number, out: Jet): void {
  const m = record[3] & 15;
  const n = record[3] >> 4;
  const seriesAt = 4 * netSlot(side, side, 0);
  seriesJets(record, seriesAt, side, m, record[4], u, alongU);
  seriesJets(record, seriesAt + side * record[4], side, n, record[5], v, alongV);
  out.fill(0);
  for (let i = 0; i < m; i++) {
    for (let k = 0; k < 3; k++) {
      let s = 0;
      let sv = 0;
      let svv = 0;
      for (let j = 0, from = 4 * netSlot(side, i, 0) + k; j < n; j++, from += 4) {
        s += alongV[3 * j] * record[from];
        sv += alongV[3 * j + 1] * record[from];
        svv += alongV[3 * j + 2] * record[from];
      }
      out[k] += alongU[3 * i] * s;
      out[3 + k] += alongU[3 * i + 1] * s;
      out[6 + k] += alongU[3 * i] * sv;
      out[9 + k] += alongU[3 * i + 2] * s;
      out[12 + k] += alongU[3 * i + 1] * sv;
      out[15 + k] += alongU[3 * i] * svv;
    }
  }
}

const programs: SpanProgram[] = [];

export const generalizedProgram = (side: number): SpanProgram =>
  (programs[side] ??= sampledProgram(
    `generalized ${side}`,
    `const GROUPS = ${side / 4}u;\n${generalizedWgsl}`,
    (record, u, v, out) => evaluate(side, record, u, v, out),
  ));
