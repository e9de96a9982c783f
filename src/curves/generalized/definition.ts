// A spline's space as people write it, in code and in files.
import { counted, described, PatchloomError, quoted, within } from '../../errors.js';
import { checkKnots } from '../../math/bspline.js';
import { dimensionOf, FAMILIES, type Section } from './section.js';
import { MOST_ORDER, multiplicityAt, spansOf, type Connection, type SplineSpace } from './space.js';

/** The functions of a span, beside 1, x, x², ... which fill the rest of the order. Each entry may also be a list. */
export interface SpanSpace {
  /** w, for cos wx and sin wx. */
  trigonometric?: number | readonly number[];
  /** a, for cosh ax and sinh ax. */
  hyperbolic?: number | readonly number[];
  /** a, for exp ax. */
  exponential?: number | readonly number[];
  /** [a, w], for exp ax cos wx and exp ax sin wx. */
  spiral?: readonly number[] | readonly (readonly number[])[];
}

/** A generalized B-spline without its points. */
export interface GeneralizedBasis {
  /** How many functions a span has, from 2 to 8: 4 for the like of a cubic. */
  order: number;
  /** Whether it is a loop, which lists each point once. Default: false. */
  closed?: boolean;
  /** `order` more than the points; for a loop, one more. Default: 0, 1, 2, ..., clamped unless it is a loop. */
  knots?: readonly number[];
  /** One for all spans, or one for each interval between unequal knots. Default: polynomials. */
  spaces?: SpanSpace | readonly SpanSpace[];
  /**
   * The derivatives after the knot `at`, from the first on, are `matrix` times those before it. Its rows may stop at
   * the diagonal. Without `at` it holds at every knot that has no other. Default: the derivatives are equal.
   */
  connections?: readonly { at?: number; matrix: readonly (readonly number[])[] }[];
}

/** Knots nearer than this share of their range are equal. */
export const SAME_KNOT = 1e-10;

function fieldsOf(value: unknown, names: readonly string[]): Record<string, unknown> {
  if (!value || typeof value !== 'object' || Array.isArray(value))
    throw new PatchloomError('syntax', `expected an object, which may have ${names.join(', ')}`);
  const unknown = Object.keys(value).find((name) => !names.includes(name));
  if (unknown !== undefined) throw new PatchloomError('syntax', `${quoted(unknown)} is none of ${names.join(', ')}`);
  return value as Record<string, unknown>;
}

function listOf<T>(value: unknown, noun: string, read: (entry: unknown, i: number) => T): T[] {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) throw new PatchloomError('syntax', 'expected a list');
  return Array.from(value as unknown[], (entry, i) => within(`${noun} ${i + 1}`, () => read(entry, i)));
}

function numberOf(value: unknown): number {
  if (typeof value === 'number' && Math.abs(value) <= 1e15) return value;
  throw new PatchloomError('bad-number', `${quoted(value)} is not a number within ±1e15`);
}

export function numbersOf(value: unknown, length?: number): number[] {
  const numbers = listOf(value, 'entry', numberOf);
  if (length === undefined || numbers.length === length) return numbers;
  throw new PatchloomError('syntax', `expected ${counted(length, 'number')}, and found ${numbers.length}`);
}

export function readSection(value: unknown): Section {
  const fields = fieldsOf(value, FAMILIES);
  const rates = (name: string, given = fields[name] ?? []): number[] =>
    within(name, () => (Array.isArray(given) ? numbersOf(given) : [numberOf(given)]));
  const spirals = fields.spiral ?? [];
  const pairs = Array.isArray(spirals) && typeof spirals[0] === 'number' ? [spirals] : spirals;
  return {
    trigonometric: rates('trigonometric'),
    hyperbolic: rates('hyperbolic'),
    exponential: rates('exponential'),
    spiral: within('spiral', () => listOf(pairs, 'pair', (pair) => numbersOf(pair, 2))),
  };
}

function readSections(value: unknown, order: number, count: number): Section[] {
  const read = (entry: unknown): Section => {
    const section = readSection(entry);
    if (dimensionOf(section) < order) return section;
    throw new PatchloomError(
      'bad-knots',
      `with the constants it has ${dimensionOf(section) + 1} functions, which is more than the order, ${order}`,
    );
  };
  if (!Array.isArray(value)) return new Array(count).fill(read(value));
  if (value.length === count) return listOf(value, 'space', read);
  throw new PatchloomError(
    'bad-knots',
    `the knots make ${counted(count, 'interval')}, and the list has ${counted(value.length, 'space')}`,
  );
}

