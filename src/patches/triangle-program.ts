// The carrier of a triangle's span is the triangle in (s, t), its barycentric coordinates of B and C. It has a normal
// at C too, and its bends leave out the twist of the collapsed square, which takes no mesh triangle off the surface.
import triangleWgsl from '../../shaders/patches/triangle.wgsl?raw';
import { newJet, type Jet, type Rect, type SpanProgram } from './kind.js';

/** Where a Gregory record holds each inner point less its twin. */
export const GAPS = 4 + 15 * 4;

/** The quadratic that is left two steps before the end of de Casteljau's scheme. */
const last = new Float64Array(18);

function netJet(record: Float64Array, u: number, v: number, out: Jet): void {
  const n = record[3];
  const [s, t, r] = [u * (1 - v), v, (1 - u) * (1 - v)];
  last.fill(0);
  for (let j = 0, at = 4, rowShare = 1; j <= n - 2; j++, at += 8) {
    const [above, twoAbove] = [4 * (n + 1 - j), 4 * (2 * (n - j) + 1)];
    for (let i = 0, share = rowShare; i + j <= n - 2; i++, at += 4) {
      let weight = share;
      for (let power = i + j; power < n - 2; power++) weight *= r;
      for (let k = 0; k < 3; k++) {
        last[k] += weight * record[at + k];
        last[3 + k] += weight * record[at + 4 + k];
        last[6 + k] += weight * record[at + 8 + k];
        last[9 + k] += weight * record[at + above + k];
        last[12 + k] += weight * record[at + above + 4 + k];
        last[15 + k] += weight * record[at + twoAbove + k];
      }
      share *= (s * (n - 2 - j - i)) / (i + 1);
    }
    rowShare *= (t * (n - 2 - j)) / (j + 1);
  }
  for (let k = 0; k < 3; k++) {
    const a = r * last[k] + s * last[3 + k] + t * last[9 + k];
    const b = r * last[3 + k] + s * last[6 + k] + t * last[12 + k];
    const c = r * last[9 + k] + s * last[12 + k] + t * last[15 + k];
    out[k] = r * a + s * b + t * c;
    out[3 + k] = n * (b - a);
    out[6 + k] = n * (c - a);
    out[9 + k] = n * (n - 1) * (last[k] - 2 * last[3 + k] + last[6 + k]);
    out[12 + k] = n * (n - 1) * (last[k] - last[3 + k] - last[9 + k] + last[12 + k]);
    out[15 + k] = n * (n - 1) * (last[k] - 2 * last[9 + k] + last[15 + k]);
  }
}

const [slopes, bends] = [new Float64Array(3), new Float64Array(9)];

/**
 * Adds a corner's gap times W = 12 a² b c p, where a is that corner's coordinate, b and c are the next two, and
 * p = b / (b + c). Every term is bounded.
 */
function addBlend(record: Float64Array, corner: number, a: number, b: number, c: number, p: number, out: Jet): void {
  const next = (corner + 1) % 3;
  const other = (corner + 2) % 3;
  const q = 1 - p;
  const g = 12 * b * c * p;
  const gb = 12 * c * p * (1 + q);
  const gc = 12 * b * p * p;
  slopes[corner] = 2 * a * g;
  slopes[next] = a * a * gb;
  slopes[other] = a * a * gc;
  bends[4 * corner] = 2 * g;
  bends[4 * next] = 24 * a * a * q * q * q;
  bends[4 * other] = -24 * a * a * p * p * p;
  bends[3 * corner + next] = bends[3 * next + corner] = 2 * a * gb;
  bends[3 * corner + other] = bends[3 * other + corner] = 2 * a * gc;
  bends[3 * next + other] = bends[3 * other + next] = 12 * a * a * p * p * (1 + 2 * q);
  for (let k = 0; k < 3; k++) {
    const gap = record[GAPS + 4 * corner + k];
    out[k] += gap * a * a * g;
    out[3 + k] += gap * (slopes[1] - slopes[0]);
    out[6 + k] += gap * (slopes[2] - slopes[0]);
    out[9 + k] += gap * (bends[0] - 2 * bends[1] + bends[4]);
    out[12 + k] += gap * (bends[0] - bends[1] - bends[2] + bends[5]);
    out[15 + k] += gap * (bends[0] - 2 * bends[2] + bends[8]);
  }
}

/** At A and B themselves, the limit along the middle of the corner. */
const shareOf = (b: number, c: number): number => (b + c < 1e-30 ? 0.5 : b / (b + c));

