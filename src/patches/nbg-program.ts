// S = Su + Sv - Sc + wedges + lift: a loft between each pair of opposite ribbons, less the surface that they have in common.
// A record holds, in groups of four numbers:
//   origin and wedge count; the span's u, v, width and height; 16 points B; 16 differences A - B; the lift;
//   the ribbons at v = 0, v = 1, u = 0 and u = 1, each as start, 1 / width and degree, curve points, cross points;
//   the wedges, each as axis, place, reach and side, four rows, four jumps.
import nbgWgsl from '../../shaders/patches/nbg.wgsl?raw';
import { bernsteinJets } from '../math/bernstein.js';
import { addProductJet, netJet, newHomogeneousJet, ORDERS, projectJet, scaleJet } from './jets.js';
import { newJet, type Jet, type SpanProgram } from './kind.js';
import { sampledProgram } from './sampled-bound.js';

export const [BASE, BLEND, LIFT, RIBBONS, WEDGE_SIZE] = [8, 72, 136, 140, 36];
/** The GPU holds ribbons of this degree in registers, and this many wedges. Reading them for each vertex is far slower. */
export const [HELD_DEGREE, HELD_WEDGES] = [5, 2];

/** Four homogeneous rows, each with its value and two derivatives. */
export const newRowJets = (): Float64Array => new Float64Array(48);

const basis = new Float64Array(96);
const [curve, cross] = [new Float64Array(12), new Float64Array(12)];
const rows = newRowJets();
const block = new Float64Array(64);
const [sum, term] = [newHomogeneousJet(), newHomogeneousJet()];
const part = newJet();

function curveJet(record: Float64Array, at: number, degree: number, t: number, speed: number, out: Float64Array): void {
  bernsteinJets(degree, t, basis);
  out.fill(0);
  for (let order = 0; order < 3; order++) {
    for (let i = 0; i <= degree; i++) {
      const weight = basis[3 * i + order] * speed ** order;
      for (let k = 0; k < 4; k++) out[4 * order + k] += weight * record[at + 4 * i + k];
    }
  }
}

/** Replaces the jets of a homogeneous curve and its cross vector by those of the point and the cross derivative. */
function projectRibbon(h: Float64Array, g: Float64Array): void {
  const [w, w1, w2] = [h[3], h[7], h[11]];
  const divide = (x: number, x1: number, x2: number, out: Float64Array, k: number): void => {
    out[k] = x / w;
    out[4 + k] = (x1 - out[k] * w1) / w;
    out[8 + k] = (x2 - out[k] * w2 - 2 * out[4 + k] * w1) / w;
  };
  for (let k = 0; k < 3; k++) {
    divide(h[k], h[4 + k], h[8 + k], h, k);
    const [c, c1, c2] = [h[k], h[4 + k], h[8 + k]];
    divide(g[k] - c * g[3], g[4 + k] - c1 * g[3] - c * g[7], g[8 + k] - c2 * g[3] - 2 * c1 * g[7] - c * g[11], g, k);
  }
  h[3] = 1;
  h[7] = h[11] = g[3] = g[7] = g[11] = 0;
}

/** The rows of the loft between the two ribbons at `record[at]`. Returns where those ribbons end. */
export function rowJets(record: Float64Array, at: number, formH: boolean, t: number, out: Float64Array): number {
  for (const [outer, inner] of [
    [0, 12],
    [36, 24],
  ]) {
    const [speed, degree] = [record[at + 1], record[at + 2]];
    const local = (t - record[at]) * speed;
    curveJet(record, at + 4, degree, local, speed, curve);
    curveJet(record, at + 8 + 4 * degree, degree, local, speed, cross);
    if (!formH) projectRibbon(curve, cross);
    for (let k = 0; k < 12; k++) {
      out[outer + k] = curve[k];
      out[inner + k] = curve[k] + cross[k] / 3;
    }
    at += 12 + 8 * degree;
  }
  return at;
}

function addProjected(homogeneous: Float64Array, sign: number, out: Jet): void {
  projectJet(homogeneous, part);
  for (let k = 0; k < 18; k++) out[k] += sign * part[k];
}

/** Adds the cubic across `rows`, which run along `axis`. */
function addLoft(axis: number, across: number, out: Jet): void {
  bernsteinJets(3, across, basis);
  sum.fill(0);
  ORDERS.forEach((orders, at) => {
    for (let i = 0; i < 4; i++) {
      for (let k = 0; k < 4; k++)
        sum[4 * at + k] += basis[3 * i + orders[1 - axis]] * rows[12 * i + 4 * orders[axis] + k];
    }
  });
  addProjected(sum, 1, out);
}

