// Transition functions (Antonelli 2015). Each rises from 0 to 1 over `order` knots, and a B-spline is the difference of
// two that follow each other.
import { solveDense } from '../../math/dense.js';
import type { LocalBasis } from './section.js';
import type { Connection } from './space.js';

/** An interval between two knots, or nothing where they are equal. */
export type Stretch = { local: LocalBasis; connection: Connection } | undefined;

const MOST_ROUNDS = 6;
/** The size that an unknown of 0 counts for. */
const FLOOR = 1e-100;

/**
 * Derivatives of different orders, and spans of different lengths, differ by many powers of ten. So each round weighs
 * the equations by the size of their terms at the last solution, and corrects that.
 */
export function solveScaled(rows: readonly number[][], right: readonly number[]): number[] {
  let solution = right.map(() => 0);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const sizeOf = (row: number[]): number => row.reduce((total, x, k) => total + Math.abs(x * solution[k]), 0);
    const sizes = rows.map((row) => sizeOf(row) + FLOOR * Math.hypot(...row));
    const rests = rows.map((row, i) => row.reduce((rest, x, k) => rest - x * solution[k], right[i]) / sizes[i]);
    if (rests.every((rest) => Math.abs(rest) <= 1e-15)) break;
    const scaled = rows.map((row, i) => row.map((x) => x / sizes[i]));
    solution = solveDense(scaled, rests).map((change, k) => solution[k] + change);
  }
  return solution;
}

/** The transition function over `order - 1` stretches: its coefficients in the local basis of each that has a length. */
export function transition(stretches: readonly Stretch[]): (number[] | undefined)[] {
  const order = stretches.length + 1;
  const spans = stretches.flatMap((stretch, at) => (stretch ? [{ ...stretch, at }] : []));
  const [rows, right]: [number[][], number[]] = [[], []];
  const equation = (value = 0): number[] => {
    right.push(value);
    return (rows[rows.length] = new Array<number>(order * spans.length).fill(0));
  };
  const add = (row: number[], s: number, side: number, r: number, factor: number): void =>
    spans[s].local.ends[side][r].forEach((x, k) => (row[s * order + k] += factor * x));

  spans.forEach(({ local, connection, at }, s) => {
    const multiplicity = at - (spans[s - 1]?.at ?? -1);
    for (let r = 0; r < order - multiplicity; r++) {
      const row = equation();
      add(row, s, 0, r, (2 / local.length) ** r);
      if (s === 0) continue;
      const scale = 2 / spans[s - 1].local.length;
      if (r === 0 || connection.length === 0) add(row, s - 1, 1, r, -(scale ** r));
      else connection[r - 1].forEach((entry, c) => add(row, s - 1, 1, c + 1, -entry * scale ** (c + 1)));
    }
  });
  const last = spans.length - 1;
  for (let r = 0; r <= spans[last].at; r++) add(equation(Number(r === 0)), last, 1, r, 1);

  const solution = solveScaled(rows, right);
  let next = 0;
  return stretches.map((stretch) => stretch && solution.slice(next, (next += order)));
}

/** The transition functions F_1 .. F_(order - 1) of one span alone, whose differences are its Bernstein basis. */
export function spanTransitions(local: LocalBasis): number[][] {
  const [starts, ends] = local.ends;
  const order = starts.length;
  return starts.slice(1).map((_, i) =>
    solveScaled(
      [...starts.slice(0, i + 1), ...ends.slice(0, order - i - 1)],
      starts.map((_, r) => Number(r === i + 1)),
    ),
  );
}
