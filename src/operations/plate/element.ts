// A Kirchhoff element on a convex quad. Along each side, the deflection and the slope across it are cubics of freedoms
// that the neighbour shares, so elements join C1 on any mesh.
import { cross2, dot2, length2, sub2, type Vec2 } from '../../math/vec2.js';
import { FUNCTIONS, JET, type Station } from './basis.js';

/** Its corners at (u, v) = (0, 0), (1, 0), (1, 1) and (0, 1), wound either way. */
export type Quad = readonly Vec2[];

/**
 * At each corner w, w_x and w_y. Then, at the start and the end of each side, how fast the slope to its left changes
 * along it. That twist is the same whichever way the side runs.
 */
export const FREEDOMS = 20;

/** The weights of the basis functions. */
export function weightsOf(quad: Quad, freedoms: ArrayLike<number>): Float64Array {
  const weights = new Float64Array(FUNCTIONS);
  for (let a = 0; a < 4; a++) {
    const b = (a + 1) & 3;
    const along = sub2(quad[b], quad[a]);
    const size = length2(along);
    const left: Vec2 = [-along[1] / size, along[0] / size];
    // The sides that leave its ends, split into their parts along and across it.
    const [d0, d1] = [sub2(quad[(a + 3) & 3], quad[a]), sub2(quad[(b + 1) & 3], quad[b])];
    const [alpha0, alpha1] = [dot2(d0, along) / size ** 2, dot2(d1, along) / size ** 2];
    const [beta0, beta1] = [dot2(d0, left), dot2(d1, left)];

    const g0: Vec2 = [freedoms[3 * a + 1], freedoms[3 * a + 2]];
    const g1: Vec2 = [freedoms[3 * b + 1], freedoms[3 * b + 2]];
    const [s0, s1, m0, m1] = [dot2(g0, along), dot2(g1, along), dot2(g0, left), dot2(g1, left)];
    const [k0, k1] = [size * freedoms[12 + 2 * a], size * freedoms[13 + 2 * a]];
    const [b0, b3] = [freedoms[3 * a], freedoms[3 * b]];
    const [b1, b2] = [b0 + s0 / 3, b3 - s1 / 3];
    // The inward derivative is the quartic alpha(t) w_t + beta(t) w_n. These are its slopes at the ends.
    const t0 = (alpha1 - alpha0) * s0 + 6 * alpha0 * (b0 - 2 * b1 + b2) + (beta1 - beta0) * m0 + beta0 * k0;
    const t1 = (alpha1 - alpha0) * s1 + 6 * alpha1 * (b1 - 2 * b2 + b3) + (beta1 - beta0) * m1 + beta1 * k1;
    const bubble = (beta1 - beta0) * (2 * (m0 - m1) + k0 + k1);
    weights.set([b0, b1, b2, b1 + dot2(g0, d0) / 3 + t0 / 9, b2 + dot2(g1, d1) / 3 - t1 / 9, bubble], 6 * a);
  }
  return weights;
}

/** The bilinear map from the unit square, at one place. */
export class Chart {
  readonly du: Vec2;
  readonly dv: Vec2;
  readonly duv: Vec2;
  readonly determinant: number;

  constructor([a, b, c, d]: Quad, u: number, v: number) {
    this.duv = [a[0] - b[0] + (c[0] - d[0]), a[1] - b[1] + (c[1] - d[1])];
    this.du = [b[0] - a[0] + v * this.duv[0], b[1] - a[1] + v * this.duv[1]];
    this.dv = [d[0] - a[0] + u * this.duv[0], d[1] - a[1] + u * this.duv[1]];
    this.determinant = cross2(this.du, this.dv);
  }

  /** Turns jets by u and v into jets by x and y. */
  carry(jets: Float64Array, out: Float64Array): Float64Array {
    const { du, dv, duv, determinant } = this;
    // prettier-ignore
    const ux = dv[1] / determinant, uy = -dv[0] / determinant, vx = -du[1] / determinant, vy = du[0] / determinant;
    for (let at = 0; at < jets.length; at += JET) {
      const fx = ux * jets[at + 1] + vx * jets[at + 2];
      const fy = uy * jets[at + 1] + vy * jets[at + 2];
      // prettier-ignore
      const fuu = jets[at + 3], mixed = jets[at + 4] - duv[0] * fx - duv[1] * fy, fvv = jets[at + 5];
      out[at] = jets[at];
      out[at + 1] = fx;
      out[at + 2] = fy;
      out[at + 3] = ux * ux * fuu + 2 * ux * vx * mixed + vx * vx * fvv;
      out[at + 4] = ux * uy * fuu + (ux * vy + uy * vx) * mixed + vx * vy * fvv;
      out[at + 5] = uy * uy * fuu + 2 * uy * vy * mixed + vy * vy * fvv;
    }
    return out;
  }
}

/** Negative if the quad is wound clockwise. */
export const areaOf = ([a, b, c, d]: Quad): number => cross2(sub2(c, a), sub2(d, b)) / 2;

export function quadPoint([a, b, c, d]: Quad, u: number, v: number): Vec2 {
  const at = (k: number): number => a[k] + u * (b[k] - a[k]) + v * (d[k] - a[k] + u * (a[k] - b[k] + (c[k] - d[k])));
  return [at(0), at(1)];
}

/** w, w_x, w_y, w_xx, w_xy and w_yy. */
export function deflectionJet(quad: Quad, weights: Float64Array, { u, v, basis }: Station): Float64Array {
  const jet = new Float64Array(JET);
  for (let i = 0; i < FUNCTIONS; i++) for (let k = 0; k < JET; k++) jet[k] += weights[i] * basis[JET * i + k];
  return new Chart(quad, u, v).carry(jet, jet);
}

const UNIT_FREEDOMS = Array.from({ length: FREEDOMS }, (_, i) => new Float64Array(FREEDOMS).fill(1, i, i + 1));

/** The weights that make each freedom's shape function. */
export const shapesOf = (quad: Quad): Float64Array[] => UNIT_FREEDOMS.map((unit) => weightsOf(quad, unit));
