import { curvePoint, curveTangent, type Spline } from '../../curves/spline.js';
import { counted } from '../../errors.js';
import { angle, DEGREE, distance, type Vec3 } from '../../math/vec3.js';
import { nameCurves, splineOfCurve, type Network } from '../../model/network.js';
import { findCrossings } from './crossings.js';
import { smoothJoints, weldEnds } from './joints.js';

/** The part of a curve between two nodes. `stops` are its ends, and between them any knots to add. */
export interface Edge {
  curve: number;
  stops: number[];
  nodes: [number, number];
}

/**
 * How the curves join. A *step* is twice an edge, plus 1 if it runs backwards, and a loop is a list of steps.
 * It holds no geometry, so it stays the same when points move.
 */
export interface Graph {
  edges: Edge[];
  /** The steps that leave each node. */
  leaving: number[][];
}

export const startOf = ({ edges }: Graph, step: number): number => edges[step >> 1].nodes[step & 1];
export const endOf = (graph: Graph, step: number): number => startOf(graph, step ^ 1);
export const reverseLoop = (loop: readonly number[]): number[] => loop.map((step) => step ^ 1).reverse();

const KINK = 2 * DEGREE;
/** The linear field across a span that turns further would pass close to zero. */
const MOST_TURN = 100 * DEGREE;

/**
 * Cuts the curves where they cross, end on each other or have a kink, and joins the ends. With a smaller `snap`, a cut
 * moves no further than that to a knot, or to a joint at which one curve goes smoothly on into another.
 */
export function graphOf(
  network: Network,
  origin: Vec3,
  tolerance: number,
  warnings: string[],
  snap = tolerance,
): Graph {
  const splines = network.curves.map((curve) => splineOfCurve(curve, network.points, origin));
  const joints = snap < tolerance ? smoothJoints(splines, snap, KINK) : new Map<number, number>();
  const parts = findCrossings(splines, tolerance, joints).flatMap((crossings, curve) => {
    const spline = splines[curve];
    const kinks = spline.breaks.filter(
      (t, s) => t % 1 > 0 && angle(curveTangent(spline, t, s - 1), curveTangent(spline, t, s)) > KINK,
    );
    const gapAt = (t: number): number => (t % 1 === 0 && joints.has(2 * curve + t) ? snap : tolerance);
    const isApart = (a: number, b: number, gap = Math.min(gapAt(a), gapAt(b))): boolean =>
      [b, (a + b) / 2].some((t) => distance(curvePoint(spline, a), curvePoint(spline, t)) > gap);
    const stops = [0];
    for (const t of [...kinks, ...crossings].sort((a, b) => a - b)) {
      if (isApart(stops[stops.length - 1], t) && isApart(t, 1))
        stops.push(spline.breaks.find((knot) => !isApart(knot, t, snap)) ?? t);
    }
    const isJoint = (t: number): boolean => gapAt(t) < tolerance && crossings.every((other) => isApart(t, other, snap));
    const partFrom = (from: number, to: number) => ({
      curve,
      stops: withTurns(spline, from, to),
      atJoint: [from, to].map(isJoint),
    });
    return isApart(0, 1) ? stops.map((from, i) => partFrom(from, stops[i + 1] ?? 1)) : [];
  });

  const welded = weldEnds(
    parts.flatMap(({ curve, stops }) => [stops[0], stops.at(-1)!].map((t) => curvePoint(splines[curve], t))),
    parts.flatMap(({ atJoint }) => atJoint),
    tolerance,
    snap,
  );
  const nodeOf = new Map([...new Set(welded)].map((first, node) => [first, node]));
  const graph: Graph = { edges: [], leaving: Array.from(nodeOf, () => []) };
  const middleOf = ({ curve, stops }: Omit<Edge, 'nodes'>): Vec3 =>
    curvePoint(splines[curve], (stops[0] + stops.at(-1)!) / 2);
  parts.forEach((part, i) => {
    const nodes: Edge['nodes'] = [nodeOf.get(welded[2 * i])!, nodeOf.get(welded[2 * i + 1])!];
    const isCopy = (step: number): boolean =>
      endOf(graph, step) === nodes[1] && distance(middleOf(graph.edges[step >> 1]), middleOf(part)) <= tolerance;
    if (graph.leaving[nodes[0]].some(isCopy)) return;
    nodes.forEach((node, end) => graph.leaving[node].push(2 * graph.edges.length + end));
    graph.edges.push({ curve: part.curve, stops: part.stops, nodes });
  });

  const kept = new Set(graph.edges.map(({ curve }) => curve));
  const dropped = [...splines.keys()].filter((curve) => !kept.has(curve));
  if (dropped.length > 0)
    warnings.push(
      `ignored ${counted(dropped.length, 'curve')} with no length, or lying on another: ${nameCurves(network, dropped)}`,
    );
  return graph;
}

function withTurns(spline: Spline, from: number, to: number): number[] {
  const breaks = [from, ...spline.breaks.filter((t) => t > from + 1e-9 && t < to - 1e-9), to];
  const added = breaks.slice(1).flatMap((end, s) => {
    const tangents = [0.001, 0.25, 0.5, 0.75, 0.999].map((share) =>
      curveTangent(spline, breaks[s] + share * (end - breaks[s])),
    );
    const turn = tangents.slice(1).reduce((total, tangent, k) => total + angle(tangent, tangents[k]), 0);
    return turn > MOST_TURN ? [1 / 3, 2 / 3].map((share) => breaks[s] + share * (end - breaks[s])) : [];
  });
  return [from, ...added, to];
}
