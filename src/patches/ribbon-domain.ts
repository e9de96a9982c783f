// The regular polygon that a ribbon patch is defined on, seen from the sector at its corner 0.
import { addProductJet, newHomogeneousJet } from './jets.js';
import type { Jet } from './kind.js';

/** A number with its derivatives by the sector's (a, b), in the order of a Jet. */
export type Scalar = readonly number[];
export const ONE: Scalar = [1, 0, 0, 0, 0, 0];

export const [HEAD_SIZE, SIDE_SIZE] = [4, 8];
export const sideAt = (side: number): number => 4 * (HEAD_SIZE + SIDE_SIZE * side);

export function plus(f: Scalar, g: Scalar): Scalar {
  return [f[0] + g[0], f[1] + g[1], f[2] + g[2], f[3] + g[3], f[4] + g[4], f[5] + g[5]];
}

/** c + k f */
export function linear(c: number, k: number, f: Scalar): Scalar {
  return [c + k * f[0], k * f[1], k * f[2], k * f[3], k * f[4], k * f[5]];
}

export const times = (f: Scalar, g: Scalar): Scalar => [
  f[0] * g[0],
  f[1] * g[0] + f[0] * g[1],
  f[2] * g[0] + f[0] * g[2],
  f[3] * g[0] + 2 * f[1] * g[1] + f[0] * g[3],
  f[4] * g[0] + f[1] * g[2] + f[2] * g[1] + f[0] * g[4],
  f[5] * g[0] + 2 * f[2] * g[2] + f[0] * g[5],
];

export function inverse(f: Scalar): Scalar {
  const r = 1 / f[0];
  const [a, b] = [f[1] * r, f[2] * r];
  return [r, -a * r, -b * r, (2 * a * a - f[3] * r) * r, (2 * a * b - f[4] * r) * r, (2 * b * b - f[5] * r) * r];
}

/** The distances to a side from corner 0, the middle of side 0, the centre and the middle of the last side. */
export function sectorDistances(side: number, n: number): number[] {
  const turn = (2 * Math.PI) / n;
  const corner = side === 0 || side === n - 1 ? 0 : 1 - Math.cos((side + 0.5) * turn) / Math.cos(turn / 2);
  return [corner, 1 - Math.cos(side * turn), 1, 1 - Math.cos(((side + 1) % n) * turn)];
}

export function distanceTo(record: Float64Array, side: number, a: number, b: number): Scalar {
  const at = sideAt(side);
  const [d, twist] = [record[at], record[at] - record[at + 1] + record[at + 2] - record[at + 3]];
  const [byA, byB] = [record[at + 1] - d, record[at + 3] - d];
  return [d + a * byA + b * (byB + a * twist), byA + b * twist, byB + a * twist, 0, twist, 0];
}

/**
 * The product of the distances to all sides but the two at a corner, over that of the sides which the sector does not
 * touch. Those never vanish in it, so the work for a corner does not grow with n.
 */
export function wachspress(distances: readonly Scalar[], corner: number): Scalar {
  const last = distances.length - 1;
  if (corner === 0) return ONE;
  const before = corner === 1 ? ONE : times(distances[0], inverse(distances[corner - 1]));
  return corner === last ? before : times(before, times(distances[last], inverse(distances[corner])));
}

const composed = newHomogeneousJet();
composed[3] = 1;

/** Adds a surface, whose jet `q` is by its own (u, v), to a homogeneous sum. */
export function addChart(weight: Scalar, q: Jet, u: Scalar, v: Scalar, total: Float64Array): void {
  for (let k = 0; k < 3; k++) {
    const [uByA, vByA] = [q[9 + k] * u[1] + q[12 + k] * v[1], q[12 + k] * u[1] + q[15 + k] * v[1]];
    const [uByB, vByB] = [q[9 + k] * u[2] + q[12 + k] * v[2], q[12 + k] * u[2] + q[15 + k] * v[2]];
    composed[k] = q[k];
    for (let term = 1; term < 6; term++) composed[4 * term + k] = q[3 + k] * u[term] + q[6 + k] * v[term];
    composed[12 + k] += uByA * u[1] + vByA * v[1];
    composed[16 + k] += uByA * u[2] + vByA * v[2];
    composed[20 + k] += uByB * u[2] + vByB * v[2];
  }
  addProductJet(weight, composed, 4, total);
}
