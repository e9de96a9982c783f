// Cuts a face into trapezoids with curved bottoms and tops, each within one span, by a sweep from left to right.
import { PatchloomError } from '../../errors.js';
import { COLLAPSED, CREASE, SEAM, SMOOTH } from '../../model/topology.js';
import type { Outline, Side } from './outline.js';
import type { Place, Sheet } from './sheet.js';
import { innerRail, moveEnds, partOf, shareAt, straight, valueOf, type Rail, type Stretch } from './stretch.js';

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
interface Open {
  below?: Side;
  above?: Side;
  row: number;
  x: number;
}

const refuse = (cause: string): never => {
  throw new PatchloomError('bad-geometry', cause);
};

const heightAt = ({ xy }: Side, x: number): number => valueOf(xy, 1, shareAt(xy, 0, x));

function isBelow(a: Side, b: Side): boolean {
  const rank = a.rowAbove + a.rowBelow - b.rowAbove - b.rowBelow;
  if (rank !== 0) return rank < 0;
  const x = (Math.max(a.xy[0], b.xy[0]) + Math.min(a.xy[10], b.xy[10])) / 2;
  return heightAt(a, x) < heightAt(b, x);
}

function insert(active: Side[], side: Side): void {
  let low = 0;
  for (let high = active.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isBelow(active[middle], side)) low = middle + 1;
    else high = middle;
  }
  active.splice(low, 0, side);
}

function byColumn(sides: Side[]): Map<number, Side[]> {
  const lists = new Map<number, Side[]>();
  for (const side of sides) {
    const [x] = side.columns;
    (lists.get(x) ?? lists.set(x, []).get(x)!).push(side);
  }
  return lists;
}

export function sweep(sheet: Sheet, { columns, slopes, walls, leans }: Outline): Cell[] {
  const rows = sheet.counts[1];
  const [starting, standing] = [byColumn(slopes), byColumn(walls)];
  const maker = new CellMaker(sheet, standing, leans, slopes.length + walls.length === 0);
  // Beyond a free border lies no face, so there the count of sides tells what is inside, whichever way loops run.
  const isFree = (at: number): boolean =>
    !sheet.closed[1] && !maker.isWhole && !sheet.poles.some((pole) => pole.axis === 1 && pole.at === at);
  const [isFreeBelow, isFreeAbove] = [isFree(0), isFree(rows)];
  const longestWall = (x: number): Side | undefined =>
    standing.get(x)?.reduce((a, b) => (b.xy[11] - b.xy[1] > a.xy[11] - a.xy[1] ? b : a));

  const first = columns.find((x) => starting.has(x) || standing.has(x)) ?? 0;
  const lowest = starting.get(first)?.reduce((a, b) => (isBelow(a, b) ? a : b));
  let isInsideBelow = longestWall(first)?.isForward ?? !lowest?.isForward;
  let active: Side[] = [];
  let open = new Map<Side | number, Open>();
  const cells: Cell[] = [];
  for (const x of columns) {
    active = active.filter((side) => side.columns[1] > x);
    for (const side of starting.get(x) ?? []) insert(active, side);
    if (isFreeBelow || isFreeAbove) isInsideBelow = !isFreeBelow && active.length % 2 === 1;
    else if (active.length > 0) isInsideBelow = !active[0].isForward;
    else if (standing.has(x)) isInsideBelow = !longestWall(x)!.isForward;
    if (isFreeBelow && isFreeAbove && active.length % 2 === 1) refuse('its loops leave it open on one side');

    const next = new Map<Side | number, Open>();
    for (let gap = isInsideBelow ? 0 : 1; gap <= active.length && x < sheet.counts[0]; gap += 2) {
      const [low, high] = [active[gap - 1], active[gap]];
      const [firstRow, lastRow] = [low?.rowAbove ?? 0, high?.rowBelow ?? rows - 1];
      for (let row = firstRow; row <= lastRow; row++) {
        const [below, above] = [row === firstRow ? low : undefined, row === lastRow ? high : undefined];
        const key = below ?? row;
        const before = open.get(key);
        const goesOn = before !== undefined && before.above === above && !Number.isInteger(x);
        if (goesOn) open.delete(key);
        next.set(key, goesOn ? before : { below, above, row, x });
      }
    }
    for (const cell of open.values()) cells.push(maker.close(cell, x));
    open = next;
  }
  return cells;
}

