// A patch needs exact corners, so curves that only pass close to each other are bent until they meet.
import {
  curvePoint,
  homogeneous,
  isPolynomial,
  polylineLength,
  project,
  restrictPolynomial,
  type Spline,
} from '../../curves/spline.js';
import { counted } from '../../errors.js';
import { addPolynomials, elevate, timesPolynomial } from '../../math/bernstein.js';
import { add, length, lerp, sub, type Vec3 } from '../../math/vec3.js';
import { nameCurves, type Network } from '../../model/network.js';
import type { Graph } from '../network/graph.js';
import type { Reshaping } from '../network/loops.js';
import { shapesOf } from '../network/shapes.js';

/** Shares of the size: a miss that is more than rounding, and one that is worth a warning. */
const [MISS, NOTABLE] = [1e-9, 1e-5];

/** Spreads the moves of its ends over a curve. Its first two derivatives at each end stay, so it stays G2 there. */
function withEndsEased({ breaks, spans }: Spline, [start, end]: Vec3[]): Spline {
  const move = [start, start, start, end, end, end].map((vector) => [...vector, 0]);
  const isRational = !isPolynomial({ breaks, spans });
  return {
    breaks,
    spans: spans.map((span, i) => {
      const weights = isRational ? span.map((value) => value[3]) : [1];
      return addPolynomials(span, timesPolynomial(restrictPolynomial(move, breaks[i], breaks[i + 1]), weights));
    }),
  };
}

/** Moves each end with its handle, which keeps the tangents and costs no higher degree than 3. */
function withHandlesMoved({ breaks, spans }: Spline, moves: Vec3[]): Spline {
  const cubics = spans.map((span) => [...elevate(span, 3)]);
  moves.forEach((move, end) => {
    const span = cubics.at(-end)!;
    for (const at of end ? [span.length - 2, span.length - 1] : [0, 1])
      span[at] = homogeneous(add(project(span[at]), move), span[at][3]);
  });
  return { breaks, spans: cubics };
}

/** A node of only two edges moves with the nearer of their far ends, or a short edge would have to bend sharply. */
function meetingPoints({ edges, leaving }: Graph, parts: Spline[], nodes: Vec3[]): Vec3[] {
  return leaving.map((steps, node) => {
    if (steps.length !== 2) return nodes[node];
    const [a, b] = steps.map((step) => {
      const [part, far] = [parts[step >> 1], 1 - (step & 1)];
      const length = polylineLength([0, 0.5, 1].map((t) => curvePoint(part, t)));
      return { move: sub(nodes[edges[step >> 1].nodes[far]], curvePoint(part, far)), ease: length ** 3 };
    });
    return add(nodes[node], lerp(a.move, b.move, a.ease / (a.ease + b.ease) || 0));
  });
}

export const bendToMeet =
  (network: Network, warnings: string[]): Reshaping['shaper'] =>
  (graph, origin, size) => {
    // Each edge's first miss decides how it bends, since a patch keeps its degrees when points move.
    const misses: number[] = [];
    const bend = (parts: Spline[], means: Vec3[]): [Spline[], Vec3[]] => {
      const nodes = meetingPoints(graph, parts, means);
      const bent = parts.map((part, edge) => {
        const moves = graph.edges[edge].nodes.map((node, t) => sub(nodes[node], curvePoint(part, t)));
        misses[edge] ??= Math.max(...moves.map(length));
        return (misses[edge] > MISS * size ? withEndsEased : withHandlesMoved)(part, moves);
      });
      return [bent, nodes];
    };
    shapesOf(graph, network, network.points, origin, bend);
    const moved = new Set(graph.edges.filter((_, edge) => misses[edge] > NOTABLE * size).map(({ curve }) => curve));
    const most = misses.reduce((a, b) => Math.max(a, b), 0).toPrecision(2);
    if (moved.size > 0)
      warnings.push(
        `moved ${counted(moved.size, 'curve')} by up to ${most} to meet others: ${nameCurves(network, moved)}`,
      );
    return (points, from) => shapesOf(graph, network, points, from, bend);
  };
