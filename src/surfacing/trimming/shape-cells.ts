// Divides cells until any mesh of each lies flat in it: however finely a curved side is cut, no triangle turns over.
import { COLLAPSED, SMOOTH } from '../../model/topology.js';
import type { Cell } from './cells.js';
import type { Place } from './sheet.js';
import {
  endOf,
  isEven,
  moveEnds,
  newRail,
  partOf,
  placeOf,
  reversed,
  shareAt,
  slopeOf,
  startOf,
  straight,
  valueOf,
  type Quintic,
  type Stretch,
} from './stretch.js';

const MOST_SPLITS = 5;
const TANGENTS = 6;

const cutAlong = (xy: Quintic, kind = SMOOTH): Stretch => ({ rail: newRail(kind), from: 0, to: 1, xy });
const cutBetween = (start: Place, end: Place): Stretch => cutAlong(straight(start, end));
const apexAt = (place: Place): Stretch => cutAlong(straight(place, place), COLLAPSED);

/** A part of a cell, in the same span. */
const within = ({ column, row }: Cell, bottom: Stretch, top: Stretch, left: Stretch[], right: Stretch[]): Cell => ({
  column,
  row,
  bottom,
  top,
  left,
  right,
});

/** Adds a cell's parts to `cells`. `slack` is a distance in x and in y that does not matter. */
export function shapeCell(cell: Cell, isFlat: boolean, slack: Place, cells: Cell[]): void {
  const uneven = !isEvenRun(cell.left, slack) ? cell.left : !isEvenRun(cell.right, slack) ? cell.right : undefined;
  if (!uneven) divide(cell, isFlat, slack, 0, cells);
  else for (const storey of storeysOf(cell, uneven)) shapeCell(storey, isFlat, slack, cells);
}

/** A side keeps step with one edge of any speed, or with several even ones. Other cells are cut into storeys. */
function storeysOf(cell: Cell, uneven: Stretch[]): Cell[] {
  const { bottom, top, left, right } = cell;
  const at = uneven === left ? 1 : 11;
  const joint = uneven[uneven.length >> 1].xy[1];
  const share = (joint - bottom.xy[at]) / (top.xy[at] - bottom.xy[at]);
  const xy = bottom.xy.slice();
  for (let k = 0; k < 12; k++) xy[k] += share * (top.xy[k] - xy[k]);
  const ends = [0, 1].map((end) => placeOf(xy, end));
  const [lefts, rights] = [left, right].map((side, end) => {
    // A joint nearly opposite takes the cut, which spares a sliver.
    const reach = side.length > 0 ? 0.1 * Math.min(share, 1 - share) * (side.at(-1)!.xy[11] - side[0].xy[1]) : 0;
    const near = side.slice(1).find((part) => Math.abs(part.xy[1] - ends[end][1]) <= reach);
    const halves = splitSide(side, side === uneven ? joint : (near?.xy[1] ?? ends[end][1]));
    if (halves[1].length > 0) ends[end] = startOf(halves[1][0]);
    return halves;
  });
  for (const axis of [0, 1]) moveEnds(xy, axis, ends[0][axis], ends[1][axis]);
  const floor = cutAlong(xy);
  return [within(cell, bottom, floor, lefts[0], rights[0]), within(cell, floor, top, lefts[1], rights[1])];
}

function isEvenRun(side: Stretch[], slack: Place): boolean {
  if (side.length < 2) return true;
  const [start, end] = [startOf(side[0]), endOf(side[side.length - 1])];
  return side.every((part) => isEven(part, slack) && Math.abs(lapse(start, end, endOf(part), 1, slack)) <= 1);
}

function splitSide(side: Stretch[], y: number): [Stretch[], Stretch[]] {
  const halves: [Stretch[], Stretch[]] = [[], []];
  for (const stretch of side) {
    const share = shareAt(stretch.xy, 1, y);
    if (share > 0) halves[0].push(partOf(stretch, 0, share));
    if (share < 1) halves[1].push(partOf(stretch, share, 1));
  }
  return halves;
}

