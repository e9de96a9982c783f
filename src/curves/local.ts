import { checkRange, PatchloomError, quoted } from '../errors.js';
import { runningTotals } from '../math/lists.js';
import { addScaled, combine, distance, pointAt, sub, type Vec3 } from '../math/vec3.js';
import { indexedCurve, type Curve } from './curve.js';
import { localSegment, type SplineClass } from './local-basis.js';
import { knotsOfBreaks } from './spline.js';

export interface LocalSplineOptions {
  /** A knot interval is its chord to this power: 0 is uniform, 0.5 centripetal and 1 chordal. Default: 0.5. */
  knotPower?: number;
  /** How many points in a row shape a segment of a local spline. 6 needs continuity 2, and reproduces cubics. Default: 4. */
  stencil?: 4 | 6;
}

export function splineClassOf(order: number, { knotPower = 0.5, stencil = 4 }: LocalSplineOptions): SplineClass {
  checkRange('knotPower', knotPower, 0, 1);
  if (order !== 1 && order !== 2)
    throw new PatchloomError('bad-option', `continuity must be 1 or 2, not ${quoted(order)}`);
  if (stencil !== 4 && stencil !== 6)
    throw new PatchloomError('bad-option', `stencil must be 4 or 6, not ${quoted(stencil)}`);
  if (stencil === 6 && order === 1)
    throw new PatchloomError('bad-option', 'a stencil of 6 needs continuity 2, as local-g2 has');
  return { order, stencil };
}

/** Puts `count` points before the first, on the polynomial through the first `fitted`. */
function addGhosts(points: Vec3[], intervals: number[], count: number, fitted: number): void {
  const known = points.slice(0, fitted);
  const knots = known.map((_, i) => intervals.slice(0, i).reduce((a, b) => a + b, 0));
  for (let ghost = 1; ghost <= count; ghost++) {
    const t = -ghost * intervals[0];
    const weight = (i: number): number =>
      knots.reduce((product, knot, j) => (j === i ? product : (product * (t - knot)) / (knots[i] - knot)), 1);
    points.unshift(known.reduce((total, point, i) => addScaled(total, sub(point, known[0]), weight(i)), known[0]));
    intervals.unshift(intervals[0]);
  }
}

/** A quartic that is written as a quintic, in its own degree. */
const quarticOf = (p: Vec3[]): Vec3[] => [
  p[0],
  combine(p[1], 5 / 4, p[0], -1 / 4),
  addScaled(combine(p[2], 5 / 3, p[1], -5 / 6), p[0], 1 / 6),
  combine(p[4], 5 / 4, p[5], -1 / 4),
  p[5],
];

/**
 * A C1 or C2 spline through some points, of which each moves only the segments near it (Antonelli 2015). It is closed
 * if the last point repeats the first. It is cubic for `continuity` 1, and for 2, the default, quintic, or quartic
 * with a `stencil` of 6.
 *
 * @example
 * const path = localCurve([[0, 0, 0], [1, 1, 0], [1.2, 1, 0], [4, 0, 0]], { continuity: 2 });
 */
export function localCurve(
  points: Curve['points'],
  { continuity = 2, ...options }: LocalSplineOptions & { continuity?: 1 | 2 } = {},
): Required<Curve> {
  const { order, stencil } = splineClassOf(continuity, options);
  indexedCurve({ points, degree: 1 });
  const given = points.map((point) => pointAt(point, 0));
  const chords = given.slice(1).map((point, i) => distance(point, given[i]));
  if (chords.includes(0))
    throw new PatchloomError('bad-geometry', `point ${chords.indexOf(0) + 2} of the curve repeats the one before`);
  const own = chords.map((chord) => chord ** (options.knotPower ?? 0.5));
  const [count, reach] = [own.length, stencil / 2 - 1];

  let [row, intervals] = [[...given], [...own]];
  if (count > 2 && distance(given[0], given[count]) === 0) {
    row = [...given.slice(-1 - reach, -1), ...given, ...given.slice(1, 1 + reach)];
    intervals = [...own.slice(-reach), ...own, ...own.slice(0, reach)];
  } else {
    for (let end = 0; end < 2; end++)
      addGhosts(row.reverse(), intervals.reverse(), reach, Math.min(reach + 2, given.length));
  }
  const spans = own
    .map((_, i) => localSegment(row.slice(i, i + stencil), intervals.slice(i, i + stencil - 1), order))
    .map((span) => (stencil === 6 ? quarticOf(span) : span));

  const degree = spans[0].length - 1;
  const breaks = runningTotals(own).map((t, _, all) => t / all[count]);
  const controls = [given[0], ...spans.flatMap((span) => span.slice(1))];
  return { degree, knots: knotsOfBreaks(breaks, degree), points: controls, weights: controls.map(() => 1) };
}