function readKnots(value: unknown, order: number, closed: boolean, count: number): number[] {
  const length = count + (closed ? 1 : order);
  const even = (_: unknown, i: number): number => (closed ? i : Math.max(Math.min(i, count) - order + 1, 0));
  const knots = value === undefined ? Array.from({ length }, even) : numbersOf(value);
  if (knots.length !== length)
    throw new PatchloomError(
      'bad-knots',
      `${counted(count, 'point')} ${closed ? 'in a loop' : `of order ${order}`} need ${length} knots, not ${knots.length}`,
    );
  const least = SAME_KNOT * (knots[length - 1] - knots[0]);
  for (let i = 1; i < length; i++) if (Math.abs(knots[i] - knots[i - 1]) <= least) knots[i] = knots[i - 1];
  checkKnots(closed ? 0 : order - 1, knots);
  if (least < 1e-30) throw new PatchloomError('bad-knots', 'the knots leave no range to evaluate');
  const check = (knot: number, repeats: number, most: number): void => {
    if (repeats <= most) return;
    throw new PatchloomError('bad-knots', `${knot} is there ${repeats} times, and order ${order} allows ${most}`);
  };
  spansOf(knots).forEach((span, s) =>
    check(knots[span], multiplicityAt({ closed, knots }, span), s === 0 && !closed ? order : order - 1),
  );
  if (!closed) check(knots[length - 1], length - knots.indexOf(knots[length - 1]), order);
  return knots;
}

function readMatrix(value: unknown): Connection {
  return listOf(value, 'row', (entries, r) => {
    const row = numbersOf(entries);
    if (row[r] > 0 && row.slice(r + 1).every((x) => x === 0)) return row.slice(0, r + 1);
    throw new PatchloomError('bad-knots', `entry ${r + 1} must be above 0, and any after it 0`);
  });
}

function readConnections(value: unknown, { order, closed, knots, intervals }: SplineSpace): void {
  const inner = spansOf(knots).slice(closed ? 0 : 1);
  const [start, end] = [knots[0], knots[knots.length - 1]];
  const taken = new Set<number | undefined>();
  listOf(value, 'connection', (entry) => {
    const fields = fieldsOf(entry, ['at', 'matrix']);
    const matrix = within('matrix', () => readMatrix(fields.matrix));
    const at = fields.at === undefined ? undefined : within('at', () => numberOf(fields.at));
    const isAt = (knot: number): boolean => Math.abs(knot - at!) <= SAME_KNOT * (end - start);
    const own = closed && isAt(end) ? inner[0] : inner.find((span) => isAt(knots[span]));
    if (at !== undefined && own === undefined) throw new PatchloomError('bad-knots', `${at} is not an inner knot`);
    if (taken.has(own)) throw new PatchloomError('bad-knots', 'an earlier connection is for the same place');
    taken.add(own);
    for (const span of own === undefined ? inner.filter((other) => !taken.has(other)) : [own]) {
      const rows = order - 1 - multiplicityAt({ closed, knots }, span);
      if (matrix.length < rows)
        throw new PatchloomError('bad-knots', `at ${knots[span]} the matrix needs ${counted(rows, 'row')}`);
      intervals[span].connection = matrix.slice(0, rows);
    }
  });
}

/** The space of a {@link GeneralizedBasis} for so many points. It is well formed, but may be unfit for design. */
export function readSpace(value: unknown, count: number): SplineSpace {
  const fields = fieldsOf(value, ['order', 'closed', 'knots', 'spaces', 'connections']);
  const { order, closed = false, spaces = {}, connections = [] } = fields;
  if (typeof order !== 'number' || !Number.isInteger(order) || order < 2 || order > MOST_ORDER)
    throw new PatchloomError(
      'limit',
      `the order must be a whole number from 2 to ${MOST_ORDER}, not ${described(order)}`,
    );
  if (typeof closed !== 'boolean') throw new PatchloomError('syntax', 'closed must be true or false');
  const least = closed ? 3 : order;
  if (count < least)
    throw new PatchloomError(
      'bad-knots',
      `${closed ? 'a loop' : `order ${order}`} needs ${least} points or more, not ${count}`,
    );
  const knots = within('knots', () => readKnots(fields.knots, order, closed, count));
  const spans = spansOf(knots);
  const sections = within('spaces', () => readSections(spaces, order, spans.length));
  const intervals = knots.slice(1).map(() => ({ section: sections[0], connection: [] }));
  spans.forEach((span, s) => (intervals[span].section = sections[s]));
  const space = { order, closed, knots, intervals };
  within('connections', () => readConnections(connections, space));
  return space;
}

function writeSection(section: Section): SpanSpace {
  const named = FAMILIES.filter((name) => section[name].length > 0);
  return Object.fromEntries(named.map((name) => [name, section[name].length > 1 ? section[name] : section[name][0]]));
}

/** The shortest definition that {@link readSpace} turns into this space, but with its knots. */
export function writeSpace({ order, closed, knots, intervals }: SplineSpace): GeneralizedBasis {
  const spans = spansOf(knots);
  const spaces = spans.map((span) => writeSection(intervals[span].section));
  const connections = spans
    .slice(closed ? 0 : 1)
    .map((span) => ({ at: knots[span], matrix: intervals[span].connection }))
    .filter(({ matrix }) => matrix.length > 0);
  return structuredClone({
    order,
    ...(closed && { closed }),
    knots,
    spaces: new Set(spaces.map((own) => JSON.stringify(own))).size > 1 ? spaces : spaces[0],
    ...(connections.length > 0 && { connections }),
  });
}
