// A bicubic C2 B-spline on the unit square, while it is being fitted.
import { intervalOf } from '../../math/buckets.js';
import { cubicBasis } from '../../math/cubic-basis.js';
import type { Vec2 } from '../../math/vec2.js';
import type { Vec3 } from '../../math/vec3.js';

/** The distinct knots in u and in v. */
export type Breaks = readonly (readonly number[])[];

/** The 16 control points that count at a place, and their factors in S, Su and Sv there. */
interface Footprint {
  indices: number[];
  factors: number[][];
}

export function footprintAt([inU, inV]: Breaks, [u, v]: Vec2): Footprint {
  const [spanU, spanV] = [intervalOf(inU, u), intervalOf(inV, v)];
  const [a, da] = [cubicBasis(inU, u, 0, spanU), cubicBasis(inU, u, 1, spanU)];
  const [b, db] = [cubicBasis(inV, v, 0, spanV), cubicBasis(inV, v, 1, spanV)];
  const { indices, factors }: Footprint = { indices: [], factors: [[], [], []] };
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 4; i++) {
      indices.push((spanV + j) * (inU.length + 2) + spanU + i);
      factors[0].push(a[i] * b[j]);
      factors[1].push(da[i] * b[j]);
      factors[2].push(a[i] * db[j]);
    }
  }
  return { indices, factors };
}

/** S, Su and Sv, for packed control points. */
export function netJet(breaks: Breaks, points: Float64Array, place: Vec2): Vec3[] {
  const { indices, factors } = footprintAt(breaks, place);
  return factors.map((own) => {
    const total: [number, number, number] = [0, 0, 0];
    for (let i = 0; i < 16; i++) for (let k = 0; k < 3; k++) total[k] += own[i] * points[3 * indices[i] + k];
    return total;
  });
}