function gregoryJet(record: Float64Array, u: number, v: number, out: Jet): void {
  const [s, t, r] = [u * (1 - v), v, (1 - u) * (1 - v)];
  netJet(record, u, v, out);
  addBlend(record, 0, r, s, t, shareOf(s, t), out);
  addBlend(record, 1, s, t, r, shareOf(t, r), out);
  addBlend(record, 2, t, r, s, 1 - u, out);
}

/** Turns a jet in (s, t) into one in (u, v), but for the twist that the collapse adds. */
function collapse(jet: Jet, u: number, v: number): void {
  for (let k = 0; k < 3; k++) {
    const mixed = jet[12 + k] - u * jet[9 + k];
    jet[6 + k] -= u * jet[3 + k];
    jet[3 + k] *= 1 - v;
    jet[15 + k] -= u * (jet[12 + k] + mixed);
    jet[12 + k] = (1 - v) * mixed;
    jet[9 + k] *= (1 - v) * (1 - v);
  }
}

/** Covers the peaks between samples. */
const MARGIN = 1.15;
/** A Gregory corner's bends are greatest along one of its sides, so those are sampled, this far from it. */
const BESIDE = 1e-4;
const jet = newJet();
const most = new Float64Array(3);
/** The steps each way of the samples that bound a whole triangle. */
const stepsOf = (record: Float64Array): number => 4 * Math.ceil(record[3] / 2);

/** Of 8 steps, the sample that stands for one of a finer grid: it lies in the same quarters. */
function standIn(sample: number, steps: number): number {
  const quarters = (4 * sample) / steps;
  return Math.floor(quarters) + Math.ceil(quarters);
}

function newProgram(name: string, hasTwins: boolean): SpanProgram {
  const carrierJet = hasTwins ? gregoryJet : netJet;

  function growBends(record: Float64Array, u: number, v: number, out: Float64Array, at: number): void {
    carrierJet(record, u, v, jet);
    collapse(jet, u, v);
    for (let term = 0, k = 9; term < 3; term++, k += 3)
      out[at + term] = Math.max(out[at + term], MARGIN * Math.sqrt(jet[k] ** 2 + jet[k + 1] ** 2 + jet[k + 2] ** 2));
  }

  /** Grows the three numbers of `out` at `placeOf` each sample. */
  function growOver(
    record: Float64Array,
    rect: Rect,
    [columns, rows]: number[],
    out: Float64Array,
    placeOf: (i: number, j: number) => number,
  ): void {
    out.fill(0);
    for (let j = 0; j <= rows; j++) {
      const v = j === rows ? rect[3] : rect[1] + ((rect[3] - rect[1]) * j) / rows;
      for (let i = 0; i <= columns; i++) {
        const u = i === columns ? rect[2] : rect[0] + ((rect[2] - rect[0]) * i) / columns;
        const isCorner = hasTwins && v === 0 && (u === 0 || u === 1);
        growBends(record, isCorner ? Math.abs(u - BESIDE) : u, v, out, 3 * placeOf(i, j));
        if (isCorner) growBends(record, u, BESIDE, out, 3 * placeOf(i, j));
      }
    }
  }

  function sampleBends(record: Float64Array, rect: Rect, columns: number, rows: number, out: Float64Array): void {
    const steps = stepsOf(record);
    if (steps <= 8) growOver(record, rect, [columns, rows], out, (i, j) => j * (columns + 1) + i);
    else growOver(record, rect, [steps, steps], out, (i, j) => 9 * standIn(j, steps) + standIn(i, steps));
  }

  return {
    name,
    wgsl: `const HAS_TWINS = ${hasTwins};\n${triangleWgsl}`,
    carrier: { evaluate: carrierJet, samplesOf: (record) => Math.min(8, stepsOf(record)), sampleBends },
    boundCuts: 1,

    evaluate(record, u, v, out) {
      carrierJet(record, u, v, out);
      const [x, y, z] = [out[3], out[4], out[5]];
      collapse(out, u, v);
      out[12] -= x;
      out[13] -= y;
      out[14] -= z;
    },

    bound(record, cell, _, out) {
      const steps = [0, 1].map((axis) => Math.ceil((cell[2 + axis] - cell[axis]) * stepsOf(record) - 0.01));
      growOver(record, cell, steps, most, () => 0);
      out.fill(0);
      most.forEach((bend, term) => (out[3 * term + 2] = bend));
    },
  };
}

export const triangleProgram = newProgram('triangle', false);
export const gregoryTriangleProgram = newProgram('gregory triangle', true);
