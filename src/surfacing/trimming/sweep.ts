// Cuts a face into trapezoids with curved bottoms and tops, each within one span, by a sweep from left to right.
import { PatchloomError } from '../../errors.js';
import { CellMaker, type Cell, type Open } from './cells.js';
import type { Outline, Side } from './outline.js';
import { isPole, type Sheet } from './sheet.js';
import { shareAt, valueOf } from './stretch.js';

/** A side that the sweep's column crosses, and the last cell that was begun on it. */
interface Active {
  side: Side;
  cell: Open | undefined;
}

const heightAt = ({ xy }: Side, x: number): number => valueOf(xy, 1, shareAt(xy, 0, x));

/** Whether all of one side's control points are lower than all of another's. */
function isAllBelow({ xy: low }: Side, { xy: high }: Side): boolean {
  let top = -Infinity;
  let bottom = Infinity;
  for (let at = 1; at < 12; at += 2) {
    top = Math.max(top, low[at]);
    bottom = Math.min(bottom, high[at]);
  }
  return top < bottom;
}

function isBelow(a: Side, b: Side): boolean {
  const rank = a.rowAbove + a.rowBelow - b.rowAbove - b.rowBelow;
  if (rank !== 0) return rank < 0;
  if (isAllBelow(a, b)) return true;
  if (isAllBelow(b, a)) return false;
  const x = (Math.max(a.xy[0], b.xy[0]) + Math.min(a.xy[10], b.xy[10])) / 2;
  return heightAt(a, x) < heightAt(b, x);
}

function insert(active: Active[], side: Side): void {
  let low = 0;
  for (let high = active.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isBelow(active[middle].side, side)) low = middle + 1;
    else high = middle;
  }
  const entry = { side, cell: undefined };
  for (let i = active.push(entry) - 1; i > low; i--) active[i] = active[i - 1];
  active[low] = entry;
}

function dropEnded(active: Active[], x: number): void {
  let kept = 0;
  for (let i = 0; i < active.length; i++) if (active[i].side.end > x) active[kept++] = active[i];
  while (active.length > kept) active.pop();
}

const longestOf = (walls: readonly Side[]): Side =>
  walls.reduce((a, b) => (b.xy[11] - b.xy[1] > a.xy[11] - a.xy[1] ? b : a));

/** Whether the face lies below all sides at the sheet's left border, by the first sides that the sweep will meet. */
function beginsInside({ columns, slopes }: Outline, maker: CellMaker): boolean {
  for (const x of columns) {
    const walls = maker.walls.get(x);
    if (walls) return longestOf(walls).isForward;
    const starting = slopes.filter(({ start }) => start === x);
    if (starting.length > 0) return !starting.reduce((a, b) => (isBelow(a, b) ? a : b)).isForward;
  }
  return true;
}

export function sweep(sheet: Sheet, outline: Outline): Cell[] {
  const { columns } = outline;
  const rows = sheet.counts[1];
  const maker = new CellMaker(sheet, outline);
  // Beyond a free border lies no face, so there the count of sides tells what is inside, whichever way loops run.
  const isOpen = !sheet.closed[1] && !maker.isWhole;
  const isFreeBelow = isOpen && !isPole(sheet, 1, 0);
  const isFreeAbove = isOpen && !isPole(sheet, 1, rows);
  let isInsideBelow = !isFreeBelow && !isFreeAbove && beginsInside(outline, maker);

  const slopes = outline.slopes.toSorted((a, b) => a.start - b.start);
  const active: Active[] = [];
  const onKnots: (Open | undefined)[] = [];
  for (let row = 0; row < rows; row++) onKnots.push(undefined);
  let open: Open[] = [];
  const cells: Cell[] = [];
  for (let column = 0, begun = 0; column < columns.length; column++) {
    const x = columns[column];
    dropEnded(active, x);
    while (begun < slopes.length && slopes[begun].start <= x) insert(active, slopes[begun++]);
    if (isFreeBelow || isFreeAbove) isInsideBelow = !isFreeBelow && active.length % 2 === 1;
    else if (active.length > 0) isInsideBelow = !active[0].side.isForward;
    else if (maker.walls.has(x)) isInsideBelow = !longestOf(maker.walls.get(x)!).isForward;
    if (isFreeBelow && isFreeAbove && active.length % 2 === 1)
      throw new PatchloomError('bad-geometry', 'its loops leave it open on one side');

    const next = x < sheet.counts[0] ? openCells(active, onKnots, isInsideBelow, column, x) : [];
    for (let i = 0; i < open.length; i++) if (open[i].reached < column) cells.push(maker.close(open[i], x));
    open = next;
  }
  return cells;
}

/** The cells to the right of a column, from the bottom up: those that go on over it, and those that begin on it. */
function openCells(
  active: Active[],
  onKnots: (Open | undefined)[],
  isInsideBelow: boolean,
  column: number,
  x: number,
): Open[] {
  const open: Open[] = [];
  for (let gap = isInsideBelow ? 0 : 1; gap <= active.length; gap += 2) {
    const low = gap > 0 ? active[gap - 1] : undefined;
    const high = gap < active.length ? active[gap].side : undefined;
    const firstRow = low ? low.side.rowAbove : 0;
    const lastRow = high ? high.rowBelow : onKnots.length - 1;
    for (let row = firstRow; row <= lastRow; row++) {
      const below = row === firstRow ? low : undefined;
      const above = row === lastRow ? high : undefined;
      let cell = below ? below.cell : onKnots[row];
      if (cell?.reached === column - 1 && cell.above === above && !Number.isInteger(x)) cell.reached = column;
      else cell = { below: below?.side, above, row, x, reached: column };
      if (below) below.cell = cell;
      else onKnots[row] = cell;
      open.push(cell);
    }
  }
  return open;
}
