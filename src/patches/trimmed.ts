// A part of a rational Bézier span, its carrier. The patch's (u, v) goes to the carrier's
// (1 - r) bottom(u) + r top(u) + (b, 0), with (r, b) = (1 - u) left(v) + u right(v): how far up a side has come, and how
// far it bows. All four are quintics, so that each side keeps step with the edge that it shares with another face.
import { smallArray } from '../math/slab.js';
import trimmedWgsl from '../../shaders/patches/trimmed.wgsl?raw';
import { netJet, newHomogeneousJet, projectJet } from './jets.js';
import { newJet, WHOLE, type Jet, type Patch, type PatchKind, type Rect, type SpanProgram } from './kind.js';

/** The control values of the map: six pairs each of `bottom`, `top`, `left` and `right`. */
export const TRIM_SIZE = 48;
const [TOP, LEFT, RIGHT] = [12, 24, 36];

/** A record holds the origin and p + 32 q, six of (bottom, top), six of (left, right), and the homogeneous net. */
const [RAILS, RISES, NET] = [4, 28, 52];

/** `params`: p, q, the map, the weights. `points`: the carrier's net, in rows along its first parameter. */
export function trimmedPatch(
  degree: readonly number[],
  points: Float64Array,
  weights: ArrayLike<number>,
  trim: ArrayLike<number>,
): Patch {
  const params = smallArray(2 + TRIM_SIZE + weights.length);
  params.set(degree);
  params.set(trim, 2);
  params.set(weights, 2 + TRIM_SIZE);
  return { kind: trimmed, points, params };
}

export const trimmed: PatchKind = {
  name: 'trimmed',

  spans({ points, params }) {
    const count = points.length / 3;
    const record = smallArray(NET + 4 * count);
    for (let k = 0; k < 3; k++) record[k] = (points[k] + points[3 * count - 3 + k]) / 2;
    record[3] = params[0] + 32 * params[1];
    for (let i = 0; i < 6; i++) {
      for (let k = 0; k < 2; k++) {
        record[RAILS + 4 * i + k] = params[2 + 2 * i + k];
        record[RAILS + 4 * i + 2 + k] = params[2 + TOP + 2 * i + k];
        record[RISES + 4 * i + k] = params[2 + LEFT + 2 * i + k];
        record[RISES + 4 * i + 2 + k] = params[2 + RIGHT + 2 * i + k];
      }
    }
    for (let i = 0; i < count; i++) {
      const weight = (record[NET + 4 * i + 3] = params[2 + TRIM_SIZE + i] / params[2 + TRIM_SIZE]);
      for (let k = 0; k < 3; k++) record[NET + 4 * i + k] = weight * (points[3 * i + k] - record[k]);
    }
    return { breaks: WHOLE.breaks, creases: WHOLE.creases, program, records: [record] };
  },

  mirror({ points, params }) {
    const [columns, trim] = [params[0] + 1, params.subarray(2)];
    const opposite = (i: number): number => i + columns - 1 - 2 * (i % columns);
    const rail = (at: number): number[] =>
      [5, 4, 3, 2, 1, 0].flatMap((i) => [1 - trim[at + 2 * i], trim[at + 2 * i + 1]]);
    const side = (at: number): Float64Array => trim.slice(at, at + 12).map((value, k) => (k & 1 ? 0 - value : value));
    return trimmedPatch(
      [params[0], params[1]],
      points.map((_, at) => points[3 * opposite(Math.floor(at / 3)) + (at % 3)]),
      trim.subarray(TRIM_SIZE).map((_, i, weights) => weights[opposite(i)]),
      [...rail(0), ...rail(TOP), ...side(RIGHT), ...side(LEFT)],
    );
  },
};

/** Writes a quintic's value and two derivatives to `out[to]` and the next two. Its values lie 4 apart from `at`. */
function quinticJet(c: Float64Array, at: number, t: number, out: Float64Array, to: number): void {
  const s = 1 - t;
  const w0 = s * s * s;
  const w1 = 3 * s * s * t;
  const w2 = 3 * s * t * t;
  const w3 = t * t * t;
  const a = w0 * c[at] + w1 * c[at + 4] + w2 * c[at + 8] + w3 * c[at + 12];
  const b = w0 * c[at + 4] + w1 * c[at + 8] + w2 * c[at + 12] + w3 * c[at + 16];
  const d = w0 * c[at + 8] + w1 * c[at + 12] + w2 * c[at + 16] + w3 * c[at + 20];
  out[to] = s * s * a + 2 * s * t * b + t * t * d;
  out[to + 1] = 5 * (s * (b - a) + t * (d - b));
  out[to + 2] = 20 * (a - 2 * b + d);
}