/** The jet of s² / (s² + t²), where s and t are the distances from a corner. */
function cornerShare(corner: number, u: number, v: number): number[] {
  const [s, t] = [u - (corner & 1), v - (corner >> 1)];
  const r = s * s + t * t;
  if (r < 1e-18) return [0.5, 0, 0, 0, 0, 0];
  const [p, q] = [(s * s) / r, (t * t) / r];
  return [
    p,
    (2 * s * q) / r,
    (-2 * t * p) / r,
    (2 * q * (q - 3 * p)) / r,
    (4 * s * t * (p - q)) / (r * r),
    (2 * p * (3 * q - p)) / r,
  ];
}

function subtractCommon(record: Float64Array, u: number, v: number, out: Jet): void {
  netJet(record, BASE, 3, 3, u, v, sum);
  for (let corner = 0; corner < 4; corner++) {
    for (let at = 0; at < 64; at++) block[at] = ((at >> 3) & 1) + 2 * (at >> 5) === corner ? record[BLEND + at] : 0;
    netJet(block, 0, 3, 3, u, v, term);
    addProductJet(cornerShare(corner, u, v), term, 4, sum);
  }
  addProjected(sum, -1, out);
}

/** Cancels the jump of the derivative at a seam, within a lens that meets the boundary in two points. */
function addWedge(record: Float64Array, at: number, u: number, v: number, out: Jet): void {
  const [axis, place, reach, side] = record.subarray(at, at + 4);
  const [along, across] = axis === 0 ? [u, v] : [v, u];
  const [d, d1, d2] = [4 * reach * across * (1 - across), 4 * reach * (1 - 2 * across), -8 * reach];
  if (!(Math.abs(along - place) < d)) return;
  curveJet(record, at + 4, 3, across, 1, curve);
  curveJet(record, at + 20, 3, across, 1, cross);
  projectRibbon(curve, cross);
  const z = Math.abs(along - place) / d;
  const m = 1 - z;
  const byWidth = (m * m * (1 + 2 * z)) / 6;
  const first = [(-side * m * m) / 2, byWidth * d1];
  const second = [m / d, (m * z * z * d1 * d1) / d + byWidth * d2];
  const lens = [
    (d * m ** 3) / 6,
    first[axis],
    first[1 - axis],
    second[axis],
    (-side * m * z * d1) / d,
    second[1 - axis],
  ];
  ORDERS.forEach((orders, i) => {
    for (let k = 0; k < 3; k++) part[3 * i + k] = orders[axis] > 0 ? 0 : cross[4 * orders[1 - axis] + k];
  });
  addProductJet(lens, part, 3, out);
}

/** Adds 256 u² (1 - u)² v² (1 - v)² times the lift. */
function addLift(record: Float64Array, u: number, v: number, out: Jet): void {
  const bump = (t: number, hump = 4 * t * (1 - t)): number[] => [hump * hump, 8 * hump * (1 - 2 * t), 32 - 48 * hump];
  const [a, b] = [bump(u), bump(v)];
  ORDERS.forEach(([i, j], term) => {
    for (let k = 0; k < 3; k++) out[3 * term + k] += a[i] * b[j] * record[LIFT + k];
  });
}

function evaluateNbg(formH: boolean, record: Float64Array, s: number, t: number, out: Jet): void {
  const [u, v] = [record[4] + s * record[6], record[5] + t * record[7]];
  out.fill(0);
  let at = rowJets(record, RIBBONS, formH, u, rows);
  addLoft(0, v, out);
  at = rowJets(record, at, formH, v, rows);
  addLoft(1, u, out);
  subtractCommon(record, u, v, out);
  for (let wedge = 0; wedge < record[3]; wedge++) addWedge(record, at + wedge * WEDGE_SIZE, u, v, out);
  if (record[LIFT] || record[LIFT + 1] || record[LIFT + 2]) addLift(record, u, v, out);
  scaleJet(out, record[6], record[7]);
}

const programs: Record<string, SpanProgram> = {};

/** The constants that nbg.wgsl is compiled with. Each leaves out work that a patch does not need. */
export function nbgProgram(variant: Record<'FORM_H' | 'RATIONAL' | 'HELD' | 'MORE_WEDGES', boolean>): SpanProgram {
  const constants = Object.entries(variant)
    .map(([name, value]) => `const ${name} = ${value};\n`)
    .join('');
  return (programs[constants] ??= sampledProgram('nbg', constants + nbgWgsl, evaluateNbg.bind(null, variant.FORM_H)));
}
