// A space is fit for design if it has a B-spline basis that stays one under all knot insertion. A positive basis alone
// does not show that.
import { PatchloomError, rounded } from '../../errors.js';
import type { Steps } from '../../steps.js';
import { solveBasis, type BasisSpan } from './basis.js';
import { frequencyOf, growthOf, localBasis, scaleSection, type Section } from './section.js';
import { spansOf, type SplineSpace } from './space.js';
import { solveScaled, spanTransitions } from './transition.js';

/** A span's length times a rate. Beyond this, the two ends of an exponential differ by more than f64 holds. */
const MOST_REACH = 30;
/** At a limit itself, such as spans of half a turn, rounding would decide. So this share of it is kept clear. */
const CLEARANCE = 1e-6;
/** The step in radians by which a limit is sought. */
const SEARCH_STEP = 0.05;
const TOLERANCE = 1e-9;
const ROUNDING = 1e-14;
const MOST_NOISE = 0.01;

const nameSpan = (from: number, to: number): string => `the span from ${rounded(from, 6)} to ${rounded(to, 6)}`;

/** Whether each F_r leaves 0 upwards and comes to 1 from below. */
function hasBernsteinSigns(section: Section, order: number, length: number): boolean {
  const local = localBasis(section, order, length);
  return spanTransitions(local).every((f, i) =>
    [i + 1, order - i - 1].every((r, side) => {
      const terms = local.ends[side][r].map((x, k) => x * f[k]);
      const lead = terms.reduce((a, b) => a + b) * (side === 1 && r % 2 === 0 ? -1 : 1);
      return lead > -ROUNDING * Math.hypot(...terms);
    }),
  );
}

/** The length at which a span's own space stops having a Bernstein basis, or Infinity if that is beyond `most`. */
export function criticalLength(section: Section, order: number, most: number): number {
  const frequency = frequencyOf(section);
  // No space fails within half a turn.
  let good = (Math.PI / frequency) * (1 - CLEARANCE);
  while (good < most) {
    let bad = Math.min(good + SEARCH_STEP / frequency, most);
    if (hasBernsteinSigns(section, order, bad)) {
      good = bad;
      continue;
    }
    while (bad - good > 1e-9 * bad) {
      const middle = (good + bad) / 2;
      if (hasBernsteinSigns(section, order, middle)) good = middle;
      else bad = middle;
    }
    return bad;
  }
  return Infinity;
}

/** Refuses a span that is too long for its own space. */
function checkSpans({ order, knots, intervals }: SplineSpace): void {
  const proven = new Map<string, number>();
  for (const i of spansOf(knots)) {
    const [{ section }, length, place] = [intervals[i], knots[i + 1] - knots[i], nameSpan(knots[i], knots[i + 1])];
    if (growthOf(section) * length > MOST_REACH * (1 + CLEARANCE))
      throw new PatchloomError(
        'limit',
        `${place} is too steep: its length times its growth is ${rounded(growthOf(section) * length, 6)}, and ${MOST_REACH} is the most; add knots`,
      );
    const [key, needed] = [JSON.stringify(section), length * (1 + CLEARANCE)];
    if (needed <= (proven.get(key) ?? 0)) continue;
    const most = MOST_REACH / frequencyOf(section);
    const limit = Math.min(criticalLength(section, order, Math.min(needed, most)), most);
    if (limit <= needed)
      throw new PatchloomError(
        'bad-knots',
        `the space is unfit for design: ${place} must be shorter than ${rounded(limit, 6)} for its frequency; add knots or lower the frequency`,
      );
    proven.set(key, needed);
  }
}

/**
 * Antonelli's test on one span: the Bernstein coefficients of the transition functions must rise, and so must those
 * of each space of generalized derivatives, down to the constants.
 */
function passes({ local, transitions }: BasisSpan): boolean {
  const own = spanTransitions(local);
  const matrix = own.map((_, k) => own.map((f) => f[k + 1]));
  let rises = transitions.map((f) => solveScaled(matrix, f.slice(1)));
  // Each level divides by small sums on a very short or steep span. What is lost in rounding counts against nothing.
  let noise = ROUNDING * Math.min(1, Math.max(...rises.flat()));
  while (!(noise > MOST_NOISE)) {
    if (!rises.flat().every((d) => d >= -TOLERANCE - noise)) return false;
    if (rises.length === 1) break;
    const sums = rises.map((_, r) => rises.reduce((total, row) => total + row[r], 0));
    const least = Math.min(...sums);
    if (least <= noise) return least > -noise;
    const tails = rises.map((_, i) => sums.map((sum, r) => rises.slice(i).reduce((t, row) => t + row[r], 0) / sum));
    rises = tails.slice(1).map((row) => row.slice(1).map((x, r) => x - row[r]));
    noise = ROUNDING + (4 * noise) / least;
  }
  return true;
}

/** An unclamped spline's B-splines start outside its domain, and may turn negative there. So that part is tested too. */
function widened(space: SplineSpace): SplineSpace {
  const { order, closed, knots, intervals } = space;
  if (closed) return space;
  const [first, last] = [knots[1], knots[knots.length - 2]];
  const [from, to] = [knots.lastIndexOf(first), knots.indexOf(last)];
  const padded = <T>(list: T[]): T[] => [
    ...new Array<T>(order - 1).fill(list[0]),
    ...list,
    ...new Array<T>(order - 1).fill(list[list.length - 1]),
  ];
  return { ...space, knots: padded(knots.slice(from, to + 1)), intervals: padded(intervals.slice(from, to)) };
}

/** Refuses a space that is unfit for design, with the span at which it fails. */
export function* checkDesign(given: SplineSpace): Steps<void> {
  const space = widened(given);
  checkSpans(space);
  const intervals = space.intervals.map((own) => ({ ...own, section: scaleSection(own.section, 1 + CLEARANCE, 1) }));
  const failed = (yield* solveBasis({ ...space, intervals })).spans.find((span) => !passes(span));
  if (!failed) return;
  const remedies = [
    space.intervals.some(({ section }) => frequencyOf(section) > 0) ? 'add knots or lower the frequency' : '',
    space.intervals.some(({ connection }) => connection.length > 0) ? 'bring the connections nearer the identity' : '',
  ];
  throw new PatchloomError(
    'bad-knots',
    `the space is unfit for design on ${nameSpan(failed.from, failed.to)}: a B-spline is negative, or would be after knot insertion; ` +
      (remedies.filter(Boolean).join(', or ') || 'make neighbouring spaces more alike'),
  );
}
