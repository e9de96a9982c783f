// A face's loops on its sheet. Their points are lined up in columns, so that the sweep compares only equal numbers.
import { PatchloomError } from '../../errors.js';
import { clamp } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import { SEAM } from '../../model/topology.js';
import type { Bound } from './bounds.js';
import { wrap, type Place, type Sheet } from './sheet.js';
import { moveEnds, reversed, valueOf, type Stretch } from './stretch.js';
import { slackOf, Tracer, type Precision, type Station, type Trace } from './trace.js';

/** A stretch of a loop, turned so that it runs to the right, or upwards if it is a wall. */
export interface Side extends Stretch {
  /** Whether its loop runs the same way. */
  isForward: boolean;
  /** The lowest row of spans above it, and the highest below it. They are one unless it lies on a knot. */
  rowAbove: number;
  rowBelow: number;
  /** The columns of its ends. Its own x is another where they lean. */
  columns: [number, number];
  slack: Place;
}

export interface Outline {
  /** The x of every knot and every end of a side, rising. */
  columns: number[];
  slopes: Side[];
  walls: Side[];
  /** The stretches of edges that have no length on the sheet. */
  vanished: Stretch[];
  /** For each column that leans, the x of its points less its own, by their y. */
  leans: Map<number, Map<number, number>>;
}

/** In spans. */
const SAME_PLACE = 0.75;

/** Where two traces meet. */
interface Node {
  place: Place;
  slack: Place;
}

export function outlineOf(
  sheet: Sheet,
  bounds: readonly Bound[],
  edges: readonly BrepEdge[],
  precision: Precision,
): Outline {
  const tracer = new Tracer(sheet, precision);
  const nodes: Node[] = [];
  const atVertex = new Map<number, Node[]>();
  const newNode = ({ xy, start, end }: Trace, { speeds, pole }: Station, at: number): Node => {
    const slack = [0, 1].map((axis) =>
      slackOf(pole ? Math.max(start.speeds[axis], end.speeds[axis]) : speeds[axis], precision.snap),
    ) as Place;
    const place = [0, 1].map((axis) => onSheet(sheet, axis, xy[at + axis], slack[axis])) as Place;
    return nodes[nodes.push({ place, slack }) - 1];
  };
  const vertexNode = (vertex: number, trace: Trace, station: Station, at: number): Node => {
    if (station.pole) return newNode(trace, station, at);
    // A surface that touches itself has one vertex in several places.
    const isHere = ({ place }: Node): boolean =>
      place.every((value, axis) => {
        const [apart, period] = [Math.abs(value - trace.xy[at + axis]), sheet.counts[axis]];
        return (sheet.closed[axis] ? Math.abs(apart - period * Math.round(apart / period)) : apart) < SAME_PLACE;
      });
    const known = atVertex.get(vertex) ?? atVertex.set(vertex, []).get(vertex)!;
    return known.find(isHere) ?? known[known.push(newNode(trace, station, at)) - 1];
  };

  const vanished: Stretch[] = [];
  const joined = bounds.flatMap(({ edge, isForward, vertices }) => {
    const rail = { kind: SEAM, edge };
    let last: Node | undefined;
    const { curve } = edges[edge];
    const traces = tracer.trace(curve);
    if (traces.length === 0) vanished.push({ rail, from: curve[0].from, to: curve[curve.length - 1].to, xy: [] });
    return traces.map((trace, i) => {
      const { start, end } = trace;
      const first = i === 0 ? vertexNode(vertices[0], trace, start, 0) : start.pole ? newNode(trace, start, 0) : last!;
      last = i === traces.length - 1 ? vertexNode(vertices[1], trace, end, 10) : newNode(trace, end, 10);
      return { stretch: { rail, from: start.t, to: end.t, xy: trace.xy }, isForward, first, last };
    });
  });
  const outline: Outline = {
    columns: lineUp(nodes, sheet.counts[0]),
    slopes: [],
    walls: [],
    vanished,
    leans: new Map(),
  };
  for (const { stretch, isForward, first, last } of joined) {
    const side = sideOf(sheet, stretch, isForward, first, last);
    const isWall = side.xy[0] === side.xy[10];
    (isWall ? (side.xy[1] === side.xy[11] ? vanished : outline.walls) : outline.slopes).push(side);
  }
  return outline;
}

