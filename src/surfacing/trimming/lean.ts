// An edge that runs almost straight up would leave slivers between the columns of its ends. So those columns become one,
// which leans to follow it.
import { distance, length, pointAt } from '../../math/vec3.js';
import type { Outline, Side } from './outline.js';
import { gridJet, sheetJet, wrap, type Sheet } from './sheet.js';
import { placeOf, reversed } from './stretch.js';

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
  const jet = sheetJet(sheet, placeOf(xy, 0.5));
  const ratio = (STEEP * length(pointAt(jet, 2)) * Math.sign(xy[11] - xy[1])) / length(pointAt(jet, 1));
  for (let at = 2; at < 12; at += 2)
    if (!(Math.abs(xy[at] - xy[at - 2]) < ratio * (xy[at + 1] - xy[at - 1]))) return false;
  return true;
}

/** Whether the spans on both hands of a knot, continued over it, stay within `fit` of the surface along some sides. */
function isSmoothOver(sheet: Sheet, knot: number, sides: Side[], fit: number): boolean {
  const { closed, counts } = sheet;
  if (!closed[0] && knot % counts[0] === 0) return true;
  return sides.every(({ xy }) =>
    [0, 0.5, 1].every((share) => {
      const [x, y] = placeOf(xy, share);
      const column = x < knot ? knot : knot - 1;
      const span = {
        counts: [1, counts[1]] as const,
        net: (_: number, row: number) => sheet.net(wrap(column, counts[0]), row),
      };
      return distance(pointAt(sheetJet(sheet, [x, y]), 0), pointAt(gridJet(span, x - column, y), 0)) <= fit;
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
    else [run.high] = [Math.max(run.high, side.xy[10]), run.sides.push(side)];
  }
  return runs;
}

/** The same outline with steep sides as walls, or nothing if none is. */
export function leaning(sheet: Sheet, outline: Outline, fit: number): Outline | undefined {
  const steep = new Set(outline.slopes.filter((side) => isSteep(sheet, side)));
  const gentle = outline.slopes.filter((side) => !steep.has(side));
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
  const result: Outline = {
    columns: [...new Set(outline.columns.map(columnOf))],
    slopes: [],
    walls: [],
    vanished: outline.vanished,
    leans: new Map(),
  };
  const targets = new Set([...moved.values()].map(seamless));
  for (const side of [...outline.slopes, ...outline.walls]) {
    const columns = side.columns.map(columnOf) as [number, number];
    columns.forEach((x, end) => {
      if (!targets.has(seamless(x))) return;
      const lean = result.leans.get(seamless(x)) ?? new Map<number, number>();
      result.leans.set(seamless(x), lean.set(side.xy[10 * end + 1], side.xy[10 * end] - x));
    });
    if (columns[0] !== columns[1]) {
      result.slopes.push({ ...side, columns });
      continue;
    }
    const wall = side.xy[1] > side.xy[11] ? { ...side, ...reversed(side), isForward: !side.isForward } : side;
    const x = seamless(columns[0]);
    result.walls.push({
      ...wall,
      columns: [x, x],
      xy: wall.xy.map((value, at) => (at & 1 ? value : value + (x - columns[0]))),
    });
  }
  return result;
}
