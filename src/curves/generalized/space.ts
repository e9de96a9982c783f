import { scaleSection, type Section } from './section.js';

export const MOST_ORDER = 8;

/**
 * The lower triangle of the matrix that gives the first, second, ... derivatives after a knot from those before it.
 * With no rows they are equal.
 */
export type Connection = number[][];

/** What lies between a knot and the next. Where those are equal, it counts for nothing. */
export interface Interval {
  section: Section;
  /** At its start. */
  connection: Connection;
}

/** A space of splines. A closed one lists one period: a knot for each point, and the knot at which the period ends. */
export interface SplineSpace {
  order: number;
  closed: boolean;
  knots: number[];
  intervals: Interval[];
}

export const pointCountOf = ({ order, closed, knots }: SplineSpace): number => knots.length - (closed ? 1 : order);

export const domainOf = ({ order, closed, knots }: SplineSpace): [number, number] =>
  closed ? [knots[0], knots[knots.length - 1]] : [knots[order - 1], knots[knots.length - order]];

/** The numbers of the intervals that have a length. */
export const spansOf = (knots: readonly number[]): number[] =>
  knots.flatMap((knot, i) => (knots[i + 1] > knot ? [i] : []));

/** How often the knot at the start of a span is listed. The ends of a period are one knot. */
export function multiplicityAt({ closed, knots }: Pick<SplineSpace, 'closed' | 'knots'>, span: number): number {
  let count = 1;
  while (knots[span - count] === knots[span]) count++;
  const last = knots.length - 1;
  return closed && count > span ? count + last - knots.indexOf(knots[last]) : count;
}

export const wrapped = (index: number, count: number): number => ((index % count) + count) % count;

/** The connection for the way back: the inverse, with the sign of each odd derivative turned. */
function reverseConnection(matrix: Connection): Connection {
  const inverse: Connection = [];
  matrix.forEach((row, r) => {
    inverse[r] = row.map((_, c) => {
      let rest = Number(c === r);
      for (let k = c; k < r; k++) rest -= row[k] * inverse[k][c];
      return rest / row[r];
    });
  });
  return inverse.map((row, r) => row.map((x, c) => ((r + c) & 1 ? 0 - x : x)));
}

/** The space of the same splines as functions of -x. */
export function reverseSpace(space: SplineSpace): SplineSpace {
  const spans = spansOf(space.knots);
  const intervals = space.intervals.map(({ section }): Interval => ({
    section: scaleSection(section, 1, -1),
    connection: [],
  }));
  spans.forEach((span, s) => {
    const next = spans[space.closed ? (s + 1) % spans.length : s + 1];
    if (next !== undefined) intervals[span].connection = reverseConnection(space.intervals[next].connection);
  });
  return { ...space, knots: space.knots.map((knot) => 0 - knot).reverse(), intervals: intervals.reverse() };
}

/** The point that takes the place of point `i` in the reversed space. */
export function reversedPoint(space: SplineSpace, i: number): number {
  const count = pointCountOf(space);
  return wrapped((space.closed ? space.order - 2 : -1) - i, count);
}
