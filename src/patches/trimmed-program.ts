// Evaluates and bounds the record of a trimmed patch.
import trimmedWgsl from '../../shaders/patches/trimmed.wgsl?raw';
import { bernsteinJets } from '../math/bernstein.js';
import { projectJet } from './jets.js';
import { newJet, type Jet, type Rect, type SpanProgram } from './kind.js';

/** A record holds the origin and p + 32 q, six of (bottom, top), six of (left, right), and the homogeneous net. */
export const [RAILS, RISES, NET] = [4, 28, 52];
const MOST_STEPS = 8;

/** Writes the value and two derivatives of each of the four quintics at `c[at]`, from `out[to]` on. */
function quinticJets(c: Float64Array, at: number, t: number, out: Float64Array, to: number): void {
  const s = 1 - t;
  const w0 = s * s * s;
  const w1 = 3 * s * s * t;
  const w2 = 3 * s * t * t;
  const w3 = t * t * t;
  for (let lane = 0; lane < 4; lane++, at++, to += 3) {
    const a = w0 * c[at] + w1 * c[at + 4] + w2 * c[at + 8] + w3 * c[at + 12];
    const b = w0 * c[at + 4] + w1 * c[at + 8] + w2 * c[at + 12] + w3 * c[at + 16];
    const d = w0 * c[at + 8] + w1 * c[at + 12] + w2 * c[at + 16] + w3 * c[at + 20];
    out[to] = s * s * a + 2 * s * t * b + t * t * d;
    out[to + 1] = 5 * (s * (b - a) + t * (d - b));
    out[to + 2] = 20 * (a - 2 * b + d);
  }
}

/** The jets of the sides at one v, and those of the bottom and the top at each u of a row of samples. */
const sides = new Float64Array(12);
const rails = new Float64Array(12 * (MOST_STEPS + 1));
/** The jet of the map, two numbers a term. */
const place = new Float64Array(12);

function placeJet(sample: number, u: number): void {
  const lean = sides[6] - sides[0];
  const leanV = sides[7] - sides[1];
  const r = sides[0] + u * lean;
  const rV = sides[1] + u * leanV;
  const rVV = sides[2] + u * (sides[8] - sides[2]);
  for (let k = 0, at = 12 * sample; k < 2; k++, at += 3) {
    const gap = rails[at + 6] - rails[at];
    const gapU = rails[at + 7] - rails[at + 1];
    place[k] = rails[at] + r * gap;
    place[2 + k] = rails[at + 1] + r * gapU + lean * gap;
    place[4 + k] = rV * gap;
    place[6 + k] = rails[at + 2] + r * (rails[at + 8] - rails[at + 2]) + 2 * lean * gapU;
    place[8 + k] = rV * gapU + leanV * gap;
    place[10 + k] = rVV * gap;
  }
  place[0] += sides[3] + u * (sides[9] - sides[3]);
  place[2] += sides[9] - sides[3];
  place[4] += sides[4] + u * (sides[10] - sides[4]);
  place[8] += sides[10] - sides[4];
  place[10] += sides[5] + u * (sides[11] - sides[5]);
}

const basis = new Float64Array(3 * 32);
/** The carrier's curve along x at one y: for each homogeneous number of each point, a value and two derivatives in y. */
const line = new Float64Array(12 * 32);
const homogeneous = new Float64Array(24);
const carrier = newJet();

function selectLine(record: Float64Array): void {
  const width = 4 * ((record[3] & 31) + 1);
  const q = record[3] >> 5;
  bernsteinJets(q, place[1], basis);
  for (let k = 0; k < width; k++) {
    let s = 0;
    let sy = 0;
    let syy = 0;
    for (let j = 0; j <= q; j++) {
      const value = record[NET + j * width + k];
      s += basis[3 * j] * value;
      sy += basis[3 * j + 1] * value;
      syy += basis[3 * j + 2] * value;
    }
    line[3 * k] = s;
    line[3 * k + 1] = sy;
    line[3 * k + 2] = syy;
  }
}

