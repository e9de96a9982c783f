// Divides cells until any mesh of each lies flat in it: however finely a curved side is cut, no triangle turns over.
import { COLLAPSED, SMOOTH } from '../../model/topology.js';
import type { Place } from './sheet.js';
import {
  endOf,
  innerRail,
  isEven,
  moveEnds,
  partOf,
  placeOf,
  reversed,
  shareAt,
  startOf,
  straight,
  valueOf,
  type Quintic,
  type Stretch,
} from './stretch.js';
import type { Cell } from './sweep.js';

const MOST_SPLITS = 5;
const TANGENTS = 6;

const cutAlong = (xy: Quintic, kind = SMOOTH): Stretch => ({ rail: innerRail(kind), from: 0, to: 1, xy });
const cutBetween = (start: Place, end: Place): Stretch => cutAlong(straight(start, end));
const apexAt = (place: Place): Stretch => cutAlong(straight(place, place), COLLAPSED);

/** `slack` is a distance in x and in y that does not matter. */
export function shapeCell(cell: Cell, isFlat: boolean, slack: Place): Cell[] {
  return evenSided(cell, slack).flatMap((part) => divide(part, isFlat, slack, 0));
}

/** A side keeps step with one edge of any speed, or with several even ones. Other cells are cut into storeys. */
function evenSided(cell: Cell, slack: Place): Cell[] {
  const { bottom, top, left, right } = cell;
  const uneven = [left, right].find((side) => side.length > 1 && !isEvenRun(side, slack));
  if (!uneven) return [cell];
  const at = uneven === left ? 1 : 11;
  const joint = uneven[uneven.length >> 1].xy[1];
  const share = (joint - bottom.xy[at]) / (top.xy[at] - bottom.xy[at]);
  const xy = bottom.xy.map((value, k) => value + share * (top.xy[k] - value));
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
  return [
    ...evenSided({ ...cell, top: floor, left: lefts[0], right: rights[0] }, slack),
    ...evenSided({ ...cell, bottom: floor, left: lefts[1], right: rights[1] }, slack),
  ];
}

