// X = the Hermite lofts between opposite sides, less their common part, whose mixed derivatives are blended at each
// corner. coons-gregory.ts gives the record's layout.
import { hermite, hermiteAt, nodeWeights, NOTHING, slide, times, type Series } from '../curves/local-basis.js';
import { addProductJet } from './jets.js';
import { newJet, type Jet } from './kind.js';
import { curveSeries } from './local-jets.js';

export const CORNERS = 8;
export const cornerSize = (order: number): number => 4 * ((order + 1) ** 2 + order ** 2);
/** Makes a corner the limit along its diagonal. */
const NUDGE = 1e-30;

const rows = new Float64Array(45);
const [fields, series, gaps] = [new Float64Array(27), new Float64Array(9), newJet()];

/** Writes the series of a side's curve and of its first and second inward derivative. */
export function sideFields(order: number, record: Float64Array, side: number, t: number, out: Float64Array): void {
  const at = 4 * record[4 + side];
  const rise = hermiteAt(order, 0, 1, t);
  const interval = (lane: number): Series => slide(record[at + 4 + lane], record[at + 8 + lane], rise);
  const b = interval(2);
  const node =
    record[at] > 1
      ? nodeWeights(interval(0), interval(1), b, interval(3), true)
      : [
          [NOTHING, b, NOTHING],
          [NOTHING, NOTHING, times(b, b)],
        ];
  const skipped = record[at] < 4 ? 1 : 0;
  curveSeries(record, at + 12, record[3], 5 - 2 * skipped, t, rows);
  for (let k = 0; k < 27; k++) out[k] = k < 9 ? rows[k] : 0;
  for (let q = 1; q <= order; q++) {
    for (let lane = skipped; lane < 4 - skipped; lane++) {
      const weight = node[q - 1][lane];
      for (let k = 0, from = 9 * (lane + 1 - skipped); k < 3 && weight !== NOTHING; k++, from++) {
        out[9 * q + k] += weight[0] * rows[from];
        out[9 * q + 3 + k] += weight[1] * rows[from] + weight[0] * rows[from + 3];
        out[9 * q + 6 + k] += weight[2] * rows[from] + 2 * weight[1] * rows[from + 3] + weight[0] * rows[from + 6];
      }
    }
  }
}

/** Adds the vector's series at `along[at]`, in the parameter of `axis`, times a number's series in the other. */
function addLoft(axis: number, along: Float64Array, at: number, across: Series, out: Jet): void {
  for (let k = 0; k < 3; k++, at++) {
    out[k] += along[at] * across[0];
    out[3 + 3 * axis + k] += along[at + 3] * across[0];
    out[6 - 3 * axis + k] += along[at] * across[1];
    out[9 + 6 * axis + k] += along[at + 6] * across[0];
    out[12 + k] += along[at + 3] * across[1];
    out[15 - 6 * axis + k] += along[at] * across[2];
  }
}

/** Subtracts the series of the sum of Hermite functions `first` and up, times the vectors from `record[at]`. */
function subtractSum(
  h: Series[],
  first: number,
  record: Float64Array,
  at: number,
  out: Float64Array,
  to: number,
): void {
  for (let p = first; p < h.length; p++, at += 4) {
    const weight = h[p];
    for (let k = 0; k < 3; k++) {
      out[to + k] -= weight[0] * record[at + k];
      out[to + 3 + k] -= weight[1] * record[at + k];
      out[to + 6 + k] -= weight[2] * record[at + k];
    }
  }
}

/** The jet of a / (a + b), or of that of their squares, where a and b are the distances from a corner. */
function cornerShare(order: number, corner: number, u: number, v: number): number[] {
  const a = (corner & 1 ? 1 - u : u) + NUDGE;
  const b = (corner & 2 ? 1 - v : v) + NUDGE;
  const su = corner & 1 ? -1 : 1;
  const sv = corner & 2 ? -1 : 1;
  const r = 1 / (order === 1 ? a + b : a * a + b * b);
  const p = (order === 1 ? a : a * a) * r;
  const q = (order === 1 ? b : b * b) * r;
  if (order === 1) return [p, su * q * r, -sv * p * r, -2 * q * r * r, su * sv * (p - q) * r * r, 2 * p * r * r];
  const twist = 4 * su * sv * a * b * (p - q) * r * r;
  return [p, 2 * su * a * q * r, -2 * sv * b * p * r, 2 * q * (q - 3 * p) * r, twist, 2 * p * (3 * q - p) * r];
}

function endSeries(order: number, end: number, t: number): Series[] {
  const all: Series[] = [];
  for (let p = 0; p <= order; p++) {
    const h = hermite(order, p, (end ? 1 - t : t) + NUDGE);
    all.push(end ? [h[0], -h[1], h[2]] : h);
  }
  return all;
}

export function evaluateCoonsGregory(order: number, record: Float64Array, u: number, v: number, out: Jet): void {
  const ofU = [endSeries(order, 0, u), endSeries(order, 1, u)];
  const ofV = [endSeries(order, 0, v), endSeries(order, 1, v)];
  const terms = order + 1;
  out.fill(0);
  for (let j = 0; j < 2; j++) {
    sideFields(order, record, 2 + j, v, fields);
    for (let p = 0; p < terms; p++) addLoft(1, fields, 9 * p, ofU[j][p], out);
    sideFields(order, record, j, u, fields);
    for (let i = 0; i < 2; i++) {
      const at = CORNERS + (i + 2 * j) * cornerSize(order);
      for (let q = 0; q < terms; q++) subtractSum(ofU[i], 0, record, at + 4 * q * terms, fields, 9 * q);
      gaps.fill(0);
      for (let q = 1; q < terms; q++) {
        subtractSum(ofU[i], 1, record, at + 4 * (terms * terms + (q - 1) * order), series.fill(0), 0);
        addLoft(0, series, 0, ofV[j][q], gaps);
      }
      addProductJet(cornerShare(order, i + 2 * j, u, v), gaps, 3, out);
    }
    for (let q = 0; q < terms; q++) addLoft(0, fields, 9 * q, ofV[j][q], out);
  }
}