/** How far the point (x, y) lies to the right of a direction from the origin. */
const rightOf = (dx: number, dy: number, x: number, y: number): number =>
  (dy * x - dx * y) / (Math.sqrt(dx * dx + dy * dy) || 1);

/** How far `eye` lies on the wrong side of the line from a to b, in slacks. `sign` is 1 for an eye that belongs above. */
const lapse = (a: Place, b: Place, eye: Place, sign: number, slack: Place): number =>
  sign *
  rightOf((b[0] - a[0]) / slack[0], (b[1] - a[1]) / slack[1], (eye[0] - a[0]) / slack[0], (eye[1] - a[1]) / slack[1]);

/** Whether an eye sees all of a stretch, however short its chords are. An eye on a tangent, give or take rounding, sees. */
function seesTangents(eye: Place, stretch: Stretch, sign: number, slack: Place): boolean {
  const { xy } = stretch;
  if (isEven(stretch, slack)) return lapse(startOf(stretch), endOf(stretch), eye, sign, slack) <= 0;
  for (let k = 0; k <= TANGENTS; k++) {
    const t = k / TANGENTS;
    const x = (eye[0] - valueOf(xy, 0, t)) / slack[0];
    const y = (eye[1] - valueOf(xy, 1, t)) / slack[1];
    const wrong = sign * rightOf(slopeOf(xy, 0, t) / slack[0], slopeOf(xy, 1, t) / slack[1], x, y);
    if (wrong > 1e-3 * Math.sqrt(x * x + y * y)) return false;
  }
  return true;
}

/** Whether the stretch opposite cannot see all of one, in a mesh that is far finer on that: two chords against six. */
function isHidden({ xy }: Stretch, opposite: Stretch, sign: number, slack: Place): boolean {
  const middle = placeOf(opposite.xy, 0.5);
  for (let k = 1, a = placeOf(xy, 0); k <= 6; k++) {
    const b = placeOf(xy, k / 6);
    const end = k <= 3 ? startOf(opposite) : endOf(opposite);
    if (lapse(a, b, end, sign, slack) > 0.1 || lapse(a, b, middle, sign, slack) > 0.1) return true;
    a = b;
  }
  return false;
}

/** Whether each end of the top sees all of the bottom, and the reverse. */
function isConvex({ bottom, top }: Cell, slack: Place): boolean {
  for (let k = 0; k < 4; k++) {
    const from = k & 1 ? bottom : top;
    if (!seesTangents(k & 2 ? endOf(from) : startOf(from), k & 1 ? top : bottom, k & 1 ? -1 : 1, slack)) return false;
  }
  return true;
}

function divide(cell: Cell, isFlat: boolean, slack: Place, depth: number, cells: Cell[]): void {
  const { bottom, top } = cell;
  const isLowEven = isEven(bottom, slack);
  const isHighEven = isEven(top, slack);
  if (isLowEven && isHighEven) return void cells.push(cell);
  if (isFlat && !isLowEven && !isHighEven && isConvex(cell, slack)) return void cells.push(cell);
  const fans = isFlat && fansOf(cell, isLowEven, isHighEven, slack);
  if (fans) return void cells.push(...fans);
  const isLowHidden = !isLowEven && isHidden(bottom, top, 1, slack);
  const needsCut = isLowHidden || (isFlat && depth < 2) || (!isHighEven && isHidden(top, bottom, -1, slack));
  const halves =
    needsCut && depth < MOST_SPLITS && halvesOf(cell, valueOf((isLowHidden ? bottom : top).xy, 0, 0.5), slack);
  if (!halves) return void cells.push(cell);
  for (const half of halves) divide(half, isFlat, slack, depth + 1, cells);
}

