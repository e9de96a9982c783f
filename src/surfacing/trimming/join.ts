// The topology of a part's cells. Each rail is cut wherever a cell ends on it, so all that meet share their edges.
import { trackPoint } from '../../curves/track.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { distance } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import { COLLAPSED, type Topology } from '../../model/topology.js';
import type { Cell } from './cells.js';
import type { CutFace } from './face.js';
import type { Rail, Stretch } from './stretch.js';

/** The parameters at which a rail is cut, and the edge after each: `NO_LENGTH`, or `UNUSED` until a side needs it. */
interface Cuts {
  stops: number[];
  edges: number[];
}

const [NO_LENGTH, UNUSED] = [-1, -2];

/** The number of stops below a value. */
function indexOf(stops: number[], value: number): number {
  let low = 0;
  for (let high = stops.length; low < high;) {
    const middle = (low + high) >> 1;
    if (stops[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Up to this many stops are kept in order as they come. More are sorted at the end, which keeps the time near linear. */
const FEW_STOPS = 32;

function addStop(stops: number[], t: number): void {
  const at = stops.length < FEW_STOPS ? indexOf(stops, t) : stops.length;
  if (at < stops.length && stops[at] === t) return;
  for (let i = stops.push(t) - 1; i > at; i--) stops[i] = stops[i - 1];
  stops[at] = t;
}

function settle(cuts: Cuts): void {
  if (cuts.stops.length > FEW_STOPS) cuts.stops = [...new Set(cuts.stops)].sort((a, b) => a - b);
  for (let i = 0; i < cuts.stops.length; i++) cuts.edges.push(UNUSED);
}

/** How far along a side its first `count` stretches reach. */
function reachOf(side: readonly Stretch[], count: number): number {
  if (count === 0 || count === side.length) return Math.sign(count);
  const low = side[0].xy[1];
  return (side[count - 1].xy[11] - low) / (side[side.length - 1].xy[11] - low);
}

export class Joiner {
  private readonly edgeKind: number[] = [];
  private readonly sideStart = [0];
  private readonly useEdge: number[] = [];
  private readonly useEnd: number[] = [];
  /** Those of the part's edges, and then those of its inner rails. */
  private cuts: Cuts[] = [];

  /** Adds the cells of one part. Cuts of an edge that lie within `least` of each other are one. */
  addPart(faces: readonly CutFace[], edges: readonly BrepEdge[], least: number): void {
    this.cuts = [];
    for (let edge = 0; edge < edges.length; edge++) this.cuts.push({ stops: [], edges: [] });
    for (const { cells, vanished } of faces) {
      for (const cell of cells) this.noteCell(cell);
      for (const stretch of vanished) this.note(stretch);
    }
    this.cuts.forEach(settle);
    for (let edge = 0; edge < edges.length; edge++) dropShort(this.cuts[edge], edges[edge], least);
    for (const { vanished } of faces) {
      for (const { rail, from, to } of vanished) {
        const { stops, edges: own } = this.cutsOf(rail);
        for (let i = indexOf(stops, Math.min(from, to)); stops[i] < Math.max(from, to); i++) own[i] = NO_LENGTH;
      }
    }
    for (const { cells } of faces) for (const cell of cells) this.addCell(cell);
  }

  private cutsOf(rail: Rail): Cuts {
    if (rail.number < 0) rail.number = rail.edge ?? this.cuts.push({ stops: [], edges: [] }) - 1;
    return this.cuts[rail.number];
  }

  private note({ rail, from, to }: Stretch): void {
    if (rail.kind === COLLAPSED) return;
    const { stops } = this.cutsOf(rail);
    addStop(stops, from);
    addStop(stops, to);
  }

  private noteCell({ bottom, top, left, right }: Cell): void {
    this.note(bottom);
    this.note(top);
    for (let i = 0; i < left.length; i++) this.note(left[i]);
    for (let i = 0; i < right.length; i++) this.note(right[i]);
  }

  private addCell({ bottom, top, left, right }: Cell): void {
    this.addSide([bottom], false);
    this.addSide(right, false);
    this.addSide([top], true);
    this.addSide(left, true);
  }

  private addSide(side: readonly Stretch[], isBackwards: boolean): void {
    const { useEdge, useEnd, edgeKind } = this;
    const first = useEdge.length;
    for (let k = 0; k < side.length; k++) {
      const i = isBackwards ? side.length - 1 - k : k;
      const { rail, from, to } = side[i];
      if (rail.kind === COLLAPSED) continue;
      const { stops, edges } = this.cuts[rail.number];
      const start = indexOf(stops, isBackwards ? to : from);
      const end = indexOf(stops, isBackwards ? from : to);
      const step = end < start ? -1 : 1;
      const before = reachOf(side, i);
      const after = reachOf(side, i + 1);
      for (let at = start; at !== end; at += step) {
        const gap = Math.min(at, at + step);
        if (edges[gap] === NO_LENGTH) continue;
        if (edges[gap] === UNUSED) edges[gap] = edgeKind.push(rail.kind) - 1;
        const along = before + ((stops[at + step] - from) / (to - from)) * (after - before);
        useEdge.push(2 * edges[gap] + Number(step < 0));
        useEnd.push(isBackwards ? 1 - along : along);
      }
    }
    if (useEdge.length === first) useEdge.push(2 * (edgeKind.push(COLLAPSED) - 1));
    else useEnd.pop();
    useEnd.push(1);
    this.sideStart.push(useEdge.length);
  }

  /** A corner is where one edge follows another round some cell. */
  build(): Topology {
    const { useEdge, edgeKind, sideStart } = this;
    const ends = new DisjointSets(2 * edgeKind.length);
    for (let side = 0; side + 1 < sideStart.length; side += 4) {
      const [first, end] = [sideStart[side], sideStart[side + 4]];
      for (let use = first; use < end; use++) ends.join(useEdge[use] ^ 1, useEdge[use + 1 < end ? use + 1 : first]);
    }
    edgeKind.forEach((kind, edge) => kind === COLLAPSED && ends.join(2 * edge, 2 * edge + 1));
    const numbers = new Int32Array(2 * edgeKind.length).fill(-1);
    const edgeCorners = new Uint32Array(numbers.length);
    let cornerCount = 0;
    for (let end = 0; end < numbers.length; end++) {
      const root = ends.find(end);
      if (numbers[root] < 0) numbers[root] = cornerCount++;
      edgeCorners[end] = numbers[root];
    }
    return {
      cornerCount,
      edgeCorners,
      edgeKind: new Uint8Array(edgeKind),
      sideStart: new Uint32Array(sideStart),
      useEdge: new Uint32Array(useEdge),
      useEnd: new Float64Array(this.useEnd),
    };
  }
}

function dropShort({ stops, edges }: Cuts, { curve }: BrepEdge, least: number): void {
  if (stops.length === 0) return;
  let kept = trackPoint(curve, stops[0]);
  for (let i = 1; i < stops.length; i++) {
    const point = trackPoint(curve, stops[i]);
    const isShort =
      distance(point, kept) < least && distance(trackPoint(curve, 0.6 * stops[i - 1] + 0.4 * stops[i]), kept) < least;
    if (isShort) edges[i - 1] = NO_LENGTH;
    else kept = point;
  }
}
