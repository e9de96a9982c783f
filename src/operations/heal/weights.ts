// Two patches share their tangent planes along a curve R if their cross derivatives satisfy b + α a = γ R′ with α > 0.
// These are the polynomials α and γ. Each degree that they need beyond 0 and 1 raises that of the second patch.
import { solveDense } from '../../math/dense.js';
import { addScaled, cross, dot, length, reject, scale, unit, type Vec3 } from '../../math/vec3.js';

/** Coefficients of powers of the seam's parameter. A γ of 0 has none. */
export interface Weights {
  alpha: number[];
  gamma: number[];
  /** No polynomials suit the seam. These hold only at its ends, and splines follow the patches between. */
  isSpline?: boolean;
}

/** The value, and perhaps the slope, that each must have at an end, with the parameter running away from it. */
export type EndWeights = Partial<Pick<Weights, 'alpha' | 'gamma'>>;

interface WeightSample {
  t: number;
  a: Vec3;
  b: Vec3;
  tangent: Vec3;
}

const NEGLIGIBLE = 1e-11;

export const powersAt = (powers: readonly number[], t: number): number =>
  powers.reduceRight((sum, c) => sum * t + c, 0);
const slopeAt = (powers: readonly number[], t: number): number => powersAt(powers.map((c, k) => k * c).slice(1), t);

/** The slopes of α and γ as seen from an end. From the far end R′ changes sign, and γ with it. */
export const endSlopes = ({ alpha, gamma }: Weights, end: number): number[] => [
  slopeAt(alpha, end) * (end ? -1 : 1),
  slopeAt(gamma, end),
];

export const SPLINE_DEGREE = 2;

export const addedDegree = ({ alpha, gamma, isSpline }: Weights): number =>
  isSpline ? SPLINE_DEGREE : Math.max(alpha.length - 1, gamma.length - 2);

/** Weights with the values and slopes that `ideal` has at the ends, except where others are required. */
export function splineWeights(ideal: (t: number) => Vec3, ends: readonly EndWeights[]): Weights {
  const step = 1e-4;
  const whole = ends.map((own, end) => {
    const [at, near] = [ideal(end), ideal(Math.abs(end - step))];
    const jetOf = (k: number, sign: number, given: number[] = []): number[] => [
      given[0] ?? sign * at[k],
      given[1] ?? (sign * (near[k] - at[k])) / step,
    ];
    return { alpha: jetOf(0, 1, own.alpha), gamma: jetOf(1, end ? -1 : 1, own.gamma) };
  });
  return { ...nearestWeights([], whole, [4, 4]), isSpline: true };
}

function withoutZeroTail(powers: number[]): number[] {
  return powers.slice(0, powers.findLastIndex((c) => Math.abs(c) > NEGLIGIBLE) + 1);
}

/** Adds to γ's slope at one end. Its value there stays, and so does the other end unless that is free. */
export function tiltGamma(weights: Weights, end: number, change: number, isOtherFree: boolean): void {
  const shape = (
    isOtherFree
      ? [
          [0, 1],
          [-1, 1],
        ]
      : [
          [0, 1, -2, 1],
          [0, 0, -1, 1],
        ]
  )[end];
  weights.gamma = withoutZeroTail([0, 1, 2, 3].map((k) => (weights.gamma[k] ?? 0) + change * (shape[k] ?? 0)));
}

/** The simplest weights that ask for no more than `allowance` of change in the cross derivatives, or else the best. */
export function fitWeights(
  samples: readonly WeightSample[],
  ends: readonly EndWeights[],
  allowance: number,
): { weights: Weights; misfit: number } | undefined {
  let best: { weights: Weights; misfit: number } | undefined;
  for (const counts of [
    [1, 0],
    [1, 2],
    [2, 3],
    [3, 4],
  ]) {
    const weights = nearestWeights(samples, ends, counts);
    const misfits = samples.map(({ t, a, b, tangent }) => {
      const alpha = powersAt(weights.alpha, t);
      const rest = addScaled(addScaled(b, a, alpha), tangent, -powersAt(weights.gamma, t));
      // What lies along the normal is the kink, which no weights can lessen.
      return alpha > 0 ? length(reject(rest, unit(cross(addScaled(b, a, -alpha), tangent)))) / Math.min(1, alpha) : NaN;
    });
    const misfit = Math.max(...misfits);
    if (misfit < 0.7 * (best?.misfit ?? Infinity)) best = { weights, misfit };
    if (misfit <= allowance) break;
  }
  return best;
}

/** Least squares with at least so many coefficients for α and for γ, and more where the ends call for them. */
function nearestWeights(samples: readonly WeightSample[], ends: readonly EndWeights[], least: number[]): Weights {
  const conditions = (['alpha', 'gamma'] as const).map((name, which) =>
    ends.flatMap((own, end) =>
      (own[name] ?? []).map((value, order) => ({ end, order, value: end && order !== which ? -value : value })),
    ),
  );
  const isZero = least[1] === 0 && conditions[1].every(({ value }) => Math.abs(value) <= NEGLIGIBLE);
  if (isZero) conditions[1] = [];
  const counts = least.map((count, which) => Math.max(count, conditions[which].length));
  const columns = counts.flatMap((count, which) => Array.from({ length: count }, (_, power) => ({ which, power })));
  const size = samples.reduce((sum, { b }) => sum + dot(b, b), 0) || 1;
  const terms = samples.map(({ t, a, tangent }) =>
    columns.map(({ which, power }) => (which ? scale(tangent, t ** power) : scale(a, -(t ** power)))),
  );
  const rows = conditions.flatMap((own, kind) =>
    own.map(({ end, order }) =>
      columns.map(({ which, power }) =>
        which !== kind || power < order ? 0 : (order ? power : 1) * end ** (power - order),
      ),
    ),
  );
  const product = (i: number, other: (sample: number) => Vec3): number =>
    terms.reduce((sum, own, s) => sum + dot(own[i], other(s)), 0) / size;
  const solution = solveDense(
    [
      ...columns.map((_, i) => [
        ...columns.map((_, j) => product(i, (s) => terms[s][j])),
        ...rows.map((row) => row[i]),
      ]),
      ...rows.map((row) => [...row, ...rows.map(() => 0)]),
    ],
    [...columns.map((_, i) => product(i, (s) => samples[s].b)), ...conditions.flat().map(({ value }) => value)],
  );
  return {
    alpha: withoutZeroTail(solution.slice(0, counts[0])),
    gamma: withoutZeroTail(solution.slice(counts[0], columns.length)),
  };
}
