// A patch needs exact corners, so curves that only pass close to each other are bent until they meet.
import { curvePoint, homogeneous, project, restrictPolynomial, type Spline } from '../../curves/spline.js';
import { counted } from '../../errors.js';
import { addPolynomials, elevate } from '../../math/bernstein.js';
import { add, length, sub, type Vec3 } from '../../math/vec3.js';
import { nameCurves, type Network } from '../../model/network.js';
import { shapesOf } from '../network/graph.js';
import type { Reshaping } from '../network/loops.js';
import { timesPolynomial } from '../ribbons/sides.js';

/** Shares of the size: a miss that is more than rounding, and one that is worth a warning. */
const [MISS, NOTABLE] = [1e-9, 1e-5];

const movesOf = (part: Spline, ends: Vec3[]): Vec3[] => ends.map((end, t) => sub(end, curvePoint(part, t)));

/** Spreads the moves of its ends over a curve. Its first two derivatives at each end stay, so it stays G2 there. */
function eased({ breaks, spans }: Spline, [start, end]: Vec3[]): Spline {
  const move = [start, start, start, end, end, end].map((vector) => [...vector, 0]);
  const isPolynomial = spans.every((span) => span.every((value) => Math.abs(value[3] - 1) < 1e-14));
  return {
    breaks,
    spans: spans.map((span, i) => {
      const weights = isPolynomial ? [1] : span.map((value) => value[3]);
      return addPolynomials(span, timesPolynomial(restrictPolynomial(move, breaks[i], breaks[i + 1]), weights));
    }),
  };
}

/** Moves each end with its handle, which keeps the tangents and costs no higher degree than 3. */
function nudged({ breaks, spans }: Spline, moves: Vec3[]): Spline {
  const cubics = spans.map((span) => [...elevate(span, 3)]);
  moves.forEach((move, end) => {
    const span = cubics.at(-end)!;
    for (const at of end ? [span.length - 2, span.length - 1] : [0, 1])
      span[at] = homogeneous(add(project(span[at]), move), span[at][3]);
  });
  return { breaks, spans: cubics };
}

export const bendToMeet =
  (network: Network, warnings: string[]): Reshaping['shaper'] =>
  (graph, origin, size) => {
    const misses: number[] = [];
    shapesOf(graph, network, network.points, origin, (part, edge, ends) => {
      misses[edge] = Math.max(...movesOf(part, ends).map(length));
      return part;
    });
    const moved = new Set(graph.edges.filter((_, edge) => misses[edge] > NOTABLE * size).map(({ curve }) => curve));
    const most = misses.reduce((a, b) => Math.max(a, b), 0).toPrecision(2);
    if (moved.size > 0)
      warnings.push(
        `moved ${counted(moved.size, 'curve')} by up to ${most} to meet others: ${nameCurves(network, moved)}`,
      );
    // The choice is made once, since a patch keeps its degrees when points move.
    return (points, from) =>
      shapesOf(graph, network, points, from, (part, edge, ends) =>
        (misses[edge] > MISS * size ? eased : nudged)(part, movesOf(part, ends)),
      );
  };