/** Gives cells their stretches, on rails that neighbours share. */
class CellMaker {
  private readonly rails = [new Map<number, Rail>(), new Map<number, Rail>()];

  constructor(
    private readonly sheet: Sheet,
    private readonly walls: Map<number, Side[]>,
    private readonly leans: Outline['leans'],
    readonly isWhole: boolean,
  ) {}

  close({ below, above, row, x }: Open, end: number): Cell {
    const [bottom, top] = [this.across(below, row, x, end), this.across(above, row + 1, x, end)];
    const left = this.upright(x, bottom.xy[1], top.xy[1], false);
    const right = this.upright(end, bottom.xy[11], top.xy[11], true);
    return { column: Math.floor(x), row, bottom, top, left, right };
  }

  private wrapped(axis: number, at: number): number {
    return this.sheet.closed[axis] ? at % this.sheet.counts[axis] : at;
  }

  /** The rail on which the coordinate along an axis is `at`. */
  private railAt(axis: number, at: number): Rail {
    const { sheet } = this;
    const key = this.wrapped(axis, at);
    let rail = this.rails[axis].get(key);
    if (!rail) {
      rail = innerRail(SMOOTH);
      if (sheet.poles.some((pole) => pole.axis === axis && pole.at === at)) rail.kind = COLLAPSED;
      else if (!sheet.closed[axis] && at % sheet.counts[axis] === 0) rail.kind = this.isWhole ? SEAM : SMOOTH;
      else if (Number.isInteger(at) && sheet.isCrease(axis, at)) rail.kind = CREASE;
      this.rails[axis].set(key, rail);
    }
    return rail;
  }

  /** The point of a column at a height. */
  private placeOn(x: number, y: number): Place {
    const lean = this.leans.get(this.wrapped(0, x));
    return [x + (lean?.get(y) ?? lean?.get(this.wrapped(1, y)) ?? 0), y];
  }

  private across(side: Side | undefined, y: number, from: number, to: number): Stretch {
    if (!side) {
      const [start, end] = [this.placeOn(from, y), this.placeOn(to, y)];
      return { rail: this.railAt(1, y), from: start[0], to: end[0], xy: straight(start, end) };
    }
    const [isFirst, isLast] = [from === side.columns[0], to === side.columns[1]];
    const part = partOf(side, isFirst ? 0 : shareAt(side.xy, 0, from), isLast ? 1 : shareAt(side.xy, 0, to));
    if (part === side) return { rail: side.rail, from: side.from, to: side.to, xy: side.xy };
    moveEnds(part.xy, 0, isFirst ? side.xy[0] : from, isLast ? side.xy[10] : to);
    return part;
  }

  /** A cell's side: the walls that stand there, and inner cuts between them. */
  private upright(x: number, low: number, high: number, isRight: boolean): Stretch[] {
    const stretches: Stretch[] = [];
    const cut = (start: number, end: number): void => {
      if (start === end) return;
      const bends = [...(this.leans.get(this.wrapped(0, x))?.keys() ?? [])].filter((y) => y > start && y < end);
      [...bends.sort((a, b) => a - b), end].reduce((from, to) => {
        stretches.push({ rail: this.railAt(0, x), from, to, xy: straight(this.placeOn(x, from), this.placeOn(x, to)) });
        return to;
      }, start);
    };
    let walls = (this.walls.get(this.wrapped(0, x)) ?? [])
      .filter(({ xy }) => xy[1] < high && xy[11] > low && xy[1] < xy[11])
      .sort((a, b) => a.xy[1] - b.xy[1]);
    // Where the face meets itself along two edges, each has it on its left.
    if (walls.some(({ xy }, i) => i > 0 && xy[1] < walls[i - 1].xy[11]))
      walls = walls.filter(({ isForward }) => isForward === isRight);
    let reached = low;
    for (const wall of walls) {
      const [from, to] = [Math.max(reached, wall.xy[1]), Math.min(high, wall.xy[11])];
      if (from >= to) continue;
      cut(reached, from);
      const part = partOf(wall, shareAt(wall.xy, 1, from), shareAt(wall.xy, 1, to));
      const xy = part.xy.map((value, k) => (k & 1 ? value : value + (x - wall.columns[0])));
      moveEnds(xy, 1, from, to);
      stretches.push({ rail: part.rail, from: part.from, to: part.to, xy });
      reached = to;
    }
    cut(reached, high);
    return stretches;
  }
}
