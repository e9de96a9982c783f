// The topology of a part's cells. Each rail is cut wherever a cell ends on it, so all that meet share their edges.
import { trackPoint } from '../../curves/track.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { distance } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import { COLLAPSED, type Topology } from '../../model/topology.js';
import type { Rail, Stretch } from './stretch.js';
import type { Cell } from './sweep.js';

/** The parameters at which a rail is cut, and the edge after each: -1 for one that has no length. */
interface Cuts {
  stops: number[];
  edges: number[];
}

function indexOf(stops: number[], value: number): number {
  let low = 0;
  for (let high = stops.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (stops[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How far along a side each of its stretches ends. */
export function endsOf(side: readonly Stretch[]): number[] {
  if (side.length < 2) return [1];
  const [low, high] = [side[0].xy[1], side[side.length - 1].xy[11]];
  return side.map(({ xy }) => (xy[11] - low) / (high - low));
}

export class Joiner {
  private readonly edgeKind: number[] = [];
  private readonly sideStart = [0];
  private readonly useEdge: number[] = [];
  private readonly useEnd: number[] = [];
  private rails = new Map<Rail | number, Cuts>();

  /** Adds the cells of one part. Cuts of an edge that lie within `least` of each other are one. */
  addPart(cells: readonly Cell[], vanished: readonly Stretch[], edges: readonly BrepEdge[], least: number): void {
    this.rails = new Map();
    const note = ({ rail, from, to }: Stretch): void => {
      if (rail.kind === COLLAPSED) return;
      const key = rail.edge ?? rail;
      const cuts = this.rails.get(key);
      if (cuts) cuts.stops.push(from, to);
      else this.rails.set(key, { stops: [from, to], edges: [] });
    };
    for (const { bottom, top, left, right } of cells) {
      note(bottom);
      note(top);
      left.forEach(note);
      right.forEach(note);
    }
    vanished.forEach(note);
    for (const [key, cuts] of this.rails) {
      cuts.stops = cuts.stops.sort((a, b) => a - b).filter((t, i, all) => t !== all[i - 1]);
      if (typeof key === 'number') dropShort(cuts, edges[key], least);
    }
    for (const { rail, from, to } of vanished) {
      const { stops, edges: own } = this.rails.get(rail.edge!)!;
      for (let i = indexOf(stops, Math.min(from, to)); stops[i] < Math.max(from, to); i++) own[i] = -1;
    }
    for (const { bottom, top, left, right } of cells) {
      this.addSide([bottom], false);
      this.addSide(right, false);
      this.addSide([top], true);
      this.addSide(left, true);
    }
  }

  private addSide(side: readonly Stretch[], isBackwards: boolean): void {
    const { useEdge, useEnd, edgeKind } = this;
    const [first, ends] = [useEdge.length, endsOf(side)];
    for (let k = 0; k < side.length; k++) {
      const i = isBackwards ? side.length - 1 - k : k;
      const { rail, from, to } = side[i];
      if (rail.kind === COLLAPSED) continue;
      const { stops, edges } = this.rails.get(rail.edge ?? rail)!;
      const [start, end] = [indexOf(stops, isBackwards ? to : from), indexOf(stops, isBackwards ? from : to)];
      const [step, before] = [Math.sign(end - start), i > 0 ? ends[i - 1] : 0];
      for (let at = start; at !== end; at += step) {
        const edge = (edges[Math.min(at, at + step)] ??= edgeKind.push(rail.kind) - 1);
        if (edge < 0) continue;
        const along = before + ((stops[at + step] - from) / (to - from)) * (ends[i] - before);
        useEdge.push(2 * edge + Number(step < 0));
        useEnd.push(isBackwards ? 1 - along : along);
      }
    }
    if (useEdge.length === first) useEdge.push(2 * (edgeKind.push(COLLAPSED) - 1));
    useEnd[useEdge.length - 1] = 1;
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
      edgeKind: Uint8Array.from(edgeKind),
      sideStart: Uint32Array.from(sideStart),
      useEdge: Uint32Array.from(useEdge),
      useEnd: Float64Array.from(this.useEnd),
    };
  }
}

function dropShort({ stops, edges }: Cuts, { curve }: BrepEdge, least: number): void {
  let kept = trackPoint(curve, stops[0]);
  for (let i = 1; i < stops.length; i++) {
    const point = trackPoint(curve, stops[i]);
    const isShort =
      distance(point, kept) < least && distance(trackPoint(curve, 0.6 * stops[i - 1] + 0.4 * stops[i]), kept) < least;
    if (isShort) edges[i - 1] = -1;
    else kept = point;
  }
}
