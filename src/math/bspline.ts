import { described, PatchloomError } from '../errors.js';
import { MAX_DEGREE, type Polynomial } from './bernstein.js';

/** One polynomial piece of a B-spline: the part of knot interval `index` from `from` to `to`. */
export interface KnotSpan {
  index: number;
  from: number;
  to: number;
}

export function checkDegree(degree: unknown): asserts degree is number {
  if (typeof degree === 'number' && Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE) return;
  throw new PatchloomError(
    'limit',
    `the degree must be a whole number from 1 to ${MAX_DEGREE}, not ${described(degree)}`,
  );
}

/** Refuses knots that define no spline. They may be repeated, unclamped or periodic. */
export function checkKnots(degree: number, knots: ArrayLike<number>): void {
  const refuse = (cause: string): never => {
    throw new PatchloomError('bad-knots', cause);
  };
  if (knots.length < 2 * degree + 2)
    refuse(`degree ${degree} needs ${2 * degree + 2} knots or more, not ${knots.length}`);
  for (let i = 1; i < knots.length; i++) {
    if (knots[i] < knots[i - 1]) refuse(`the knots fall from ${knots[i - 1]} to ${knots[i]}`);
  }
  if (!(knots[degree] < knots[knots.length - 1 - degree])) refuse('the knots leave no range to evaluate');
}

/** The pieces of a spline between `from` and `to`, by default its whole range. Rounding-sized ones are left out. */
export function knotSpans(degree: number, knots: ArrayLike<number>, from = -Infinity, to = Infinity): KnotSpan[] {
  const last = knots.length - 1 - degree;
  const least = 1e-12 * (knots[last] - knots[degree]);
  const spans: KnotSpan[] = [];
  for (let index = degree; index < last; index++) {
    const span = { index, from: Math.max(knots[index], from), to: Math.min(knots[index + 1], to) };
    if (span.to - span.from > least) spans.push(span);
  }
  return spans;
}

/** The ends of the spans, scaled to run from 0 to 1. */
export function unitBreaks(spans: readonly KnotSpan[]): number[] {
  const [start, end] = [spans[0].from, spans[spans.length - 1].to];
  return [0, ...spans.map((span) => (span.to - start) / (end - start))];
}

/** A span in Bernstein form, by blossoming. `control(i)` gives control value i of the spline. */
export function spanPolynomial(
  degree: number,
  knots: ArrayLike<number>,
  span: KnotSpan,
  control: (i: number) => readonly number[],
): Polynomial {
  const first = span.index - degree;
  const original = Array.from({ length: degree + 1 }, (_, i) => control(first + i));
  return original.map((_, ends) => {
    const values = original.map((value) => [...value]);
    for (let level = 1; level <= degree; level++) {
      const t = level <= ends ? span.to : span.from;
      for (let i = degree; i >= level; i--) {
        const share = (t - knots[first + i]) / (knots[first + i + degree + 1 - level] - knots[first + i]);
        const [before, value] = [values[i - 1], values[i]];
        for (let k = 0; k < value.length; k++) {
          if (before[k] !== value[k]) value[k] = (1 - share) * before[k] + share * value[k];
        }
      }
    }
    return values[degree];
  });
}
