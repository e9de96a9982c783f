// A face's loops on its sheet. Their points are lined up in columns, so that the sweep compares only equal numbers.
import { PatchloomError } from '../../errors.js';
import { clamp } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import { SEAM } from '../../model/topology.js';
import type { Bound } from './bounds.js';
import { slackOf, type Precision } from './projection.js';
import { wrap, type Place, type Sheet } from './sheet.js';
import { moveEnds, newRail, reversed, valueOf, type Quintic, type Stretch } from './stretch.js';
import { Tracer, type Trace } from './trace.js';

/** A stretch of a loop, turned so that it runs to the right, or upwards if it is a wall. */
export interface Side extends Stretch {
  /** Whether its loop runs the same way. */
  isForward: boolean;
  /** The lowest row of spans above it, and the highest below it. They are one unless it lies on a knot. */
  rowAbove: number;
  rowBelow: number;
  /** The columns of its ends. Its own x is another where they lean. */
  start: number;
  end: number;
}

export const newSide = (
  { rail, from, to, xy }: Stretch,
  isForward: boolean,
  rowAbove: number,
  rowBelow: number,
  start: number,
  end: number,
): Side => ({ rail, from, to, xy, isForward, rowAbove, rowBelow, start, end });

export interface Outline {
  /** The x of every knot and every end of a side, rising. */
  columns: number[];
  slopes: Side[];
  walls: Side[];
  /** The stretches of edges that have no length on the sheet. */
  vanished: Stretch[];
  /** For each column that leans, the x of its points less its own, by their y. */
  leans: Map<number, Map<number, number>> | undefined;
}

/** In spans. */
const SAME_PLACE = 0.75;

/** Where two traces meet. */
interface Node {
  place: Place;
  slack: Place;
}

/** A trace between its nodes. */
interface Link {
  stretch: Stretch;
  isForward: boolean;
  first: Node;
  last: Node;
}

export function outlineOf(
  sheet: Sheet,
  bounds: readonly Bound[],
  edges: readonly BrepEdge[],
  precision: Precision,
): Outline {
  const tracer = new Tracer(sheet, precision);
  const nodes = new Nodes(sheet, precision.snap);
  const vanished: Stretch[] = [];
  const links: Link[] = [];
  for (const { edge, isForward, start, end } of bounds) {
    const rail = newRail(SEAM, edge);
    const { curve } = edges[edge];
    const traces = tracer.trace(curve);
    if (traces.length === 0) vanished.push({ rail, from: curve[0].from, to: curve[curve.length - 1].to, xy: [] });
    for (let i = 0; i < traces.length; i++) {
      const trace = traces[i];
      const first = i === 0 || trace.start.pole ? nodes.at(trace, false, i === 0 ? start : -1) : links.at(-1)!.last;
      const last = nodes.at(trace, true, i === traces.length - 1 ? end : -1);
      links.push({ stretch: { rail, from: trace.start.t, to: trace.end.t, xy: trace.xy }, isForward, first, last });
    }
  }
  const columns = lineUp(nodes.all, sheet.counts[0]);
  const slopes: Side[] = [];
  const walls: Side[] = [];
  for (const link of links) {
    const side = sideOf(sheet, link);
    if (side.xy[0] !== side.xy[10]) slopes.push(side);
    else if (side.xy[1] !== side.xy[11]) walls.push(side);
    else vanished.push({ rail: side.rail, from: side.from, to: side.to, xy: side.xy });
  }
  return { columns, slopes, walls, vanished, leans: undefined };
}

class Nodes {
  readonly all: Node[] = [];
  private readonly atVertex = new Map<number, Node[]>();

  constructor(
    private readonly sheet: Sheet,
    private readonly snap: number,
  ) {}

  /** The node at an end of a trace. It is shared if that is a vertex, and not -1. */
  at({ start, end, xy }: Trace, isEnd: boolean, vertex: number): Node {
    const { sheet, snap } = this;
    const { pole, speeds } = isEnd ? end : start;
    const x = xy[isEnd ? 10 : 0];
    const y = xy[isEnd ? 11 : 1];
    // A surface that touches itself has one vertex in several places.
    let known: Node[] | undefined;
    if (vertex >= 0 && !pole && !(known = this.atVertex.get(vertex))) this.atVertex.set(vertex, (known = []));
    for (let i = 0; known && i < known.length; i++) {
      const { place } = known[i];
      if (isSamePlace(sheet, 0, place[0] - x) && isSamePlace(sheet, 1, place[1] - y)) return known[i];
    }
    const slack: Place = [
      slackOf(pole ? Math.max(start.speeds[0], end.speeds[0]) : speeds[0], snap),
      slackOf(pole ? Math.max(start.speeds[1], end.speeds[1]) : speeds[1], snap),
    ];
    const node: Node = { place: [onSheet(sheet, 0, x, slack[0]), onSheet(sheet, 1, y, slack[1])], slack };
    known?.push(node);
    this.all.push(node);
    return node;
  }
}

