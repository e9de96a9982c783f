import { intervalOf } from '../../math/buckets.js';
import { clamp } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { localBasis, seriesValue, type LocalBasis, type Series } from './section.js';
import { domainOf, pointCountOf, spansOf, wrapped, type SplineSpace } from './space.js';
import { transition, type Stretch } from './transition.js';

/** The B-splines that are not 0 on one span. */
export interface BasisSpan {
  interval: number;
  from: number;
  to: number;
  local: LocalBasis;
  /** The point that each weighs. Beyond the domain of an open spline, the end points stand in for missing ones. */
  points: number[];
  /** Their transition functions but the first, which is 1, in the local basis. */
  transitions: number[][];
  /** The B-splines in t, from -1 to 1. */
  series: Series[];
}

export interface Basis {
  /** The spans of the domain, and where they start and end. */
  spans: BasisSpan[];
  breaks: number[];
  /** Those too that lie outside it, as far as a transition function reaches. */
  all: BasisSpan[];
}

const SPANS_A_STEP = 256;

/** Solves for the B-splines. In a space that is unfit for design they may be negative, or not finite. */
export function* solveBasis(space: SplineSpace): Steps<Basis> {
  const { order, closed, knots, intervals } = space;
  const count = pointCountOf(space);
  // The outermost intervals of an open spline have no effect on it.
  const used = spansOf(knots).filter((i) => closed || (i > 0 && i < intervals.length - 1));
  const stretches = new Array<Stretch>(intervals.length);
  for (const i of used) {
    const { section, connection } = intervals[i];
    stretches[i] = { local: localBasis(section, order, knots[i + 1] - knots[i]), connection };
  }
  const solved: ReturnType<typeof transition>[] = [];
  const startingAt = (first: number): ReturnType<typeof transition> =>
    (solved[wrapped(first, intervals.length)] ??= transition(
      Array.from({ length: order - 1 }, (_, k) => stretches[wrapped(first + k, intervals.length)]),
    ));
  const constant = (value: number): number[] => Array.from({ length: order }, (_, k) => (k === 0 ? value : 0));

  const all: BasisSpan[] = [];
  for (const interval of used) {
    const { local } = stretches[interval]!;
    const transitions = Array.from({ length: order - 1 }, (_, k) => {
      const first = interval - order + 2 + k;
      return closed || (first > 0 && first < count) ? startingAt(first)[interval - first]! : constant(+(first <= 0));
    });
    const steps = [constant(1), ...transitions, constant(0)];
    const series = steps
      .slice(1)
      .map((next, i) =>
        local.series[0].map((_, n) => next.reduce((total, x, k) => total + (steps[i][k] - x) * local.series[k][n], 0)),
      );
    const points = series.map((_, k) =>
      closed ? (interval + k) % count : clamp(interval - order + 1 + k, 0, count - 1),
    );
    all.push({ interval, from: knots[interval], to: knots[interval + 1], local, points, transitions, series });
    if (all.length % SPANS_A_STEP === 0) yield { done: all.length / used.length, step: 'solving for B-splines' };
  }
  const [start, end] = domainOf(space);
  const spans = all.filter(({ from, to }) => from >= start && to <= end);
  return { spans, breaks: [start, ...spans.map(({ to }) => to)], all };
}

/** A derivative by x of each B-spline of a span. */
export function weightsAt({ from, to, series }: BasisSpan, x: number, derivative = 0): number[] {
  const t = (x - from - (to - x)) / (to - from);
  return series.map((own) => seriesValue(own, t, derivative) * (2 / (to - from)) ** derivative);
}

export const spanAt = ({ spans, breaks }: Basis, x: number): BasisSpan => spans[intervalOf(breaks, x)];
