// A sheet of any shape: its seams, poles and creases are found by sampling, and its places by search.
import { angle, clamp, cross, distance, pointAt, type Vec3 } from '../../math/vec3.js';
import { gridJet, newSheet, wrap, type Grid, type Place, type Pole, type Sheet } from './sheet.js';

/** Normals that differ by more than this many radians across a knot make it a crease. */
const CREASE_ANGLE = 1e-3;
const SEEDS = 8;
/** Just within a span, as a whole number belongs to the next. */
const INSIDE = 1e-9;

export interface Tolerances {
  /** The distance within which two borders are one, or a border is a point. */
  joining: number;
  /** How well places must be found. */
  fit: number;
}

const jetOnAxis = (grid: Grid, axis: number, at: number, across: number): Float64Array =>
  axis === 0 ? gridJet(grid, at, across) : gridJet(grid, across, at);

/** The steps along a line across an axis: a few to a span, and few spans of many. */
const stepsAcross = ({ counts }: Grid, axis: number): number => clamp(2 * counts[1 - axis], 5, 13) | 1;

function lineAcross(grid: Grid, axis: number, share: number): Vec3[] {
  const { counts } = grid;
  const points: Vec3[] = [];
  for (let k = 0, steps = stepsAcross(grid, axis); k <= steps; k++)
    points.push(pointAt(jetOnAxis(grid, axis, share * counts[axis], (counts[1 - axis] * k) / steps), 0));
  return points;
}

/** How far a line's points lie from those of another at most, or from its own first. */
function furthest(line: Vec3[], other?: Vec3[]): number {
  let most = 0;
  for (let i = 0; i < line.length; i++) most = Math.max(most, distance(line[i], other ? other[i] : line[0]));
  return most;
}

function normalOnAxis(grid: Grid, axis: number, at: number, across: number): Vec3 {
  const jet = jetOnAxis(grid, axis, wrap(at, grid.counts[axis]), across);
  return cross(pointAt(jet, 1), pointAt(jet, 2));
}

function isCrease(grid: Grid, axis: number, knot: number): boolean {
  const width = grid.counts[1 - axis];
  for (let k = 0, steps = stepsAcross(grid, axis); k <= steps; k++) {
    const across = clamp((width * k) / steps, 0.01, width - 0.01);
    const before = normalOnAxis(grid, axis, knot - INSIDE, across);
    if (angle(before, normalOnAxis(grid, axis, knot + INSIDE, across)) > CREASE_ANGLE) return true;
  }
  return false;
}

export function freeSheet(grid: Grid, { joining, fit }: Tolerances): Sheet {
  const poles: Pole[] = [];
  const closed = [false, false];
  for (let axis = 0; axis < 2; axis++) {
    const first = lineAcross(grid, axis, 0);
    const last = lineAcross(grid, axis, 1);
    let middle: Vec3[] | undefined;
    const isSlight = (line: Vec3[], other?: Vec3[]): boolean =>
      furthest(line, other) <= joining &&
      furthest(line, other) <= 0.01 * furthest((middle ??= lineAcross(grid, axis, 0.47)), other);
    if (isSlight(first)) poles.push({ axis, at: 0, point: first[0] });
    if (isSlight(last)) poles.push({ axis, at: grid.counts[axis], point: last[0] });
    closed[axis] = poles.at(-1)?.axis !== axis && isSlight(last, first);
  }
  return newSheet(grid, {
    closed,
    poles,
    isFlat: false,
    isCrease: (axis, knot) => isCrease(grid, axis, knot),
    locate: searcher(grid, closed, 4 * fit),
  });
}

function searcher(grid: Grid, closed: boolean[], tolerance: number): Sheet['locate'] {
  let seeds: Float64Array | undefined;
  // A place is taken without a search if it is as near as searches have come.
  let enough = tolerance;
  return (point, hint) => {
    let best = hint && descend(grid, closed, point, hint, tolerance);
    if (best && best.gap <= enough) return best.place;
    seeds ??= seedsOf(grid);
    for (const at of nearestSeeds(seeds, point)) {
      const found = descend(grid, closed, point, [seeds[at], seeds[at + 1]], tolerance);
      if (!best || found.gap < 0.9 * best.gap) best = found;
      if (best.gap <= enough) break;
    }
    enough = Math.max(enough, 2 * best!.gap);
    return best!.place;
  };
}