const isSamePlace = ({ closed, counts }: Sheet, axis: number, apart: number): boolean =>
  Math.abs(closed[axis] ? apart - counts[axis] * Math.round(apart / counts[axis]) : apart) < SAME_PLACE;

/** A coordinate within the sheet, and on a knot if it is within the slack of one. */
function onSheet({ closed, counts }: Sheet, axis: number, value: number, slack: number): number {
  if (!Number.isFinite(value)) throw new PatchloomError('bad-geometry', 'its surface or an edge is degenerate');
  const snapped = Math.abs(value - Math.round(value)) <= slack ? Math.round(value) : value;
  return closed[axis] ? wrap(snapped, counts[axis]) + 0 : clamp(snapped, 0, counts[axis]) + 0;
}

/** Gives nodes one x where their slacks allow it. */
function lineUp(nodes: Node[], count: number): number[] {
  const columns: number[] = [];
  for (let knot = 0; knot <= count; knot++) columns.push(knot);
  const free = nodes.filter(({ place }) => !Number.isInteger(place[0])).sort((a, b) => a.place[0] - b.place[0]);
  for (let first = 0, end = 1; first < free.length; first = end++) {
    const { place, slack } = free[first];
    let low = place[0] - slack[0];
    let high = place[0] + slack[0];
    for (; end < free.length && free[end].place[0] - free[end].slack[0] <= high; end++) {
      if (Math.floor(free[end].place[0]) !== Math.floor(place[0])) break;
      low = Math.max(low, free[end].place[0] - free[end].slack[0]);
      high = Math.min(high, free[end].place[0] + free[end].slack[0]);
    }
    const x = clamp((place[0] + free[end - 1].place[0]) / 2, low, high);
    for (let i = first; i < end; i++) free[i].place[0] = x;
    columns.push(x);
  }
  return free.length > 0 ? columns.sort((a, b) => a - b).filter((x, i) => i === 0 || x !== columns[i - 1]) : columns;
}

function shift(xy: Quintic, axis: number, by: number): void {
  for (let at = axis; at < 12; at += 2) xy[at] += by;
}

/** A node's coordinate, moved round a closed sheet if that brings it nearer to the quintic's own. */
const nearTo = (own: number, value: number, period: number): number =>
  period > 0 && Math.abs(own - value) > 0.5 * period ? value + period * Math.sign(own - value) : value;

/** Brings a link's quintic within the sheet along an axis, and its ends to its nodes. */
function pin({ closed, counts }: Sheet, { stretch: { xy }, first, last }: Link, axis: number): void {
  const period = closed[axis] ? counts[axis] : 0;
  if (period) shift(xy, axis, -period * Math.floor(valueOf(xy, axis, 0.5) / period));
  const start = nearTo(xy[axis], first.place[axis], period);
  const end = nearTo(xy[10 + axis], last.place[axis], period);
  if (Math.min(start, end) < 0 || Math.max(start, end) > counts[axis])
    throw new PatchloomError('bad-geometry', 'its edges do not meet at the seam of its surface');
  moveEnds(xy, axis, start, end);
  const slack = Math.min(first.slack[axis], last.slack[axis]);
  let isLevel = start === end;
  for (let k = 1; k < 4 && isLevel && axis === 1; k++) isLevel = Math.abs(valueOf(xy, 1, k / 4) - start) <= 2 * slack;
  if (isLevel) for (let at = axis; at < 12; at += 2) xy[at] = start;
}

function sideOf(sheet: Sheet, link: Link): Side {
  const { closed, counts } = sheet;
  const { xy } = link.stretch;
  for (let axis = 0; axis < 2; axis++) pin(sheet, link, axis);
  const isWall = xy[0] === xy[10];
  const isTurned = isWall ? xy[1] > xy[11] : xy[0] > xy[10];
  const isForward = link.isForward !== isTurned;
  const isOnKnot = Number.isInteger(xy[1]) && xy[1] === xy[5] && xy[1] === xy[11];
  if (isWall && closed[0] && xy[0] === counts[0]) shift(xy, 0, -counts[0]);
  // Along the seam of a ring, a side belongs where the face is.
  if (isOnKnot && !isWall && closed[1] && xy[1] % counts[1] === 0) shift(xy, 1, (isForward ? 0 : counts[1]) - xy[1]);
  const row = (isOnKnot ? xy[1] : clamp(Math.floor((xy[1] + valueOf(xy, 1, 0.5) + xy[11]) / 3), 0, counts[1] - 1)) | 0;
  const stretch = isTurned ? reversed(link.stretch) : link.stretch;
  return newSide(stretch, isForward, row, isOnKnot ? row - 1 : row, stretch.xy[0], stretch.xy[10]);
}
