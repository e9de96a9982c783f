// A seam R(t) is G1 if the derivatives into its two cells add up to shear(t) R'(t). That sum must be a C1 cubic again.
// So where the shear is linear R is C2, and where the shear is quadratic so is R (Peters and Fan 2010).
import { BandedMatrix } from '../../math/banded-matrix.js';
import { cubicBasis } from '../../math/cubic-basis.js';
import { innerProduct, solveDense } from '../../math/dense.js';
import { gaussPoints } from '../../math/gauss.js';
import { addScaled, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { stationsOf } from './axis.js';

/** A curve's points and derivatives at its breaks. */
export interface Rail {
  points: Vec3[];
  slopes: Vec3[];
}

/** The shear at a break, and its derivative. With `fades`, both reach 0 at the end, over the last span. */
export function shearAt(
  breaks: readonly number[],
  knot: number,
  start: number,
  end: number,
  fades: boolean,
): [number, number] {
  if (!fades) return [start + (end - start) * breaks[knot], end - start];
  const reach = (1 + breaks[breaks.length - 2]) / 2;
  return knot === breaks.length - 1 ? [0, 0] : [start * (1 - breaks[knot] / reach), -start / reach];
}

/** A derivative of the curve that is given. */
type Condition = readonly [t: number, order: number, value: Vec3];

/** The C2 spline nearest to a rail, with its ends, any given second derivatives there, and if it fades a quadratic last span. */
export function smoothRail(
  breaks: readonly number[],
  { points, slopes }: Rail,
  bends: readonly (Vec3 | undefined)[],
  fades: boolean,
): Rail & { bends: Vec3[] } {
  const [size, last, origin] = [breaks.length + 2, breaks.length - 1, points[0]];
  const gram = new BandedMatrix(size, 3);
  const rights = [0, 1, 2].map(() => new Float64Array(size));
  const gauss = gaussPoints(breaks);
  const { values } = stationsOf(
    breaks,
    gauss.map(({ t }) => t),
  );
  gauss.forEach(({ t, weight, span }, k) => {
    const basis = cubicBasis(breaks, t, 0, span);
    const terms = [sub(points[span], origin), slopes[span], sub(points[span + 1], origin), slopes[span + 1]];
    const point = terms.reduce((total, term, i) => addScaled(total, term, values[4 * k + i]), ZERO);
    gram.addSquare([span, span + 1, span + 2, span + 3], basis, weight);
    for (let i = 0; i < 4; i++) for (let x = 0; x < 3; x++) rights[x][span + i] += weight * basis[i] * point[x];
  });

  const conditions = [0, 1].flatMap((end): Condition[] => [
    [end, 0, sub(points[end * last], origin)],
    [end, 1, slopes[end * last]],
    ...(bends[end] ? [[end, 2, bends[end]] as const] : []),
  ]);
  if (fades) conditions.push([1, 3, ZERO]);
  const solve = gram.factor()!;
  const rows = conditions.map(([t, order]) => {
    const row = new Float64Array(size);
    row.set(cubicBasis(breaks, t, order), t * (last - 1));
    return row;
  });
  const responses = rows.map((row) => solve(row.slice()));

  const coupling = rows.map((row) => responses.map((response) => innerProduct(row, response)));
  const [xs, ys, zs] = rights.map((right, x) => {
    const controls = solve(right);
    // The second round takes out the rounding of the first.
    for (let round = 0; round < 2; round++) {
      const misses = rows.map((row, k) => conditions[k][2][x] - innerProduct(row, controls));
      solveDense(coupling, misses).forEach((force, k) =>
        responses[k].forEach((own, i) => (controls[i] += force * own)),
      );
    }
    return controls;
  });

  const derivatives = (order: number, base: Vec3): Vec3[] =>
    breaks.map((t, knot) => {
      const span = Math.min(knot, last - 1);
      return cubicBasis(breaks, t, order, span).reduce<Vec3>(
        (total, share, i) => addScaled(total, [xs[span + i], ys[span + i], zs[span + i]], share),
        base,
      );
    });
  return { points: derivatives(0, origin), slopes: derivatives(1, ZERO), bends: derivatives(2, ZERO) };
}
