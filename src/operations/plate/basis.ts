// The 24 functions on the unit square that an element is made of: a scalar Gregory patch, and a bubble on each side.
import { GAUSS_5 } from '../../math/gauss.js';
import { blendWeight } from '../../patches/gregory.js';

/** Each side has six: three of its cubic curve, the two inner points beside it, and its bubble. */
export const FUNCTIONS = 24;

/** A function's jet is f, f_u, f_v, f_uu, f_uv and f_vv. The jets of all follow each other. */
export const JET = 6;

/** t runs along a side and r inwards: t_u, t_v, r_u and r_v. */
const FRAMES = [
  [1, 0, 0, 1],
  [0, 1, -1, 0],
  [-1, 0, 0, -1],
  [0, -1, 1, 0],
];

/** A polynomial's value and its first two derivatives. */
type Factor = readonly [number, number, number];

const product = (f: Factor, g: Factor): number[] => [
  f[0] * g[0],
  f[1] * g[0],
  f[0] * g[1],
  f[2] * g[0],
  f[1] * g[1],
  f[0] * g[2],
];

function basisAt(u: number, v: number): Float64Array {
  const [out, inner] = [new Float64Array(JET * FUNCTIONS), new Float64Array(JET)];
  FRAMES.forEach(([tu, tv, ru, rv], side) => {
    const [t, r] = [[u, v, 1 - u, 1 - v][side], [v, 1 - u, 1 - v, u][side]];
    const [s, q] = [1 - t, 1 - r];
    const write = (index: number, f: ArrayLike<number>): void => {
      const at = JET * (6 * side + index);
      out[at] = f[0];
      out[at + 1] = tu * f[1] + ru * f[2];
      out[at + 2] = tv * f[1] + rv * f[2];
      out[at + 3] = tu * tu * f[3] + ru * ru * f[5];
      out[at + 4] = (tu * rv + tv * ru) * f[4];
      out[at + 5] = tv * tv * f[3] + rv * rv * f[5];
    };
    const fade: Factor = [q * q * q, -3 * q * q, 6 * q];
    write(0, product([s * s * s, -3 * s * s, 6 * s], fade));
    write(1, product([3 * t * s * s, 3 * s * (1 - 3 * t), 18 * t - 12], fade));
    write(2, product([3 * t * t * s, 3 * t * (2 - 3 * t), 6 - 18 * t], fade));
    for (const end of [0, 1]) {
      blendWeight(end, t, r, inner);
      write(3 + end, inner);
    }
    write(5, product([t * t * s * s, 2 * t * s * (s - t), 2 - 12 * t * s], [r * q * q, q * (1 - 3 * r), 6 * r - 4]));
  });
  return out;
}

/** A place in the unit square with the basis there, which all elements share. */
export interface Station {
  u: number;
  v: number;
  basis: Float64Array;
}

export const stationAt = (u: number, v: number): Station => ({ u, v, basis: basisAt(u, v) });

/**
 * Gauss points in eight triangles, each collapsed onto a corner (Duffy, 1982), where Gregory's blend is then smooth.
 * A product rule over the square misses the blend's jump in curvature, and fails the patch test.
 */
export const CORNER_RULE: readonly (Station & { weight: number })[] = GAUSS_5.flatMap(([a, first]) =>
  GAUSS_5.flatMap(([b, second]) =>
    Array.from({ length: 8 }, (_, k) => {
      const [x, y] = k & 4 ? [a / 2, (a * b) / 2] : [(a * b) / 2, a / 2];
      return { ...stationAt(k & 1 ? 1 - x : x, k & 2 ? 1 - y : y), weight: (first * second * a) / 4 };
    }),
  ),
);
