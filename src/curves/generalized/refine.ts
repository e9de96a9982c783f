// Knot insertion and order elevation. Both give a space that holds the old one, so least squares finds the old spline
// in it exactly. That takes linear time for any number of knots, and needs no knot removal after elevation.
import { checkWhole, PatchloomError } from '../../errors.js';
import { BandedMatrix } from '../../math/banded-matrix.js';
import { intervalOf } from '../../math/buckets.js';
import { finish } from '../../steps.js';
import { solveBasis, weightsAt, type BasisSpan } from './basis.js';
import { checkDesign } from './design.js';
import { joinSections, type Section } from './section.js';
import { domainOf, MOST_ORDER, pointCountOf, type Interval, type SplineSpace } from './space.js';

/** A larger space, and the map of one coordinate of the old points to that of the new. */
export interface Refinement {
  space: SplineSpace;
  apply(values: readonly number[]): number[];
}

/** Adds knots within spans or at their starts. `cutsOf` gives those of a span, in order. */
export function insertKnots(space: SplineSpace, cutsOf: (from: number, to: number) => number[]): Refinement {
  const [start, end] = domainOf(space);
  const [knots, intervals]: [number[], Interval[]] = [[], []];
  space.intervals.forEach(({ section, connection }, i) => {
    const [from, to] = [space.knots[i], space.knots[i + 1]];
    for (const knot of [from, ...(from < to && from >= start && to <= end ? cutsOf(from, to) : [])]) {
      knots.push(knot);
      intervals.push({ section, connection: knot === from ? connection : [] });
    }
  });
  return refinement(space, { ...space, knots: [...knots, ...space.knots.slice(-1)], intervals });
}

/** Raises the order `by` so much: with the functions of `added`, and with further powers of x. */
export function raiseOrder(space: SplineSpace, by: number, added?: Section): Refinement {
  checkWhole('the raised order', space.order + by, space.order, MOST_ORDER);
  const { closed } = space;
  const last = space.intervals.length - 1;
  const [knots, intervals]: [number[], Interval[]] = [[], []];
  space.intervals.forEach(({ section, connection }, i) => {
    // Each knot is repeated, so that as many derivatives as before are continuous there.
    const isRepeated = closed || (i > 0 && i < last) ? space.knots[i] < space.knots[i + 1] : i === last;
    for (let copy = 0; copy <= (isRepeated ? by : 0); copy++) {
      knots.push(space.knots[i]);
      intervals.push({ section: added ? joinSections(section, added) : section, connection });
    }
  });
  return refinement(space, { order: space.order + by, closed, knots: [...knots, space.knots[last + 1]], intervals });
}

function refinement(old: SplineSpace, whole: SplineSpace): Refinement {
  // Repeating the outer knots of an unclamped spline has widened its domain.
  const [start, end] = domainOf(old);
  const first = old.closed ? 0 : whole.knots.lastIndexOf(start) + 1 - whole.order;
  const last = old.closed ? whole.knots.length : whole.knots.indexOf(end) + whole.order;
  const space = { ...whole, knots: whole.knots.slice(first, last), intervals: whole.intervals.slice(first, last - 1) };
  finish(checkDesign(space));
  const project = projection(old, whole);
  return { space, apply: (values) => project(values).slice(first, first + pointCountOf(space)) };
}

/** The weight of each point at x, where a span may list a point twice. */
function sampleOf(span: BasisSpan, x: number, placeOf = (point: number): number => point): Map<number, number> {
  const sample = new Map<number, number>();
  weightsAt(span, x).forEach((weight, k) => {
    const place = placeOf(span.points[k]);
    sample.set(place, (sample.get(place) ?? 0) + weight);
  });
  return new Map([...sample].sort(([a], [b]) => a - b));
}

function weigh(sample: Map<number, number>, values: ArrayLike<number>): number {
  let total = 0;
  for (const [point, weight] of sample) total += weight * values[point];
  return total;
}

/** It samples the outer spans too, since the domain alone may hardly show an end point. */
function projection(old: SplineSpace, space: SplineSpace): (values: readonly number[]) => number[] {
  const [count, steps] = [pointCountOf(space), 2 * space.order];
  // Taken from both ends in turn, the points of a loop have their neighbours within a band.
  const placeOf = (i: number): number => (!space.closed ? i : 2 * i < count ? 2 * i : 2 * (count - i) - 1);
  const before = finish(solveBasis(old)).all;
  const breaks = [...before.map(({ from }) => from), Infinity];
  const samples = finish(solveBasis(space)).all.flatMap((span) =>
    Array.from({ length: steps + 1 }, (_, k) => {
      const x = span.from + (span.to - span.from) * Math.sin((Math.PI * k) / (2 * steps)) ** 2;
      return { given: sampleOf(before[intervalOf(breaks, span.from)], x), sought: sampleOf(span, x, placeOf) };
    }),
  );
  const matrix = new BandedMatrix(count, 2 * space.order);
  for (const { sought } of samples) matrix.addSquare([...sought.keys()], [...sought.values()], 1);
  const solve = matrix.factor();
  if (!solve) throw new PatchloomError('bad-knots', 'the B-splines of the larger space cannot be told apart');
  return (values) => {
    const offsets = values.map((value) => value - values[0]);
    const solution = new Float64Array(count);
    // The second round wins back the digits that normal equations lose.
    for (let round = 0; round < 2; round++) {
      const right = new Float64Array(count);
      for (const { given, sought } of samples) {
        const residual = weigh(given, offsets) - weigh(sought, solution);
        for (const [place, weight] of sought) right[place] += weight * residual;
      }
      solve(right).forEach((change, place) => (solution[place] += change));
    }
    return Array.from({ length: count }, (_, i) => values[0] + solution[placeOf(i)]);
  };
}