const curves = new Float64Array(12);
/** The jet of the map, two numbers a term. */
const place = new Float64Array(12);
const homogeneous = newHomogeneousJet();
const carrier = newJet();

function placeJet(record: Float64Array, u: number, v: number): void {
  quinticJet(record, RISES, v, curves, 6);
  quinticJet(record, RISES + 2, v, curves, 9);
  const lean = curves[9] - curves[6];
  const leanV = curves[10] - curves[7];
  const r = curves[6] + u * lean;
  const rV = curves[7] + u * leanV;
  const rVV = curves[8] + u * (curves[11] - curves[8]);
  for (let k = 0; k < 2; k++) {
    quinticJet(record, RAILS + k, u, curves, 0);
    quinticJet(record, RAILS + 2 + k, u, curves, 3);
    const gap = curves[3] - curves[0];
    const gapU = curves[4] - curves[1];
    place[k] = curves[0] + r * gap;
    place[2 + k] = curves[1] + r * gapU + lean * gap;
    place[4 + k] = rV * gap;
    place[6 + k] = curves[2] + r * (curves[5] - curves[2]) + 2 * lean * gapU;
    place[8 + k] = rV * gapU + leanV * gap;
    place[10 + k] = rVV * gap;
  }
  quinticJet(record, RISES + 1, v, curves, 0);
  quinticJet(record, RISES + 3, v, curves, 3);
  place[0] += curves[0] + u * (curves[3] - curves[0]);
  place[2] += curves[3] - curves[0];
  place[4] += curves[1] + u * (curves[4] - curves[1]);
  place[8] += curves[4] - curves[1];
  place[10] += curves[2] + u * (curves[5] - curves[2]);
}

function evaluateCarrier(record: Float64Array, u: number, v: number, out: Jet): void {
  placeJet(record, u, v);
  netJet(record, NET, record[3] & 31, record[3] >> 5, place[0], place[1], homogeneous);
  projectJet(homogeneous, out);
}

function evaluate(record: Float64Array, u: number, v: number, out: Jet): void {
  evaluateCarrier(record, u, v, carrier);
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
function bendsAt(record: Float64Array, u: number, v: number, out: Float64Array, at: number): void {
  evaluate(record, u, v, jet);
  const size = crossAt(carrier, 3, 6);
  const factor = size > 1e-6 * (squareAt(carrier, 3) + squareAt(carrier, 6)) ? MARGIN / size : 0;
  for (let term = 0, k = 9; term < 3; term++, k += 3)
    out[at + term] = factor * Math.abs(area[0] * jet[k] + area[1] * jet[k + 1] + area[2] * jet[k + 2]);
  if (v === 0 || v === 1) out[at] = Math.max(out[at], MARGIN * swerve(3, 9));
  if (u === 0 || u === 1) out[at + 2] = Math.max(out[at + 2], MARGIN * swerve(6, 15));
}

const samplesOf = (record: Float64Array): number => (Math.max(record[3] & 31, record[3] >> 5) > 3 ? 8 : 4);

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
  const [x, y] = [record[at + 20] - record[at], record[at + 21] - record[at + 1]];
  for (let k = at + 4; k < at + 20; k += 4)
    if (Math.abs((record[k] - record[at]) * y - (record[k + 1] - record[at + 1]) * x) > 1e-14) return false;
  return x !== 0 || y !== 0 || (record[at + 8] === record[at] && record[at + 9] === record[at + 1]);
}

function sampleBends(record: Float64Array, rect: Rect, columns: number, rows: number, out: Float64Array): void {
  const isFlat = isPlane(record) && !isBowed(record);
  if (isFlat) out.fill(0);
  for (let j = 0; j <= rows; j++) {
    const v = j === rows ? rect[3] : rect[1] + ((rect[3] - rect[1]) * j) / rows;
    if (isFlat && ((v !== 0 && v !== 1) || isStraight(record, 2 * v))) continue;
    for (let i = 0; i <= columns; i++) {
      const u = i === columns ? rect[2] : rect[0] + ((rect[2] - rect[0]) * i) / columns;
      bendsAt(record, u, v, out, 3 * (j * (columns + 1) + i));
    }
  }
}

const bends = new Float64Array(3 * 9 * 9);

const program: SpanProgram = {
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