/** A coordinate within the sheet, and on a knot if it is within the slack of one. */
function onSheet({ closed, counts }: Sheet, axis: number, value: number, slack: number): number {
  if (!Number.isFinite(value)) throw new PatchloomError('bad-geometry', 'its surface or an edge is degenerate');
  const snapped = Math.abs(value - Math.round(value)) <= slack ? Math.round(value) : value;
  return closed[axis] ? wrap(snapped, counts[axis]) + 0 : clamp(snapped, 0, counts[axis]) + 0;
}

/** Gives nodes one x where their slacks allow it. */
function lineUp(nodes: Node[], count: number): number[] {
  const columns = Array.from({ length: count + 1 }, (_, knot) => knot);
  const free = nodes.filter(({ place }) => !Number.isInteger(place[0])).sort((a, b) => a.place[0] - b.place[0]);
  for (let first = 0, end = 1; first < free.length; first = end++) {
    const { place, slack } = free[first];
    let [low, high] = [place[0] - slack[0], place[0] + slack[0]];
    for (; end < free.length && free[end].place[0] - free[end].slack[0] <= high; end++) {
      if (Math.floor(free[end].place[0]) !== Math.floor(place[0])) break;
      low = Math.max(low, free[end].place[0] - free[end].slack[0]);
      high = Math.min(high, free[end].place[0] + free[end].slack[0]);
    }
    const x = clamp((place[0] + free[end - 1].place[0]) / 2, low, high);
    for (let i = first; i < end; i++) free[i].place[0] = x;
    columns.push(x);
  }
  return [...new Set(columns)].sort((a, b) => a - b);
}

function sideOf({ closed, counts }: Sheet, stretch: Stretch, isAlong: boolean, first: Node, last: Node): Side {
  const { xy } = stretch;
  const slack: Place = [Math.min(first.slack[0], last.slack[0]), Math.min(first.slack[1], last.slack[1])];
  const shift = (axis: number, by: number): void => {
    for (let at = axis; at < 12; at += 2) xy[at] += by;
  };
  for (let axis = 0; axis < 2; axis++) {
    const period = closed[axis] ? counts[axis] : 0;
    if (period) shift(axis, -period * Math.floor(valueOf(xy, axis, 0.5) / period));
    const near = (value: number, at: number): number =>
      period && Math.abs(xy[at + axis] - value) > period / 2
        ? value + period * Math.sign(xy[at + axis] - value)
        : value;
    const [start, end] = [near(first.place[axis], 0), near(last.place[axis], 10)];
    if (Math.min(start, end) < 0 || Math.max(start, end) > counts[axis])
      throw new PatchloomError('bad-geometry', 'its edges do not meet at the seam of its surface');
    moveEnds(xy, axis, start, end);
    const isLevel = [0.25, 0.5, 0.75].every((t) => Math.abs(valueOf(xy, axis, t) - start) <= 2 * slack[axis]);
    if (start === end && (axis === 0 || isLevel)) for (let at = axis; at < 12; at += 2) xy[at] = start;
  }
  const isWall = xy[0] === xy[10];
  const isTurned = isWall ? xy[1] > xy[11] : xy[0] > xy[10];
  const isForward = isAlong !== isTurned;
  const isOnKnot = Number.isInteger(xy[1]) && xy[1] === xy[5] && xy[1] === xy[11];
  if (isWall && closed[0] && xy[0] === counts[0]) shift(0, -counts[0]);
  // Along the seam of a ring, a side belongs where the face is.
  if (isOnKnot && !isWall && closed[1] && xy[1] % counts[1] === 0) shift(1, (isForward ? 0 : counts[1]) - xy[1]);
  const row = clamp(Math.floor((xy[1] + valueOf(xy, 1, 0.5) + xy[11]) / 3), 0, counts[1] - 1);
  const { rail, from, to, xy: points } = isTurned ? reversed(stretch) : stretch;
  const [rowAbove, rowBelow] = isOnKnot ? [xy[1], xy[1] - 1] : [row, row];
  return { rail, from, to, xy: points, columns: [points[0], points[10]], isForward, rowAbove, rowBelow, slack };
}
