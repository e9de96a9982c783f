// The C2 cubic B-splines on some rising breaks, clamped at the ends. There are two more of them than breaks.
import { intervalOf } from './buckets.js';
import { gaussPoints } from './gauss.js';

export const cubicKnots = (breaks: readonly number[]): number[] =>
  Array.from({ length: breaks.length + 6 }, (_, i) => knotOf(breaks, i));

const knotOf = (breaks: readonly number[], i: number): number =>
  breaks[Math.min(Math.max(i - 3, 0), breaks.length - 1)];

/** Derivative `order` at `t` of the four functions that are not 0 on a span. The first has the span's number. */
export function cubicBasis(breaks: readonly number[], t: number, order = 0, span = intervalOf(breaks, t)): number[] {
  const values = [1, 0, 0, 0];
  for (let degree = 1; degree <= 3; degree++) {
    const isDerived = degree > 3 - order;
    for (let i = degree - 1; i >= 0; i--) {
      const from = knotOf(breaks, span + 4 - degree + i);
      const to = knotOf(breaks, span + 4 + i);
      const share = values[i] / (to - from);
      values[i + 1] += share * (isDerived ? degree : t - from);
      values[i] = share * (isDerived ? -degree : to - t);
    }
  }
  return values;
}

/** The integrals of the products of two functions' derivatives of one order. */
export function cubicGram(breaks: readonly number[], order: number): Float64Array[] {
  const gram = Array.from({ length: breaks.length + 2 }, () => new Float64Array(breaks.length + 2));
  for (const { t, weight, span } of gaussPoints(breaks)) {
    const values = cubicBasis(breaks, t, order, span);
    for (let i = 0; i < 4; i++) for (let k = 0; k < 4; k++) gram[span + i][span + k] += weight * values[i] * values[k];
  }
  return gram;
}
