// Gives the sweep's cells their stretches, on rails that neighbours share.
import { COLLAPSED, CREASE, SEAM, SMOOTH } from '../../model/topology.js';
import type { Outline, Side } from './outline.js';
import { isPole, type Place, type Sheet } from './sheet.js';
import { moveEnds, newRail, partOf, shareAt, shifted, straight, type Rail, type Stretch } from './stretch.js';

/** Its bottom and top run to the right, and its sides upwards. A side may have no stretch. */
export interface Cell {
  column: number;
  row: number;
  bottom: Stretch;
  top: Stretch;
  left: Stretch[];
  right: Stretch[];
}

/** A cell that the sweep has begun. It lies between sides of the outline, or else the knots of its row. */
export interface Open {
  below: Side | undefined;
  above: Side | undefined;
  row: number;
  x: number;
  /** The number of the last column that it lies to the right of. */
  reached: number;
}

export class CellMaker {
  /** By their x. */
  readonly walls = new Map<number, Side[]>();
  /** Whether the face has no outline, and is the whole sheet. */
  readonly isWhole: boolean;
  private readonly rails = [new Map<number, Rail>(), new Map<number, Rail>()];
  private readonly leans: Outline['leans'];

  constructor(
    private readonly sheet: Sheet,
    { slopes, walls, leans }: Outline,
  ) {
    this.isWhole = slopes.length + walls.length === 0;
    this.leans = leans;
    for (const wall of walls) {
      const others = this.walls.get(wall.start);
      if (others) others.push(wall);
      else this.walls.set(wall.start, [wall]);
    }
  }

  close({ below, above, row, x }: Open, end: number): Cell {
    const bottom = below ? along(below, x, end) : this.onKnot(row, x, end);
    const top = above ? along(above, x, end) : this.onKnot(row + 1, x, end);
    const left = this.upright(x, bottom.xy[1], top.xy[1], false);
    const right = this.upright(end, bottom.xy[11], top.xy[11], true);
    return { column: Math.floor(x) | 0, row, bottom, top, left, right };
  }

  private wrapped(axis: number, at: number): number {
    return this.sheet.closed[axis] && at === this.sheet.counts[axis] ? 0 : at;
  }

  /** The rail on which the coordinate along an axis is `at`. */
  private railAt(axis: number, at: number): Rail {
    const key = this.wrapped(axis, at);
    let rail = this.rails[axis].get(key);
    if (!rail) this.rails[axis].set(key, (rail = newRail(Number.isInteger(at) ? this.kindOfKnot(axis, at) : SMOOTH)));
    return rail;
  }

  private kindOfKnot(axis: number, at: number): number {
    const { sheet } = this;
    if (isPole(sheet, axis, at)) return COLLAPSED;
    if (!sheet.closed[axis] && (at === 0 || at === sheet.counts[axis])) return this.isWhole ? SEAM : SMOOTH;
    return sheet.isCrease(axis, at) ? CREASE : SMOOTH;
  }

  /** The point of a column at a height. */
  private placeOn(x: number, y: number): Place {
    const lean = this.leans?.get(this.wrapped(0, x));
    return [lean ? x + (lean.get(y) ?? lean.get(this.wrapped(1, y)) ?? 0) : x, y];
  }

  private onKnot(y: number, from: number, to: number): Stretch {
    const start = this.placeOn(from, y);
    const end = this.placeOn(to, y);
    return { rail: this.railAt(1, y), from: start[0], to: end[0], xy: straight(start, end) };
  }

  /** A cell's side: the walls that stand there, and inner cuts between them. */
  private upright(x: number, low: number, high: number, isRight: boolean): Stretch[] {
    const stretches: Stretch[] = [];
    const standing = this.walls.get(this.wrapped(0, x));
    let reached = low;
    if (standing) {
      for (const wall of wallsBetween(standing, low, high, isRight)) {
        const from = Math.max(reached, wall.xy[1]);
        const to = Math.min(high, wall.xy[11]);
        if (from >= to) continue;
        this.cut(x, reached, from, stretches);
        stretches.push(up(wall, x, from, to));
        reached = to;
      }
    }
    this.cut(x, reached, high, stretches);
    return stretches;
  }

  /** Adds an inner cut up a column, in one stretch between each two points at which that bends. */
  private cut(x: number, start: number, end: number, stretches: Stretch[]): void {
    if (start === end) return;
    const lean = this.leans?.get(this.wrapped(0, x));
    const rail = this.railAt(0, x);
    for (let from = start; ;) {
      const to = lean ? nextBend(lean, from, end) : end;
      stretches.push({ rail, from, to, xy: straight(this.placeOn(x, from), this.placeOn(x, to)) });
      if (!(to < end)) return;
      from = to;
    }
  }
}

function nextBend(lean: Map<number, number>, from: number, end: number): number {
  for (const y of lean.keys()) if (y > from && y < end) end = y;
  return end;
}

/** The part of a side between two columns. */
function along(side: Side, from: number, to: number): Stretch {
  const { xy } = side;
  const isFirst = from === side.start;
  const isLast = to === side.end;
  const part = partOf(side, isFirst ? 0 : shareAt(xy, 0, from), isLast ? 1 : shareAt(xy, 0, to));
  if (part === side) return { rail: side.rail, from: side.from, to: side.to, xy };
  moveEnds(part.xy, 0, isFirst ? xy[0] : from, isLast ? xy[10] : to);
  return part;
}

/** The part of a wall between two heights, on the column `x`, which may lie a whole turn from its own. */
function up(wall: Side, x: number, low: number, high: number): Stretch {
  const { rail, from, to, xy: own } = partOf(wall, shareAt(wall.xy, 1, low), shareAt(wall.xy, 1, high));
  const xy = shifted(own, 0, x - wall.start);
  moveEnds(xy, 1, low, high);
  return { rail, from, to, xy };
}

/** From the bottom up. */
function wallsBetween(standing: Side[], low: number, high: number, isRight: boolean): Side[] {
  const walls: Side[] = [];
  for (const wall of standing) if (wall.xy[1] < high && wall.xy[11] > low && wall.xy[1] < wall.xy[11]) walls.push(wall);
  if (walls.length < 2) return walls;
  walls.sort((a, b) => a.xy[1] - b.xy[1]);
  // Where the face meets itself along two edges, each has it on its left.
  const isDoubled = walls.some(({ xy }, i) => i > 0 && xy[1] < walls[i - 1].xy[11]);
  return isDoubled ? walls.filter(({ isForward }) => isForward === isRight) : walls;
}
