// Points and iso-lines of a NURBS surface, in the parameters of its knots.
import { nurbsTrack, type Track } from '../../curves/track.js';
import { MAX_DEGREE } from '../../math/bernstein.js';
import { smallArray } from '../../math/slab.js';
import { projectTangents } from '../../math/tangents.js';
import type { Vec3 } from '../../math/vec3.js';
import type { NurbsSurface } from '../../patches/nurbs.js';

export type Range = readonly [number, number];

/** Each holds the values of some B-splines, and from `SLOPES` on their derivatives. */
const SLOPES = MAX_DEGREE + 1;
const BASES = [new Float64Array(2 * SLOPES), new Float64Array(2 * SLOPES)];

export const controlCount = ({ degree, knots }: NurbsSurface, axis: number): number =>
  knots[axis].length - degree[axis] - 1;

export const knotRange = (surface: NurbsSurface, axis: number): Range => [
  surface.knots[axis][surface.degree[axis]],
  surface.knots[axis][controlCount(surface, axis)],
];

/** Writes the B-splines that act at `t`, and returns the index of the first. The end spans go on beyond the range. */
function fillBasis(degree: number, knots: ArrayLike<number>, t: number, basis: Float64Array): number {
  let span = degree;
  for (let high = knots.length - degree - 1; high - span > 1;) {
    const middle = (span + high) >> 1;
    if (knots[middle] <= t) span = middle;
    else high = middle;
  }
  const step = span === degree ? 1 : -1;
  while (knots[span] === knots[span + 1]) span += step;
  basis[0] = 1;
  for (let level = 1; level <= degree; level++) {
    let carried = 0;
    let before = 0;
    for (let i = 0; i < level; i++) {
      const low = knots[span + 1 + i - level];
      const high = knots[span + 1 + i];
      const share = basis[i] / (high - low);
      basis[i] = carried + (high - t) * share;
      basis[SLOPES + i] = level * (before - share);
      carried = (t - low) * share;
      before = share;
    }
    basis[level] = carried;
    basis[SLOPES + level] = level * before;
  }
  return span - degree;
}

export function nurbsPoint(surface: NurbsSurface, u: number, v: number): Vec3 {
  const { degree, knots, points, weights } = surface;
  const columns = controlCount(surface, 0);
  const inU = BASES[0];
  const inV = BASES[1];
  const first = fillBasis(degree[0], knots[0], u, inU) + columns * fillBasis(degree[1], knots[1], v, inV);
  let x = 0;
  let y = 0;
  let z = 0;
  let w = 0;
  for (let j = 0; j <= degree[1]; j++) {
    for (let i = 0, at = first + j * columns; i <= degree[0]; i++, at++) {
      const share = inU[i] * inV[j] * (weights ? weights[at] : 1);
      x += share * points[3 * at];
      y += share * points[3 * at + 1];
      z += share * points[3 * at + 2];
      w += share;
    }
  }
  return [x / w, y / w, z / w];
}

const sums = new Float64Array(12);

/** Writes S, Su and Sv. */
export function nurbsJet(surface: NurbsSurface, u: number, v: number, out: Float64Array): void {
  const { degree, knots, points, weights } = surface;
  const columns = controlCount(surface, 0);
  const inU = BASES[0];
  const inV = BASES[1];
  const first = fillBasis(degree[0], knots[0], u, inU) + columns * fillBasis(degree[1], knots[1], v, inV);
  for (let k = 0; k < 4; k++) {
    let s = 0;
    let su = 0;
    let sv = 0;
    for (let j = 0; j <= degree[1]; j++) {
      let row = 0;
      let rowU = 0;
      for (let i = 0, at = first + j * columns; i <= degree[0]; i++, at++) {
        const value = (weights ? weights[at] : 1) * (k < 3 ? points[3 * at + k] : 1);
        row += inU[i] * value;
        rowU += inU[SLOPES + i] * value;
      }
      s += inV[j] * row;
      su += inV[j] * rowU;
      sv += inV[SLOPES + j] * row;
    }
    sums[k] = s;
    sums[4 + k] = su;
    sums[8 + k] = sv;
  }
  projectTangents(sums, out);
}

/** The curve along `axis` on which the other parameter is `at`. */
export function nurbsIsoline(surface: NurbsSurface, axis: number, at: number, range: Range): Track {
  const { degree, knots, points, weights } = surface;
  const strides = [1, controlCount(surface, 0)];
  const first = fillBasis(degree[1 - axis], knots[1 - axis], at, BASES[0]);
  const count = controlCount(surface, axis);
  const xyz = smallArray(3 * count);
  const ownWeights: number[] = [];
  for (let i = 0; i < count; i++) {
    let weight = 0;
    for (let j = 0; j <= degree[1 - axis]; j++) {
      const point = i * strides[axis] + (first + j) * strides[1 - axis];
      const share = BASES[0][j] * (weights ? weights[point] : 1);
      for (let k = 0; k < 3; k++) xyz[3 * i + k] += share * points[3 * point + k];
      weight += share;
    }
    for (let k = 0; k < 3; k++) xyz[3 * i + k] /= weight;
    ownWeights.push(weight);
  }
  return nurbsTrack(degree[axis], Array.from(knots[axis]), xyz, ownWeights, range);
}