function jetOnLine(p: number, out: Jet): void {
  bernsteinJets(p, place[0], basis);
  for (let k = 0; k < 4; k++) {
    let s = 0;
    let sx = 0;
    let sy = 0;
    let sxx = 0;
    let sxy = 0;
    let syy = 0;
    for (let i = 0, at = 3 * k; i <= p; i++, at += 12) {
      s += basis[3 * i] * line[at];
      sx += basis[3 * i + 1] * line[at];
      sxx += basis[3 * i + 2] * line[at];
      sy += basis[3 * i] * line[at + 1];
      sxy += basis[3 * i + 1] * line[at + 1];
      syy += basis[3 * i] * line[at + 2];
    }
    homogeneous[k] = s;
    homogeneous[4 + k] = sx;
    homogeneous[8 + k] = sy;
    homogeneous[12 + k] = sxx;
    homogeneous[16 + k] = sxy;
    homogeneous[20 + k] = syy;
  }
  projectJet(homogeneous, out);
}

function evaluateCarrier(record: Float64Array, u: number, v: number, out: Jet): void {
  quinticJets(record, RAILS, u, rails, 0);
  quinticJets(record, RISES, v, sides, 0);
  placeJet(0, u);
  selectLine(record);
  jetOnLine(record[3] & 31, out);
}

/** Writes the patch's own jet, from those of the map and the carrier. */
function chain(out: Jet): void {
  const xu = place[2];
  const yu = place[3];
  const xv = place[4];
  const yv = place[5];
  for (let k = 0; k < 3; k++) {
    const x = carrier[3 + k];
    const y = carrier[6 + k];
    const xx = carrier[9 + k];
    const xy = carrier[12 + k];
    const yy = carrier[15 + k];
    out[k] = carrier[k];
    out[3 + k] = x * xu + y * yu;
    out[6 + k] = x * xv + y * yv;
    out[9 + k] = xx * xu * xu + 2 * xy * xu * yu + yy * yu * yu + x * place[6] + y * place[7];
    out[12 + k] = xx * xu * xv + xy * (xu * yv + yu * xv) + yy * yu * yv + x * place[8] + y * place[9];
    out[15 + k] = xx * xv * xv + 2 * xy * xv * yv + yy * yv * yv + x * place[10] + y * place[11];
  }
}

function evaluate(record: Float64Array, u: number, v: number, out: Jet): void {
  evaluateCarrier(record, u, v, carrier);
  chain(out);
}

/** Covers the peaks between samples. */
const MARGIN = 1.15;
const jet = newJet();
const area = new Float64Array(3);

const squareAt = (x: Float64Array, at: number): number => x[at] * x[at] + x[at + 1] * x[at + 1] + x[at + 2] * x[at + 2];

/** Writes the cross product of two terms to `area`, and returns its length. */
function crossAt(x: Jet, a: number, b: number): number {
  area[0] = x[a + 1] * x[b + 2] - x[a + 2] * x[b + 1];
  area[1] = x[a + 2] * x[b] - x[a] * x[b + 2];
  area[2] = x[a] * x[b + 1] - x[a + 1] * x[b];
  return Math.sqrt(squareAt(area, 0));
}

/** The part of a curve's second derivative that is not along it. Where it stands still, nothing tells. */
function swerve(first: number, second: number): number {
  const square = squareAt(jet, first);
  return square > 1e-8 * squareAt(jet, second) ? crossAt(jet, first, second) / Math.sqrt(square) : 0;
}

/** Sliding along the surface moves no triangle off it, so only the bend along the normal counts, and that of the sides. */
function writeBends(isOnRail: boolean, isOnSide: boolean, out: Float64Array, at: number): void {
  chain(jet);
  const size = crossAt(carrier, 3, 6);
  const factor = size > 1e-6 * (squareAt(carrier, 3) + squareAt(carrier, 6)) ? MARGIN / size : 0;
  for (let term = 0, k = 9; term < 3; term++, k += 3)
    out[at + term] = factor * Math.abs(area[0] * jet[k] + area[1] * jet[k + 1] + area[2] * jet[k + 2]);
  if (isOnRail) out[at] = Math.max(out[at], MARGIN * swerve(3, 9));
  if (isOnSide) out[at + 2] = Math.max(out[at + 2], MARGIN * swerve(6, 15));
}

