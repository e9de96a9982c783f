import { bernsteinJets } from '../math/bernstein.js';
import type { Jet } from './kind.js';

/** A jet of homogeneous points: the six terms of a {@link Jet}, four numbers each. */
export const newHomogeneousJet = (): Float64Array => new Float64Array(24);

/** For each term of a jet, the order of its derivative in u and in v. */
export const ORDERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [2, 0],
  [1, 1],
  [0, 2],
];

const MOST_POINTS = 32;
const alongU = new Float64Array(3 * MOST_POINTS);
const alongV = new Float64Array(3 * MOST_POINTS);

/** The jet of the tensor-product Bézier net at `net[at]`: homogeneous points, u varying fastest. */
export function netJet(
  net: Float64Array,
  at: number,
  p: number,
  q: number,
  u: number,
  v: number,
  out: Float64Array,
): void {
  bernsteinJets(p, u, alongU);
  bernsteinJets(q, v, alongV);
  for (let k = 0; k < 4; k++) {
    let s = 0;
    let su = 0;
    let sv = 0;
    let suu = 0;
    let suv = 0;
    let svv = 0;
    for (let j = 0, from = at + k; j <= q; j++) {
      let row = 0;
      let rowU = 0;
      let rowUU = 0;
      for (let i = 0; i <= p; i++, from += 4) {
        row += alongU[3 * i] * net[from];
        rowU += alongU[3 * i + 1] * net[from];
        rowUU += alongU[3 * i + 2] * net[from];
      }
      s += alongV[3 * j] * row;
      su += alongV[3 * j] * rowU;
      suu += alongV[3 * j] * rowUU;
      sv += alongV[3 * j + 1] * row;
      suv += alongV[3 * j + 1] * rowU;
      svv += alongV[3 * j + 2] * row;
    }
    out[k] = s;
    out[4 + k] = su;
    out[8 + k] = sv;
    out[12 + k] = suu;
    out[16 + k] = suv;
    out[20 + k] = svv;
  }
}

/** The jet of xyz / w, by the quotient rule. */
export function projectJet(h: Float64Array, out: Jet): void {
  const over = 1 / h[3];
  for (let k = 0; k < 3; k++) {
    const s = h[k] * over;
    const su = (h[4 + k] - s * h[7]) * over;
    const sv = (h[8 + k] - s * h[11]) * over;
    out[k] = s;
    out[3 + k] = su;
    out[6 + k] = sv;
    out[9 + k] = (h[12 + k] - s * h[15] - 2 * su * h[7]) * over;
    out[12 + k] = (h[16 + k] - s * h[19] - su * h[11] - sv * h[7]) * over;
    out[15 + k] = (h[20 + k] - s * h[23] - 2 * sv * h[11]) * over;
  }
}

/** Turns a jet in (u, v) into one in (u / width, v / height). */
export function scaleJet(jet: Jet, width: number, height: number): void {
  for (let k = 0; k < 3; k++) {
    jet[3 + k] *= width;
    jet[6 + k] *= height;
    jet[9 + k] *= width * width;
    jet[12 + k] *= width * height;
    jet[15 + k] *= height * height;
  }
}

/** Adds the jet of f g to `out`, for a scalar jet `f` and a jet `g` of `width` numbers a term. */
export function addProductJet(f: readonly number[], g: ArrayLike<number>, width: number, out: Float64Array): void {
  for (let k = 0; k < width; k++) {
    const [s, su, sv] = [g[k], g[width + k], g[2 * width + k]];
    out[k] += f[0] * s;
    out[width + k] += f[1] * s + f[0] * su;
    out[2 * width + k] += f[2] * s + f[0] * sv;
    out[3 * width + k] += f[3] * s + 2 * f[1] * su + f[0] * g[3 * width + k];
    out[4 * width + k] += f[4] * s + f[1] * sv + f[2] * su + f[0] * g[4 * width + k];
    out[5 * width + k] += f[5] * s + 2 * f[2] * sv + f[0] * g[5 * width + k];
  }
}