function isEvenRun(side: Stretch[], slack: Place): boolean {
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

/** How far `eye` lies on the wrong side of the line from a to b, in slacks. `sign` is 1 for an eye that belongs above. */
function lapse(a: Place, b: Place, eye: Place, sign: number, slack: Place): number {
  const dx = (b[0] - a[0]) / slack[0];
  const dy = (b[1] - a[1]) / slack[1];
  const area = (dx * (eye[1] - a[1])) / slack[1] - (dy * (eye[0] - a[0])) / slack[0];
  return (-sign * area) / (Math.sqrt(dx * dx + dy * dy) || 1);
}

/** Whether an eye sees all of a stretch between two shares, when that is cut into so many chords. */
function sees(eye: Place, { xy }: Stretch, [from, to]: number[], chords: number, sign: number, slack: Place): boolean {
  let a = placeOf(xy, from);
  for (let k = 1; k <= chords; k++) {
    const b = placeOf(xy, from + ((to - from) * k) / chords);
    if (lapse(a, b, eye, sign, slack) > 0.1) return false;
    a = b;
  }
  return true;
}

/** Whether it does so however short the chords are. An eye on a tangent, give or take rounding, sees. */
function seesTangents(eye: Place, stretch: Stretch, sign: number, slack: Place): boolean {
  const { xy } = stretch;
  if (isEven(stretch, slack)) return lapse(startOf(stretch), endOf(stretch), eye, sign, slack) <= 0;
  for (let k = 0; k <= TANGENTS; k++) {
    const a = placeOf(xy, k / TANGENTS - 1e-5);
    const b = placeOf(xy, k / TANGENTS + 1e-5);
    const reach = Math.sqrt(((eye[0] - a[0]) / slack[0]) ** 2 + ((eye[1] - a[1]) / slack[1]) ** 2);
    if (lapse(a, b, eye, sign, slack) > 1e-3 * reach) return false;
  }
  return true;
}

/** Whether the stretch opposite cannot see all of one, in a mesh that is far finer on that. */
function isHidden(own: Stretch, opposite: Stretch, sign: number, slack: Place): boolean {
  if (isEven(own, slack)) return false;
  return [0, 0.5].some((from) =>
    [from, from + 0.5].some((share) => !sees(placeOf(opposite.xy, share), own, [from, from + 0.5], 3, sign, slack)),
  );
}

function divide(cell: Cell, isFlat: boolean, slack: Place, depth: number): Cell[] {
  const { bottom, top } = cell;
  const [isLowEven, isHighEven] = [isEven(bottom, slack), isEven(top, slack)];
  if (isLowEven && isHighEven) return [cell];
  if (isFlat) {
    const isConvex =
      !isLowEven &&
      !isHighEven &&
      [startOf, endOf].every(
        (end) => seesTangents(end(top), bottom, 1, slack) && seesTangents(end(bottom), top, -1, slack),
      );
    const fans = isConvex ? [cell] : fansOf(cell, isLowEven, isHighEven, slack);
    if (fans) return fans;
  }
  const isLowHidden = isHidden(bottom, top, 1, slack);
  if (!isLowHidden && !isHidden(top, bottom, -1, slack) && (!isFlat || depth > 1)) return [cell];
  const x = valueOf((isLowHidden ? bottom : top).xy, 0, 0.5);
  const xsOf = (side: Stretch[]): number[] => side.flatMap(({ xy }) => [xy[0], valueOf(xy, 0, 0.5), xy[10]]);
  const [from, to] = [Math.max(bottom.xy[0], ...xsOf(cell.left)), Math.min(bottom.xy[10], ...xsOf(cell.right))];
  const isNarrow = Math.min(x - from, to - x) < 4 * slack[0];
  if (isNarrow || depth === MOST_SPLITS) return [cell];

  const [lows, highs] = [bottom, top].map((stretch) => {
    const share = shareAt(stretch.xy, 0, x);
    const halves = [partOf(stretch, 0, share), partOf(stretch, share, 1)];
    moveEnds(halves[0].xy, 0, stretch.xy[0], x);
    moveEnds(halves[1].xy, 0, x, stretch.xy[10]);
    return halves;
  });
  const cut = [cutBetween(endOf(lows[0]), endOf(highs[0]))];
  return [
    ...divide({ ...cell, bottom: lows[0], top: highs[0], right: cut }, isFlat, slack, depth + 1),
    ...divide({ ...cell, bottom: lows[1], top: highs[1], left: cut }, isFlat, slack, depth + 1),
  ];
}

/** On a plane, an arc and a point that sees all of it need only a triangle for each segment of the arc. */
function fansOf(given: Cell, isLowEven: boolean, isHighEven: boolean, slack: Place): Cell[] | undefined {
  const { bottom, top, left, right } = given;
  const halves = (stretch: Stretch, isWhole: boolean): Stretch[] =>
    isWhole ? [stretch] : [partOf(stretch, 0, 0.5), partOf(stretch, 0.5, 1)];
  for (const isWhole of [true, false]) {
    const runs = [halves(bottom, isWhole || isLowEven), halves(top, isWhole || isHighEven)];
    const cell = { ...given };
    // Where bottom and top meet, a straight one becomes the side there.
    const straightRun = isLowEven ? 0 : isHighEven ? 1 : -1;
    if (left.length === 0 || right.length === 0) {
      if (straightRun < 0 || left.length + right.length === 0) return undefined;
      const [line] = runs[straightRun];
      const apex = left.length === 0 ? endOf(line) : startOf(line);
      const leg = [(left.length === 0) === (straightRun === 1) ? line : reversed(line)];
      if (left.length === 0) cell.left = leg;
      else cell.right = leg;
      const arc = straightRun === 1 ? bottom : top;
      if (!seesTangents(apex, arc, 2 * straightRun - 1, slack)) return undefined;
      return [straightRun === 1 ? { ...cell, top: apexAt(apex) } : { ...cell, bottom: apexAt(apex) }];
    }
    const fans = zip(cell, runs, [0, 0], left, slack);
    if (fans) return fans;
  }
  return undefined;
}

/** Takes the next stretch of the bottom or of the top, with the point reached on the other as its apex. */
function zip(cell: Cell, runs: Stretch[][], reached: number[], left: Stretch[], slack: Place): Cell[] | undefined {
  const pointOn = (run: number, at: number): Place => (at === 0 ? startOf(runs[run][0]) : endOf(runs[run][at - 1]));
  for (const run of [0, 1]) {
    const stretch = runs[run][reached[run]];
    const apex = pointOn(1 - run, reached[1 - run]);
    if (!stretch || !seesTangents(apex, stretch, 1 - 2 * run, slack)) continue;
    if (lapse(startOf(stretch), endOf(stretch), apex, 1 - 2 * run, slack) > -1) continue;
    const next = reached.map((at, i) => at + Number(i === run));
    const isLast = next[0] === runs[0].length && next[1] === runs[1].length;
    const right = isLast ? cell.right : [cutBetween(pointOn(0, next[0]), pointOn(1, next[1]))];
    const rest = isLast ? [] : zip(cell, runs, next, right, slack);
    const [bottom, top] = run === 0 ? [stretch, apexAt(apex)] : [apexAt(apex), stretch];
    if (rest) return [{ ...cell, bottom, top, left, right }, ...rest];
  }
  return undefined;
}