const samplesOf = (record: Float64Array): number => (Math.max(record[3] & 31, record[3] >> 5) > 3 ? MOST_STEPS : 4);

/** Whether the carrier is a parallelogram. Then only the sides can bend. */
function isPlane(record: Float64Array): boolean {
  if (record[3] !== 33 || record[NET + 7] !== 1 || record[NET + 11] !== 1 || record[NET + 15] !== 1) return false;
  let twist = 0;
  for (let k = NET; k < NET + 3; k++) twist += Math.abs(record[k] - record[k + 4] - record[k + 8] + record[k + 12]);
  return twist * twist <= 1e-24 * squareAt(record, NET);
}

function isBowed(record: Float64Array): boolean {
  for (let at = RISES + 1; at < NET; at += 2) if (Math.abs(record[at]) > 1e-14) return true;
  return false;
}

/** Whether the bottom, or at 2 the top, is a straight line on the carrier. */
function isStraight(record: Float64Array, rail: number): boolean {
  const at = RAILS + rail;
  const x = record[at + 20] - record[at];
  const y = record[at + 21] - record[at + 1];
  for (let k = at + 4; k < at + 20; k += 4)
    if (Math.abs((record[k] - record[at]) * y - (record[k + 1] - record[at + 1]) * x) > 1e-14) return false;
  return x !== 0 || y !== 0 || (record[at + 8] === record[at] && record[at + 9] === record[at + 1]);
}

const stepAt = (from: number, to: number, step: number, steps: number): number =>
  step === steps ? to : from + ((to - from) * step) / steps;

function sampleBends(record: Float64Array, rect: Rect, columns: number, rows: number, out: Float64Array): void {
  const isFlat = isPlane(record) && !isBowed(record);
  if (isFlat) out.fill(0, 0, 3 * (columns + 1) * (rows + 1));
  let hasRails = false;
  for (let j = 0; j <= rows; j++) {
    const v = stepAt(rect[1], rect[3], j, rows);
    const isOnRail = v === 0 || v === 1;
    if (isFlat && (!isOnRail || isStraight(record, v === 0 ? 0 : 2))) continue;
    quinticJets(record, RISES, v, sides, 0);
    for (let i = 0, y = NaN; i <= columns; i++) {
      const u = stepAt(rect[0], rect[2], i, columns);
      if (!hasRails) quinticJets(record, RAILS, u, rails, 12 * i);
      placeJet(i, u);
      // Most rows of samples are level on the carrier.
      if (!(Math.abs(place[1] - y) < 1e-14)) selectLine(record);
      y = place[1];
      jetOnLine(record[3] & 31, carrier);
      writeBends(isOnRail, u === 0 || u === 1, out, 3 * (j * (columns + 1) + i));
    }
    hasRails = true;
  }
}

const bends = new Float64Array(3 * (MOST_STEPS + 1) ** 2);

export const program: SpanProgram = {
  name: 'trimmed',
  wgsl: trimmedWgsl,
  evaluate,
  carrier: { evaluate: evaluateCarrier, samplesOf, sampleBends },
  boundCuts: 1,
  bound(record, cell, _, out) {
    const [columns, rows] = [0, 1].map((axis) => Math.ceil((cell[2 + axis] - cell[axis]) * samplesOf(record) - 0.01));
    sampleBends(record, cell, columns, rows, bends);
    out.fill(0);
    for (let at = 0; at < 3 * (columns + 1) * (rows + 1); at++)
      out[3 * (at % 3) + 2] = Math.max(out[3 * (at % 3) + 2], bends[at]);
  },
};