/** The cells on each hand of a column, unless one would be too narrow. */
function halvesOf(cell: Cell, x: number, slack: Place): Cell[] | undefined {
  const { bottom, top, left, right } = cell;
  let room = Math.min(x - bottom.xy[0], bottom.xy[10] - x);
  for (const { xy } of left) room = Math.min(room, x - Math.max(xy[0], valueOf(xy, 0, 0.5), xy[10]));
  for (const { xy } of right) room = Math.min(room, Math.min(xy[0], valueOf(xy, 0, 0.5), xy[10]) - x);
  if (room < 4 * slack[0]) return undefined;
  const lows = splitAt(bottom, x);
  const highs = splitAt(top, x);
  const cut = [cutBetween(endOf(lows[0]), endOf(highs[0]))];
  return [within(cell, lows[0], highs[0], left, cut), within(cell, lows[1], highs[1], cut, right)];
}

function splitAt(stretch: Stretch, x: number): Stretch[] {
  const share = shareAt(stretch.xy, 0, x);
  const halves = [partOf(stretch, 0, share), partOf(stretch, share, 1)];
  moveEnds(halves[0].xy, 0, stretch.xy[0], x);
  moveEnds(halves[1].xy, 0, x, stretch.xy[10]);
  return halves;
}

/** On a plane, an arc and a point that sees all of it need only a triangle for each segment of the arc. */
function fansOf(cell: Cell, isLowEven: boolean, isHighEven: boolean, slack: Place): Cell[] | undefined {
  const { bottom, top, left, right } = cell;
  if (left.length + right.length === 0) return undefined;
  if (left.length === 0 || right.length === 0)
    return isLowEven || isHighEven ? wedgeOf(cell, isHighEven, slack) : undefined;
  return (
    zip(cell, [bottom], [top], 0, 0, left, slack) ??
    zip(cell, isLowEven ? [bottom] : halved(bottom), isHighEven ? [top] : halved(top), 0, 0, left, slack)
  );
}

const halved = (stretch: Stretch): Stretch[] => [partOf(stretch, 0, 0.5), partOf(stretch, 0.5, 1)];

/** Where bottom and top meet, the straight one becomes the side there. */
function wedgeOf(cell: Cell, isHighEven: boolean, slack: Place): Cell[] | undefined {
  const { bottom, top, left, right } = cell;
  const line = isHighEven ? top : bottom;
  const meetsLeft = left.length === 0;
  const apex = meetsLeft ? endOf(line) : startOf(line);
  if (!seesTangents(apex, isHighEven ? bottom : top, isHighEven ? 1 : -1, slack)) return undefined;
  const leg = [meetsLeft === isHighEven ? line : reversed(line)];
  const tip = apexAt(apex);
  return [
    within(cell, isHighEven ? bottom : tip, isHighEven ? tip : top, meetsLeft ? leg : left, meetsLeft ? right : leg),
  ];
}

const pointOn = (run: Stretch[], at: number): Place => (at === 0 ? startOf(run[0]) : endOf(run[at - 1]));

/** Takes the next stretch of the bottom or of the top, with the point reached on the other as its apex. */
function zip(
  cell: Cell,
  lows: Stretch[],
  highs: Stretch[],
  low: number,
  high: number,
  left: Stretch[],
  slack: Place,
): Cell[] | undefined {
  for (let sign = 1; sign >= -1; sign -= 2) {
    const isLow = sign > 0;
    if (isLow ? low === lows.length : high === highs.length) continue;
    const stretch = isLow ? lows[low] : highs[high];
    const apex = isLow ? pointOn(highs, high) : pointOn(lows, low);
    if (lapse(startOf(stretch), endOf(stretch), apex, sign, slack) > -1) continue;
    if (!seesTangents(apex, stretch, sign, slack)) continue;
    const nextLow = isLow ? low + 1 : low;
    const nextHigh = isLow ? high : high + 1;
    const isLast = nextLow === lows.length && nextHigh === highs.length;
    const right = isLast ? cell.right : [cutBetween(pointOn(lows, nextLow), pointOn(highs, nextHigh))];
    const fans = isLast ? [] : zip(cell, lows, highs, nextLow, nextHigh, right, slack);
    if (!fans) continue;
    const tip = apexAt(apex);
    fans.unshift(within(cell, isLow ? stretch : tip, isLow ? tip : stretch, left, right));
    return fans;
  }
  return undefined;
}
