// An edge that runs almost straight up would leave slivers between the columns of its ends. So those columns become one,
// which leans to follow it.
import { distance, pointAt } from '../../math/vec3.js';
import { newSide, type Outline, type Side } from './outline.js';
import { Grid, gridJet, sheetPoint, speedsAt, wrap, type Sheet } from './sheet.js';
import { placeOf, reversed, shifted, valueOf } from './stretch.js';

/** The most that a steep side moves across for each step up, in space. */
const STEEP = 0.2;
/** In spans: how far a column may lean, and from how far it is drawn to a knot. */
const [MOST_LEAN, NEAR_KNOT] = [0.25, 0.02];

/** Columns that become one. */
interface Run {
  low: number;
  high: number;
  sides: Side[];
}

function isSteep(sheet: Sheet, { xy }: Side): boolean {
  if (xy[1] === xy[11]) return false;
  const speeds = speedsAt(sheet, valueOf(xy, 0, 0.5), valueOf(xy, 1, 0.5));
  const ratio = (STEEP * speeds[1] * Math.sign(xy[11] - xy[1])) / speeds[0];
  for (let at = 2; at < 12; at += 2)
    if (!(Math.abs(xy[at] - xy[at - 2]) < ratio * (xy[at + 1] - xy[at - 1]))) return false;
  return true;
}

const isBesideKnot = ({ start }: Side): boolean =>
  !Number.isInteger(start) && Math.abs(start - Math.round(start)) <= NEAR_KNOT;

/** Whether the spans on both hands of a knot, continued over it, stay within `fit` of the surface along some sides. */
function isSmoothOver(sheet: Sheet, knot: number, sides: Side[], fit: number): boolean {
  const { closed, counts } = sheet;
  if (!closed[0] && knot % counts[0] === 0) return true;
  return sides.every(({ xy }) =>
    [0, 0.5, 1].every((share) => {
      const [x, y] = placeOf(xy, share);
      const column = x < knot ? knot : knot - 1;
      const span = new Grid([1, counts[1]], (_, row) => sheet.grid.net(wrap(column, counts[0]), row));
      return distance(sheetPoint(sheet, x, y), pointAt(gridJet(span, x - column, y), 0)) <= fit;
    }),
  );
}

function runsOf(sides: Side[]): Run[] {
  const runs: Run[] = [];
  for (const side of sides.sort((a, b) => a.xy[0] - b.xy[0])) {
    const run = runs.at(-1);
    // A run ends at a knot, so that each hand of it is judged alone.
    if (!run || side.xy[0] > run.high || (side.xy[0] === run.high && Number.isInteger(run.high) && run.low < run.high))
      runs.push({ low: side.xy[0], high: side.xy[10], sides: [side] });
    else {
      run.high = Math.max(run.high, side.xy[10]);
      run.sides.push(side);
    }
  }
  return runs;
}

/** The same outline with steep sides as walls, or nothing if none is. */
export function leaning(sheet: Sheet, outline: Outline, fit: number): Outline | undefined {
  const steep: Side[] = [];
  const gentle: Side[] = [];
  for (const side of outline.slopes) (isSteep(sheet, side) ? steep : gentle).push(side);
  if (steep.length === 0 && !outline.walls.some(isBesideKnot)) return undefined;
  const moved = new Map<number, number>();
  for (const { low, high, sides } of runsOf([...steep, ...outline.walls])) {
    const knot = Math.round((low + high) / 2);
    const isNear = Math.min(Math.abs(low - knot), Math.abs(high - knot)) <= NEAR_KNOT;
    if (high - low > MOST_LEAN || (low === high && (!isNear || low === knot))) continue;
    const takesKnot = isNear && isSmoothOver(sheet, knot, sides, fit);
    if (!takesKnot && (low === high || low === knot || high === knot)) continue;
    const [from, to] = takesKnot ? [Math.min(low, knot), Math.max(high, knot)] : [low, high];
    if (gentle.some(({ xy }) => xy[0] >= from && xy[10] <= to)) continue;
    for (const x of outline.columns) if (x >= from && x <= to) moved.set(x, takesKnot ? knot : (low + high) / 2);
  }
  if (moved.size === 0) return undefined;

  const columnOf = (x: number): number => moved.get(x) ?? x;
  const seamless = (x: number): number => (sheet.closed[0] ? x % sheet.counts[0] : x);
  const [slopes, walls]: Side[][] = [[], []];
  const leans = new Map<number, Map<number, number>>();
  for (const x of moved.values()) leans.set(seamless(x), new Map());
  for (const side of [...outline.slopes, ...outline.walls]) {
    const { xy, isForward, rowAbove, rowBelow } = side;
    const [start, end] = [columnOf(side.start), columnOf(side.end)];
    leans.get(seamless(start))?.set(xy[1], xy[0] - start);
    leans.get(seamless(end))?.set(xy[11], xy[10] - end);
    if (start !== end) {
      slopes.push(newSide(side, isForward, rowAbove, rowBelow, start, end));
      continue;
    }
    const [isTurned, x] = [xy[1] > xy[11], seamless(start)];
    const wall = newSide(isTurned ? reversed(side) : side, isForward !== isTurned, rowAbove, rowBelow, x, x);
    wall.xy = shifted(wall.xy, 0, x - start);
    walls.push(wall);
  }
  return { columns: [...new Set(outline.columns.map(columnOf))], slopes, walls, vanished: outline.vanished, leans };
}
