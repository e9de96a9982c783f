// The C2 blend of Antonelli (2015) at an extraordinary vertex: S* = P + w (S - P), where P is a polynomial in the
// coordinates (s, t) of the characteristic map psi, and w rises from 0 to 1 across an annulus.
// A blend holds, in groups of four numbers: the limit point; P's nine coefficients; how many times the blend's domain
// fits along the face, the eigenvalue and the annulus's inner radius; psi's three nets, two points to a group.
import blendWgsl from '../../shaders/patches/blend.wgsl?raw';
import { bernsteinJets } from '../math/bernstein.js';
import { addProductJet, ORDERS, scaleJet } from './jets.js';
import { newJet, wrappedWgsl, type Jet, type SpanProgram } from './kind.js';
import { sampledProgram } from './sampled-bound.js';

/** The powers of s and t in P. */
export const MONOMIALS = [
  [1, 0],
  [0, 1],
  [2, 0],
  [1, 1],
  [0, 2],
  [3, 0],
  [2, 1],
  [1, 2],
  [0, 3],
];
export const [BLEND_POINTS, BLEND_CONSTANTS] = [10, 100];
export const BLEND_SLOTS = BLEND_POINTS + BLEND_CONSTANTS / 4;
const [CORNER_BLENDS, SHAPE, NETS] = [8, 40, 44];
/** psi has no derivatives at the vertex itself. There a plane map with its sides stands in, which keeps P's curvature. */
const [DEEPEST, STAND_IN_DEPTH] = [60, 3];

/** `points` are the limit point, and that plus each coefficient. */
export function writeBlend(points: Float64Array, constants: Float64Array, record: Float64Array, at: number): void {
  for (let i = 0; i < BLEND_POINTS; i++) {
    for (let k = 0; k < 3; k++) record[at + 4 * i + k] = points[3 * i + k] - (i > 0 ? points[k] : record[k]);
  }
  record.set(constants, at + SHAPE);
}

const [alongX, alongY] = [new Float64Array(12), new Float64Array(12)];

/** The jets of s and of t at (x, y), from psi(x / 2, y / 2) = lambda psi(x, y). */
export function characteristicJets(nets: Float64Array, lambda: number, x: number, y: number): number[][] {
  let depth = 0;
  while (Math.max(x, y) * 2 ** depth < 0.5 && depth <= DEEPEST) depth++;
  if (depth > DEEPEST) {
    const speed = (2 * lambda) ** STAND_IN_DEPTH;
    return [0, 1].map((k) => [0, speed * nets[2 * 3 + k], speed * nets[2 * (16 + 12) + k], 0, 0, 0]);
  }
  const scale = 2 ** (depth + 1);
  const [i, j] = [+(x * scale >= 1), +(y * scale >= 1)];
  bernsteinJets(3, x * scale - i, alongX);
  bernsteinJets(3, y * scale - j, alongY);
  const first = 32 * (i + 2 * j - 1);
  return [0, 1].map((k) =>
    ORDERS.map(([p, q]) => {
      let total = 0;
      for (let at = 0; at < 16; at++)
        total += alongX[3 * (at & 3) + p] * alongY[3 * (at >> 2) + q] * nets[first + 2 * at + k];
      return total * lambda ** depth * scale ** (p + q);
    }),
  );
}

const ONE = [1, 0, 0, 0, 0, 0];

function product(f: number[], g: number[]): number[] {
  const out = new Float64Array(6);
  addProductJet(f, g, 1, out);
  return [...out];
}

/** The jet of F(f), from F and its two derivatives at f's value. */
const chain = (value: number, slope: number, bend: number, [, u, v, uu, uv, vv]: number[]): number[] => [
  value,
  slope * u,
  slope * v,
  bend * u * u + slope * uu,
  bend * u * v + slope * uv,
  bend * v * v + slope * vv,
];

const polynomial = newJet();

/** Turns the jet of S at (u, v) into that of S*. */
function blend(record: Float64Array, u: number, v: number, jet: Jet): void {
  const at = 4 * record[CORNER_BLENDS + +(u > 0.5) + 2 * +(v > 0.5)];
  const [fits, lambda, inner] = record.subarray(at + SHAPE, at + SHAPE + 3);
  const [x, y] = [fits * Math.min(u, 1 - u), fits * Math.min(v, 1 - v)];
  if (at === 0 || Math.max(x, y) >= 0.5) return;
  const [s, t] = characteristicJets(record.subarray(at + NETS), lambda, x, y);
  const [ss, tt] = [product(s, s), product(t, t)];
  const square = ss.map((term, k) => term + tt[k]);
  const radius = Math.sqrt(square[0]);
  const z = (radius / lambda - inner) / (1 - inner);
  if (z >= 1) return;

  const [byU, byV] = [u > 0.5 ? -fits : fits, v > 0.5 ? -fits : fits];
  polynomial.fill(0);
  MONOMIALS.forEach(([p, q], m) => {
    const monomial = [...new Array(p).fill(s), ...new Array(q).fill(t)].reduce(product, ONE);
    for (let k = 0; k < 18; k++) polynomial[k] += monomial[Math.floor(k / 3)] * record[at + 4 + 4 * m + (k % 3)];
  });
  for (let k = 0; k < 3; k++) polynomial[k] += record[at + k];
  scaleJet(jet, 1 / byU, 1 / byV);
  const rest = jet.map((term, k) => term - polynomial[k]);
  jet.set(polynomial);
  if (z > 0) {
    const over = 1 / (lambda * (1 - inner));
    const place = chain(z, over / (2 * radius), -over / (4 * radius ** 3), square);
    const smooth = [z ** 3 * (10 - 15 * z + 6 * z * z), 30 * (z * (1 - z)) ** 2, 60 * z * (1 - z) * (1 - 2 * z)];
    addProductJet(chain(smooth[0], smooth[1], smooth[2], place), rest, 3, jet);
  }
  scaleJet(jet, byU, byV);
}

/** The program of faces with blends, which wraps that of those without. */
export function blendedProgram(plain: SpanProgram): SpanProgram {
  const wgsl = wrappedWgsl(plain.wgsl, 'Plain', ['evaluate', 'bound']) + blendWgsl;
  const evaluate: SpanProgram['evaluate'] = (record, u, v, out) => {
    plain.evaluate(record, u, v, out);
    blend(record, u, v, out);
  };
  // Second derivatives by u and v grow without bound towards the vertex, so samples keep away from a piece's corners.
  return { ...sampledProgram('blended subdivision', wgsl, evaluate, 1 / 8), pieces: plain.pieces };
}
