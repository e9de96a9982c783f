// The skin's network. It is laid out once; its rails are shaped again whenever a solid moves.
import { SMOOTH, TopologyBuilder, type Topology, type Use } from '../../model/topology.js';
import { partOfRail, type Rail } from './rails.js';

/** A corner of patches. Only its identity matters. */
type Corner = object;

interface Edge {
  rail: Rail;
  /** By parameter: its ends, and the T-nodes of either side. */
  corners: Map<number, Corner>;
}

/** A directed part of an edge. */
export interface Run {
  edge: Edge;
  from: number;
  to: number;
}

/** Four runs, counter-clockwise from outside. */
export type Quad = Run[];

export function newRun(start: Corner, end: Corner): Run {
  const corners = new Map<number, Corner>().set(0, start).set(1, end);
  return { edge: { rail: [], corners }, from: 0, to: 1 };
}

export const parameterOn = ({ from, to }: Run, share: number): number => (1 - share) * from + share * to;
export const reversed = ({ edge, from, to }: Run): Run => ({ edge, from: to, to: from });
export const railOn = ({ edge, from, to }: Run): Rail => partOfRail(edge.rail, from, to);
export const partOf = (run: Run, from: number, to: number): Run => ({
  edge: run.edge,
  from: parameterOn(run, from),
  to: parameterOn(run, to),
});

/** The corner at a share of a run, which is made if there is none. */
export function cornerOn(run: Run, share: number): Corner {
  const [{ corners }, t] = [run.edge, parameterOn(run, share)];
  if (!corners.has(t)) corners.set(t, {});
  return corners.get(t)!;
}

export function topologyOf(quads: readonly Quad[]): Topology {
  const builder = new TopologyBuilder();
  const numbers = new Map<Corner, number>();
  const numberOf = (corner: Corner): number =>
    numbers.get(corner) ?? numbers.set(corner, builder.addCorner()).get(corner)!;
  const cuts = new Map<Edge, { stops: number[]; pieces: number[] }>();
  for (const { edge, from, to } of quads.flat()) {
    if (!cuts.has(edge)) {
      const stops = [...edge.corners.keys()].sort((a, b) => a - b);
      const corners = stops.map((t) => numberOf(edge.corners.get(t)!));
      cuts.set(edge, { stops, pieces: corners.slice(1).map((end, i) => builder.addEdge(corners[i], end, SMOOTH)) });
    }
    const { stops, pieces } = cuts.get(edge)!;
    const [first, last] = [stops.indexOf(from), stops.indexOf(to)];
    const useAt = (k: number): Use =>
      first < last
        ? [pieces[first + k], (stops[first + k + 1] - from) / (to - from)]
        : [pieces[first - k - 1] ^ 1, (stops[first - k - 1] - from) / (to - from)];
    builder.addSide(Array.from({ length: Math.abs(last - first) }, (_, k) => useAt(k)));
  }
  return builder.build();
}