/** Samples as x, y and a point. They keep off the borders, which may be poles. */
function seedsOf(grid: Grid): Float64Array {
  const { p, q } = grid.net(0, 0);
  const columns = clamp(grid.counts[0] * p, 3, Math.max(24, grid.counts[0]));
  const rows = clamp(grid.counts[1] * q, 3, Math.max(24, grid.counts[1]));
  const seeds = new Float64Array(5 * columns * rows);
  for (let at = 0; at < columns * rows; at++) {
    const x = (seeds[5 * at] = (grid.counts[0] * ((at % columns) + 0.5)) / columns);
    const y = (seeds[5 * at + 1] = (grid.counts[1] * (Math.floor(at / columns) + 0.5)) / rows);
    const jet = gridJet(grid, x, y);
    for (let k = 0; k < 3; k++) seeds[5 * at + 2 + k] = jet[k];
  }
  return seeds;
}

/** Where the nearest seeds begin, the nearest first. */
function nearestSeeds(seeds: Float64Array, point: Vec3): number[] {
  const best: number[] = [];
  const squares: number[] = [];
  for (let at = 0; at < seeds.length; at += 5) {
    const square = (seeds[at + 2] - point[0]) ** 2 + (seeds[at + 3] - point[1]) ** 2 + (seeds[at + 4] - point[2]) ** 2;
    if (best.length === SEEDS && square >= squares[SEEDS - 1]) continue;
    let rank = Math.min(best.length, SEEDS - 1);
    for (; rank > 0 && squares[rank - 1] > square; rank--) {
      best[rank] = best[rank - 1];
      squares[rank] = squares[rank - 1];
    }
    best[rank] = at;
    squares[rank] = square;
  }
  return best;
}

const settle = (value: number, count: number, isClosed: boolean): number =>
  isClosed ? wrap(value, count) : clamp(value, 0, count);

/** Gauss and Newton's steps. Each stops just past the next knot, where the speed of the coordinates changes. */
function descend(
  grid: Grid,
  closed: boolean[],
  point: Vec3,
  start: Place,
  tolerance: number,
): { place: Place; gap: number } {
  const columns = grid.counts[0];
  const rows = grid.counts[1];
  let x = settle(start[0], columns, closed[0]);
  let y = settle(start[1], rows, closed[1]);
  const place: Place = [x, y];
  let gap = Infinity;
  for (let round = 0, setbacks = 0; round < 30 + columns + rows && setbacks < 6; round++) {
    const jet = gridJet(grid, x, y);
    let xx = 0;
    let xy = 0;
    let yy = 0;
    let restX = 0;
    let restY = 0;
    let square = 0;
    for (let k = 0; k < 3; k++) {
      const rest = point[k] - jet[k];
      xx += jet[3 + k] * jet[3 + k];
      xy += jet[3 + k] * jet[6 + k];
      yy += jet[6 + k] * jet[6 + k];
      restX += rest * jet[3 + k];
      restY += rest * jet[6 + k];
      square += rest * rest;
    }
    if (Math.sqrt(square) < gap) {
      place[0] = x;
      place[1] = y;
      gap = Math.sqrt(square);
    } else setbacks++;
    if (gap < 1e-3 * tolerance) break;
    const damping = 1e-14 * (xx + yy);
    xx += damping + 1e-10 * xx;
    yy += damping + 1e-10 * yy;
    let stepX = (restX * yy - restY * xy) / (xx * yy - xy * xy) || 0;
    let stepY = (restY * xx - restX * xy) / (xx * yy - xy * xy) || 0;
    const isHeldX = !closed[0] && (stepX < 0 ? x === 0 : x === columns);
    const isHeldY = !closed[1] && (stepY < 0 ? y === 0 : y === rows);
    if (isHeldX || isHeldY) {
      // Along the border, unless that is held too.
      const isAlongY = isHeldX && (!isHeldY || clamp(y + (restY / yy || 0), 0, rows) !== y);
      stepX = isAlongY ? 0 : isHeldX ? clamp(x + (restX / xx || 0), 0, columns) - x : restX / xx || 0;
      stepY = isAlongY ? restY / yy || 0 : 0;
    }
    if (stepX * stepX * xx + stepY * stepY * yy < (1e-4 * tolerance) ** 2) break;
    const share = Math.min(reachOf(x, stepX), reachOf(y, stepY)) / (setbacks > 1 ? 2 : 1);
    x = settle(x + share * stepX, columns, closed[0]);
    y = settle(y + share * stepY, rows, closed[1]);
  }
  return { place, gap };
}

/** The share of a step that ends just past the next knot. */
function reachOf(value: number, step: number): number {
  const room = (step > 0 ? Math.floor(value) + 1 - value : value - Math.floor(value)) + 0.01;
  return Math.min(1, room / Math.abs(step));
}
