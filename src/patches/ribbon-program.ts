// A record, in groups of four numbers:
//   0  origin, n        1  the span's (a0, b0, a1, b1) in its sector        2  lift        3  L and k of the charts
// then for each side SIDE_SIZE groups: its distance at the sector's four corners; where its curve, cross derivative
// and bend begin; and six constants. A spline is its degree and count, then for each piece (from, to, 1 / width), its
// first point, and its points relative to that, so that even a very short piece keeps its tangents in f32.
import cornersWgsl from '../../shaders/patches/ribbon-corners.wgsl?raw';
import sweepsWgsl from '../../shaders/patches/ribbon-sweeps.wgsl?raw';
import ribbonWgsl from '../../shaders/patches/ribbon.wgsl?raw';
import { bernsteinJets, MAX_DEGREE } from '../math/bernstein.js';
import { addProductJet, newHomogeneousJet, projectJet, scaleJet } from './jets.js';
import { newJet, type SpanProgram } from './kind.js';
import {
  addChart,
  distanceTo,
  inverse,
  linear,
  ONE,
  plus,
  sideAt,
  times,
  wachspress,
  type Scalar,
} from './ribbon-domain.js';
import { sampledProgram } from './sampled-bound.js';

/** That of a cross derivative which leans along a rational curve of the greatest degree. */
export const MOST_RIBBON_DEGREE = 2 * MAX_DEGREE + 16;
const [CURVE, CROSS, BEND] = [0, 1, 2];
/** Nearer to a corner, rounding would swamp the derivatives of the sweeps' weights. */
const CORNER_REACH = 1e-6;

const basis = new Float64Array(3 * MOST_RIBBON_DEGREE + 3);
const sums = new Float64Array(12);
const [chart, total] = [newJet(), newHomogeneousJet()];
const [c, t, w, cBefore, tBefore, cAfter] = Array.from({ length: 6 }, () => new Float64Array(9));

/** Writes the value and two derivatives of one of a side's splines. */
export function splineJet(record: Float64Array, side: number, which: number, s: number, out: Float64Array): void {
  const start = 4 * record[sideAt(side) + 4 + which];
  const degree = record[start];
  const stride = 4 * degree + 12;
  let low = 0;
  for (let high = record[start + 1] - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (s > record[start + 5 + middle * stride]) low = middle + 1;
    else high = middle;
  }
  const at = start + 4 + low * stride;
  const rate = record[at + 2];
  bernsteinJets(degree, (s - record[at]) * rate, basis);
  sums.fill(0);
  for (let i = 0; i <= degree; i++) {
    for (let k = 0; k < 4; k++) {
      const value = record[at + 8 + 4 * i + k];
      sums[k] += basis[3 * i] * value;
      sums[4 + k] += basis[3 * i + 1] * value;
      sums[8 + k] += basis[3 * i + 2] * value;
    }
  }
  for (let k = 0; k < 3; k++) {
    const offset = sums[k] / sums[3];
    const slope = (sums[4 + k] - offset * sums[7]) / sums[3];
    out[k] = record[at + 4 + k] + offset;
    out[3 + k] = slope * rate;
    out[6 + k] = ((sums[8 + k] - offset * sums[11] - 2 * slope * sums[7]) / sums[3]) * rate * rate;
  }
}

/** Gregory and Yuen's blend: a Boolean sum of two ribbons at each corner. Its constants are P, A, B, Wa and Wb - Wa. */
function blendCorners(record: Float64Array, distances: Scalar[]): void {
  const n = distances.length;
  for (let i = 0; i < n; i++) {
    const before = (i + n - 1) % n;
    const alongU = times(distances[before], inverse(linear(record[12], record[13], distances[i])));
    const alongV = times(distances[i], inverse(linear(record[12], record[13], distances[before])));
    const [u, v] = [alongU[0], alongV[0]];
    // Except in a triangle, 1 - v is the u of the corner before.
    if (i === 0 || n === 3) {
      splineJet(record, before, CURVE, 1 - v, c);
      splineJet(record, before, CROSS, 1 - v, t);
    }
    cBefore.set(c);
    tBefore.set(t);
    splineJet(record, i, CURVE, u, c);
    splineJet(record, i, CROSS, u, t);
    const m = u / Math.max(u + v, 1e-20);
    for (let k = 0, at = sideAt(i) + 8; k < 3; k++, at++) {
      const [a, b, twist, jump] = [record[at + 4], record[at + 8], record[at + 12], record[at + 16]];
      chart[k] =
        c[k] + v * t[k] + cBefore[k] + u * tBefore[k] - record[at] - u * a - v * b - u * v * (twist + m * jump);
      chart[3 + k] = c[3 + k] + v * t[3 + k] + tBefore[k] - a - v * (twist + m * (2 - m) * jump);
      chart[6 + k] = t[k] - cBefore[3 + k] - u * tBefore[3 + k] - b - u * (twist + m * m * jump);
      chart[9 + k] = c[6 + k] + v * t[6 + k] - 2 * (1 - m) * (1 - m) * (1 - m) * jump;
      chart[12 + k] = t[3 + k] - tBefore[3 + k] - twist - m * m * (3 - 2 * m) * jump;
      chart[15 + k] = cBefore[6 + k] + u * tBefore[6 + k] + 2 * m * m * m * jump;
    }
    const share = wachspress(distances, i);
    addChart(times(share, share), chart, alongU, alongV, total);
  }
}

