// A sheet of any shape: its seams, poles and creases are found by sampling, and its places by search.
import { angle, clamp, cross, distance, pointAt, type Vec3 } from '../../math/vec3.js';
import { gridJet, wrap, type Grid, type Place, type Pole, type Sheet } from './sheet.js';

/** Normals that differ by more than this many radians across a knot make it a crease. */
const CREASE_ANGLE = 1e-3;
const SEEDS = 4;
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

/** Places along a line across an axis: a few to a span, and few spans of many. */
function placesAcross({ counts }: Grid, axis: number): number[] {
  const steps = clamp(2 * counts[1 - axis], 5, 13) | 1;
  return Array.from({ length: steps + 1 }, (_, k) => (counts[1 - axis] * k) / steps);
}

export function freeSheet(grid: Grid, { joining: tolerance, fit }: Tolerances): Sheet {
  const poles: Pole[] = [];
  const closed = [0, 1].map((axis) => {
    const across = placesAcross(grid, axis);
    const [first, middle, last] = [0, 0.47, 1].map((share) =>
      across.map((place) => pointAt(jetOnAxis(grid, axis, share * grid.counts[axis], place), 0)),
    );
    const spread = (line: Vec3[]): number => Math.max(...line.map((point) => distance(point, line[0])));
    const gap = (line: Vec3[]): number => Math.max(...line.map((point, i) => distance(point, first[i])));
    [first, last].forEach((line, end) => {
      if (spread(line) <= Math.min(tolerance, 0.01 * spread(middle)))
        poles.push({ axis, at: end * grid.counts[axis], point: line[0] });
    });
    return gap(last) <= Math.min(tolerance, 0.01 * gap(middle)) && !poles.some((pole) => pole.axis === axis);
  });

  const isCrease = (axis: number, knot: number): boolean =>
    placesAcross(grid, axis).some((place) => {
      const [before, after] = [-INSIDE, INSIDE].map((step) => {
        const inset = clamp(place, 0.01, grid.counts[1 - axis] - 0.01);
        const jet = jetOnAxis(grid, axis, wrap(knot + step, grid.counts[axis]), inset);
        return cross(pointAt(jet, 1), pointAt(jet, 2));
      });
      return angle(before, after) > CREASE_ANGLE;
    });
  return { ...grid, closed, poles, isFlat: false, isCrease, locate: searcher(grid, closed, 4 * fit) };
}

function searcher(grid: Grid, closed: boolean[], tolerance: number): Sheet['locate'] {
  let seeds: Float64Array | undefined;
  // A place is taken without a search if it is as near as searches have come.
  let enough = tolerance;
  return (point, hint) => {
    let best = hint && descend(grid, closed, point, hint, tolerance);
    if (best && best.gap <= enough) return best.place;
    for (const seed of nearestSeeds((seeds ??= seedsOf(grid)), point)) {
      const found = descend(grid, closed, point, seed, tolerance);
      if (!best || found.gap < 0.9 * best.gap) best = found;
      if (best.gap <= enough) break;
    }
    enough = Math.max(enough, 2 * best!.gap);
    return best!.place;
  };
}

/** Samples as x, y and a point. They keep off the borders, which may be poles. */
function seedsOf(grid: Grid): Float64Array {
  const { degree } = grid.net(0, 0);
  const [columns, rows] = grid.counts.map((count, axis) => clamp(count * degree[axis], 3, Math.max(24, count)));
  const seeds = new Float64Array(5 * columns * rows);
  for (let at = 0; at < columns * rows; at++) {
    const x = (seeds[5 * at] = (grid.counts[0] * ((at % columns) + 0.5)) / columns);
    const y = (seeds[5 * at + 1] = (grid.counts[1] * (Math.floor(at / columns) + 0.5)) / rows);
    const jet = gridJet(grid, x, y);
    for (let k = 0; k < 3; k++) seeds[5 * at + 2 + k] = jet[k];
  }
  return seeds;
}

function nearestSeeds(seeds: Float64Array, [x, y, z]: Vec3): Place[] {
  const best: { square: number; at: number }[] = [];
  for (let at = 0; at < seeds.length; at += 5) {
    const square = (seeds[at + 2] - x) ** 2 + (seeds[at + 3] - y) ** 2 + (seeds[at + 4] - z) ** 2;
    if (best.length === 2 * SEEDS && square >= best[best.length - 1].square) continue;
    best.push({ square, at });
    best.sort((a, b) => a.square - b.square).splice(2 * SEEDS);
  }
  return best.map(({ at }) => [seeds[at], seeds[at + 1]]);
}

/** Gauss and Newton's steps. Each stops just past the next knot, where the speed of the coordinates changes. */
function descend(
  grid: Grid,
  closed: boolean[],
  point: Vec3,
  start: Place,
  tolerance: number,
): { place: Place; gap: number } {
  const [columns, rows] = grid.counts;
  const settle = (value: number, count: number, isClosed: boolean): number =>
    isClosed ? wrap(value, count) : clamp(value, 0, count);
  let [x, y] = [settle(start[0], columns, closed[0]), settle(start[1], rows, closed[1])];
  const best = { place: [x, y] as Place, gap: Infinity };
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
    if (Math.sqrt(square) < best.gap) {
      best.place = [x, y];
      best.gap = Math.sqrt(square);
    } else setbacks++;
    if (best.gap < 1e-3 * tolerance) break;
    const damping = 1e-14 * (xx + yy);
    xx += damping + 1e-10 * xx;
    yy += damping + 1e-10 * yy;
    let stepX = (restX * yy - restY * xy) / (xx * yy - xy * xy) || 0;
    let stepY = (restY * xx - restX * xy) / (xx * yy - xy * xy) || 0;
    const isHeldX = !closed[0] && (stepX < 0 ? x === 0 : x === columns);
    const isHeldY = !closed[1] && (stepY < 0 ? y === 0 : y === rows);
    if (isHeldX || isHeldY) {
      stepX = settle(x + (restX / xx || 0), columns, false) - x;
      stepY = settle(y + (restY / yy || 0), rows, false) - y;
      if (isHeldX && (!isHeldY || stepY !== 0)) [stepX, stepY] = [0, restY / yy || 0];
      else [stepX, stepY] = [isHeldX ? stepX : restX / xx || 0, 0];
    }
    if (stepX * stepX * xx + stepY * stepY * yy < (1e-4 * tolerance) ** 2) break;
    const share = Math.min(reachOf(x, stepX), reachOf(y, stepY)) / (setbacks > 1 ? 2 : 1);
    x = settle(x + share * stepX, columns, closed[0]);
    y = settle(y + share * stepY, rows, closed[1]);
  }
  return best;
}

/** The share of a step that ends just past the next knot. */
function reachOf(value: number, step: number): number {
  const room = (step > 0 ? Math.floor(value) + 1 - value : value - Math.floor(value)) + 0.01;
  return Math.min(1, room / Math.abs(step));
}
