// A stretch of an edge or of an inner cut, as a quintic on a sheet.
import { solveDense } from '../../math/dense.js';
import { restrictInPlace } from '../../math/flat-bezier.js';
import type { Place } from './sheet.js';

/** A line that patches lie along: an edge of the face, or a cut within it. */
export interface Rail {
  /** An entry of `EDGE_KINDS`. */
  kind: number;
  /** The edge of the part, if it is one. */
  edge: number | undefined;
  /** Its number among the cuts of its part, or -1 until they are joined. */
  number: number;
}

export const newRail = (kind: number, edge?: number): Rail => ({ kind, edge, number: -1 });

/**
 * x and y of six Bézier points. A plain array, which costs a tenth of a typed one to make. Copy it with `slice`: the
 * result of `map` is stored in another way, and makes the engine compile all that reads quintics again.
 */
export type Quintic = number[];
const blank = (): Quintic => [0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

export interface Stretch {
  rail: Rail;
  /** The rail's parameter at its start and at its end. */
  from: number;
  to: number;
  xy: Quintic;
}

/** The nodes of Chebyshev and Lobatto, at which interpolation is near the best fit. */
export const NODES = Float64Array.from({ length: 6 }, (_, k) => (1 - Math.cos((Math.PI * k) / 5)) / 2);

const collocation = Array.from(NODES, (t) =>
  [1, 5, 10, 10, 5, 1].map((count, i) => count * t ** i * (1 - t) ** (5 - i)),
);
/** Entry 6 k + i is the weight of node k in point i. */
const FROM_NODES = Float64Array.from(
  collocation.flatMap((_, k) =>
    solveDense(
      collocation,
      collocation.map((__, i) => Number(i === k)),
    ),
  ),
);

/** The quintic through six places at the nodes. */
export function throughNodes(places: readonly Place[]): Quintic {
  const xy = blank();
  for (let axis = 0; axis < 2; axis++) {
    const first = places[0][axis];
    for (let i = 0; i < 5; i++) {
      let sum = first;
      for (let k = 1; k < 6 && i > 0; k++) sum += FROM_NODES[6 * k + i] * (places[k][axis] - first);
      xy[2 * i + axis] = sum;
    }
    xy[10 + axis] = places[5][axis];
  }
  return xy;
}

export function straight(start: Place, end: Place): Quintic {
  const xy = blank();
  for (let at = 0; at < 12; at++)
    xy[at] = at > 9 ? end[at & 1] : start[at & 1] + ((at >> 1) / 5) * (end[at & 1] - start[at & 1]);
  return xy;
}

export function valueOf(xy: Quintic, axis: number, t: number): number {
  const s = 1 - t;
  const low = (xy[axis] * s + 5 * t * xy[2 + axis]) * s + 10 * t * t * xy[4 + axis];
  const high = (xy[10 + axis] * t + 5 * s * xy[8 + axis]) * t + 10 * s * s * xy[6 + axis];
  return low * s * s * s + high * t * t * t;
}

export function slopeOf(xy: Quintic, axis: number, t: number): number {
  const s = 1 - t;
  const low = (xy[2 + axis] - xy[axis]) * s + 4 * t * (xy[4 + axis] - xy[2 + axis]);
  const high = (xy[10 + axis] - xy[8 + axis]) * t + 4 * s * (xy[8 + axis] - xy[6 + axis]);
  return 5 * (low * s * s * s + 6 * s * s * t * t * (xy[6 + axis] - xy[4 + axis]) + high * t * t * t);
}

/** The same quintic, moved along an axis. */
export function shifted(given: Quintic, axis: number, by: number): Quintic {
  const xy = given.slice();
  for (let at = axis; at < 12; at += 2) xy[at] += by;
  return xy;
}

export const placeOf = (xy: Quintic, t: number): Place => [valueOf(xy, 0, t), valueOf(xy, 1, t)];
export const startOf = ({ xy }: Stretch): Place => [xy[0], xy[1]];
export const endOf = ({ xy }: Stretch): Place => [xy[10], xy[11]];

/** Where a function that is `atLow` and `atHigh` at the ends of a range passes 0, by the Illinois rule. */
export function rootOf(
  f: (t: number) => number,
  low: number,
  atLow: number,
  high: number,
  atHigh: number,
  enough: number,
): number {
  for (let round = 0; round < 40 && Math.abs(atHigh) > enough && atHigh !== atLow; round++) {
    const t = high - (atHigh * (high - low)) / (atHigh - atLow);
    const value = f(t);
    if (value * atHigh < 0) {
      low = high;
      atLow = atHigh;
    } else atLow /= 2;
    high = t;
    atHigh = value;
  }
  return high;
}

/** Where a stretch that rises along an axis has a coordinate. */
export function shareAt(xy: Quintic, axis: number, value: number): number {
  if (value <= xy[axis]) return 0;
  if (value >= xy[10 + axis]) return 1;
  const enough = 1e-11 * (xy[10 + axis] - xy[axis]);
  return rootOf((t) => valueOf(xy, axis, t) - value, 0, xy[axis] - value, 1, xy[10 + axis] - value, enough);
}

/** Moves the ends of a quintic, and the rest in proportion. */
export function moveEnds(xy: Quintic, axis: number, start: number, end: number): void {
  const first = start - xy[axis];
  const last = end - xy[10 + axis];
  for (let i = 1; i < 5; i++) xy[2 * i + axis] += first + (i / 5) * (last - first);
  xy[axis] = start;
  xy[10 + axis] = end;
}

/** The part between two shares of a stretch. Its ends are exactly what `placeOf` gives there. */
export function partOf(stretch: Stretch, start: number, end: number): Stretch {
  if (start === 0 && end === 1) return stretch;
  const { rail, from, to } = stretch;
  const xy = stretch.xy.slice();
  for (let axis = 0; axis < 2; axis++) {
    const isLevel = xy[axis] === xy[10 + axis] && xy[axis] === xy[4 + axis] && xy[axis] === xy[6 + axis];
    if (isLevel) continue;
    restrictInPlace(xy, axis, 2, 6, start, end);
    xy[axis] = valueOf(stretch.xy, axis, start);
    xy[10 + axis] = valueOf(stretch.xy, axis, end);
  }
  return { rail, from: (1 - start) * from + start * to, to: (1 - end) * from + end * to, xy };
}

export function reversed({ rail, from, to, xy }: Stretch): Stretch {
  const back = blank();
  for (let at = 0; at < 12; at++) back[at] = xy[10 - (at & ~1) + (at & 1)];
  return { rail, from: to, to: from, xy: back };
}

/** Whether a stretch is a straight line at an even speed, within a slack along each axis. */
export function isEven({ xy }: Stretch, slack: Place): boolean {
  for (let at = 2; at < 10; at++) {
    const axis = at & 1;
    if (Math.abs(xy[at] - xy[axis] - ((at >> 1) / 5) * (xy[10 + axis] - xy[axis])) > slack[axis]) return false;
  }
  return true;
}