/**
 * Kuriyama's blend: each side's second-order ribbon, corrected to hold both neighbouring curves. Its constants are
 * the curve, the cross derivative and the bend at its start, and then at its end.
 */
function blendSweeps(record: Float64Array, distances: Scalar[], a: number, b: number): void {
  const n = distances.length;
  const shares = distances.map((_, i) => wachspress(distances, i));
  const overAll = inverse(shares.reduce(plus));
  const isAtCorner = Math.max(a, b) < CORNER_REACH;
  for (let i = 0; i < n; i++) {
    const [before, after] = [(i + n - 1) % n, (i + 1) % n];
    if (isAtCorner && i > 0 && after > 0) continue;
    let [ahead, behind] = [shares[after], shares[i]];
    for (let k = 1; k < n >> 1; k++) {
      ahead = plus(ahead, shares[(after + k) % n]);
      behind = plus(behind, shares[(i + n - k) % n]);
    }
    const along = times(ahead, inverse(plus(ahead, behind)));
    const away = linear(1, -1, times(plus(shares[i], shares[after]), overAll));
    const [s, y] = [along[0], away[0]];
    splineJet(record, i, CURVE, s, c);
    splineJet(record, i, CROSS, s, t);
    splineJet(record, i, BEND, s, w);
    splineJet(record, before, CURVE, 1 - y, cBefore);
    splineJet(record, after, CURVE, y, cAfter);
    const half = (y * y) / 2;
    for (let k = 0, at = sideAt(i) + 8; k < 3; k++, at++) {
      const [t0, w0, t1, w1] = [record[at + 4], record[at + 8], record[at + 16], record[at + 20]];
      const rest0 = cBefore[k] - record[at] - y * t0 - half * w0;
      const rest1 = cAfter[k] - record[at + 12] - y * t1 - half * w1;
      const [slope0, slope1] = [-cBefore[3 + k] - t0 - y * w0, cAfter[3 + k] - t1 - y * w1];
      chart[k] = c[k] + y * t[k] + half * w[k] + (1 - s) * rest0 + s * rest1;
      chart[3 + k] = c[3 + k] + y * t[3 + k] + half * w[3 + k] + rest1 - rest0;
      chart[6 + k] = t[k] + y * w[k] + (1 - s) * slope0 + s * slope1;
      chart[9 + k] = c[6 + k] + y * t[6 + k] + half * w[6 + k];
      chart[12 + k] = t[3 + k] + y * w[3 + k] + slope1 - slope0;
      chart[15 + k] = w[k] + (1 - s) * (cBefore[6 + k] - w0) + s * (cAfter[6 + k] - w1);
    }
    const root = isAtCorner ? linear((i === 0 ? a : b) + 1e-30, 0, ONE) : times(shares[i], shares[after]);
    addChart(times(root, root), chart, along, away, total);
  }
}

function programOf(name: string, wgsl: string, blend: typeof blendSweeps, flatness: number): SpanProgram {
  const evaluate: SpanProgram['evaluate'] = (record, u, v, out) => {
    const [a, b] = [(1 - u) * record[4] + u * record[6], (1 - v) * record[5] + v * record[7]];
    const distances: Scalar[] = [];
    for (let side = 0; side < record[3]; side++) distances.push(distanceTo(record, side, a, b));
    total.fill(0);
    blend(record, distances, a, b);
    projectJet(total, out);
    const product = distances.reduce(times);
    const bubble = times(times(product, product), flatness === 3 ? product : ONE);
    chart.fill(0);
    for (let k = 0; k < 3; k++) chart[k] = record[8 + k];
    addProductJet(bubble, chart, 3, out);
    scaleJet(out, record[6] - record[4], record[7] - record[5]);
  };
  // Second derivatives jump at the joints of a curve, and have no one value at a corner.
  return sampledProgram(name, `${ribbonWgsl}\n${wgsl}`, evaluate, 1 / 128);
}

export const cornerProgram = programOf('ribbon', cornersWgsl, blendCorners, 2);
export const sweepProgram = programOf('ribbon-g2', sweepsWgsl, blendSweeps, 3);
