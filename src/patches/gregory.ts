import gregoryWgsl from '../../shaders/patches/gregory.wgsl?raw';
import { bicubicNetWgsl, evaluateBezier } from './bezier.js';
import { mirrorGrid, WHOLE, type Axes, type Patch, type PatchKind, type Rect, type SpanProgram } from './kind.js';
import { encloseNet, polynomialBends, type Enclosure } from './net-bound.js';

/** The inner points of the 4 x 4 net, which belong to the sides v = 0, 1. Their twins, points 16 to 19, to u = 0, 1. */
export const INNER_POINTS = [5, 6, 9, 10];
const NO_PARAMS = new Float64Array(0);
const TWINS = 4 + 16 * 4;
export const GREGORY_SLOTS = 21;

/** The bicubic Gregory patch of Chiyokura and Kimura (1983), from its 20 points. */
export const gregoryPatch = (points: Float64Array): Patch => ({ kind: gregory, points, params: NO_PARAMS });

/** The record is the bicubic Bézier record with the twins inside, then each inner point less its twin. */
export function writeGregoryRecord(
  points: Float64Array,
  from: number,
  record: Float64Array | Float32Array,
  at: number,
): void {
  record[at + 3] = 3 + 32 * 3;
  for (let i = 0; i < 16; i++) record[at + 7 + 4 * i] = 1;
  for (let k = 0; k < 3; k++) {
    const origin = (record[at + k] = points[from + k]);
    for (let i = 0; i < 16; i++) record[at + 4 + 4 * i + k] = points[from + 3 * i + k] - origin;
    for (let c = 0; c < 4; c++) {
      const twin = points[from + 48 + 3 * c + k];
      record[at + 4 + 4 * INNER_POINTS[c] + k] = twin - origin;
      record[at + TWINS + 4 * c + k] = points[from + 3 * INNER_POINTS[c] + k] - twin;
    }
  }
}

export const gregory: PatchKind = {
  name: 'gregory',
  netProgram: () => gregoryProgram,

  spans({ points }) {
    const record = new Float64Array(4 * GREGORY_SLOTS);
    writeGregoryRecord(points, 0, record, 0);
    return { ...WHOLE, program: gregoryProgram, records: [record] };
  },

  mirror({ points }) {
    return gregoryPatch(
      Float64Array.of(...mirrorGrid(points.subarray(0, 48), 4, 3), ...mirrorGrid(points.subarray(48), 2, 3)),
    );
  },
};

/**
 * Writes the jet of the weight W of a corner's inner point less its twin. With a and b the distances from that corner,
 * W = 9 (1 - a)² (1 - b)² a b a / (a + b). Every term is bounded; at the corner it is the limit along the diagonal.
 */
export function blendWeight(corner: number, u: number, v: number, out: Float64Array): void {
  const su = corner & 1 ? -1 : 1;
  const sv = corner & 2 ? -1 : 1;
  const a = su > 0 ? u : 1 - u;
  const b = sv > 0 ? v : 1 - v;
  const x = 1 - a;
  const y = 1 - b;
  const p = a + b < 1e-30 ? 0.5 : a / (a + b);
  const q = 1 - p;
  const g = a * b * p;
  const ga = b * p * (1 + q);
  const gb = a * p * p;
  out[0] = 9 * x * x * y * y * g;
  out[1] = 9 * su * x * y * y * (x * ga - 2 * g);
  out[2] = 9 * sv * x * x * y * (y * gb - 2 * g);
  out[3] = 18 * y * y * (x * x * q * q * q - 2 * x * ga + g);
  out[4] = 9 * su * sv * x * y * (x * y * p * p * (1 + 2 * q) - 2 * x * ga - 2 * y * gb + 4 * g);
  out[5] = 18 * x * x * (-y * y * p * p * p - 2 * y * gb + g);
}

/** The terms of Wuu / 18 y², Wuv / 9 x y and Wvv / 18 x² that add, then those that subtract. */
function blendTerms(a: number, b: number, p: number, x: number, y: number, q: number): number[] {
  const g = a + b > 0 ? (a * a * b) / (a + b) : 0;
  const xga = x * b * p * (2 - p);
  const ygb = y * a * p * p;
  return [
    x * x * q * q * q + g,
    x * y * p * p * (3 - 2 * p) + 4 * g,
    g,
    2 * xga,
    2 * (xga + ygb),
    y * y * p * p * p + 2 * ygb,
  ];
}

/** Adds the range of the blend over a cell. Each term rises with all its arguments, so its ends are at theirs. */
function addBlendRanges(record: Float64Array, [u0, v0, u1, v1]: Rect, axes: Axes, jet: Enclosure): void {
  for (let corner = 0; corner < 4; corner++) {
    const [a0, a1] = corner & 1 ? [1 - u1, 1 - u0] : [u0, u1];
    const [b0, b1] = corner & 2 ? [1 - v1, 1 - v0] : [v0, v1];
    const [x0, x1, y0, y1] = [1 - a1, 1 - a0, 1 - b1, 1 - b0];
    const [p0, p1] = [a0 / Math.max(a0 + b1, 1e-30), a1 / Math.max(a1 + b0, 1e-30)];
    const [least, most] = [blendTerms(a0, b0, p0, x0, y0, 1 - p1), blendTerms(a1, b1, p1, x1, y1, 1 - p0)];
    const twist = corner === 1 || corner === 2 ? -9 : 9;
    const [near, far] = [
      [18 * y0 * y0, twist * x0 * y0, 18 * x0 * x0],
      [18 * y1 * y1, twist * x1 * y1, 18 * x1 * x1],
    ];
    const at = TWINS + 4 * corner;
    for (let term = 0; term < 3; term++) {
      const [low, high] = [least[term] - most[3 + term], most[term] - least[3 + term]];
      const bottom = Math.min(near[term] * low, far[term] * low, near[term] * high, far[term] * high);
      const top = Math.max(near[term] * low, far[term] * low, near[term] * high, far[term] * high);
      for (let k = 0; k < 3; k++) {
        const delta = axes[k][0] * record[at] + axes[k][1] * record[at + 1] + axes[k][2] * record[at + 2];
        jet.middle[12 + 4 * term + k] += (delta * (top + bottom)) / 2;
        jet.radius[12 + 4 * term + k] += (Math.abs(delta) * (top - bottom)) / 2;
      }
    }
  }
}

const weight = new Float64Array(6);

export const gregoryProgram: SpanProgram = {
  name: 'gregory',
  wgsl: bicubicNetWgsl(false) + gregoryWgsl,
  boundCuts: 2,

  evaluate(record, u, v, out) {
    evaluateBezier(record, u, v, out);
    for (let corner = 0; corner < 4; corner++) {
      blendWeight(corner, u, v, weight);
      for (let term = 0; term < 6; term++) {
        for (let k = 0; k < 3; k++) out[3 * term + k] += weight[term] * record[TWINS + 4 * corner + k];
      }
    }
  },

  bound(record, cell, axes, out) {
    const jet = encloseNet(record, 3, 3, cell, axes);
    const isSide = cell[0] === 1 || cell[1] === 1 || cell[2] === 0 || cell[3] === 0;
    if (!isSide) addBlendRanges(record, cell, axes, jet);
    polynomialBends(jet, out);
  },
};
