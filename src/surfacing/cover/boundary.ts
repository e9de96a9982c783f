import { curvePoint, type Spline } from '../../curves/spline.js';
import type { Track } from '../../curves/track.js';
import { add, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import { startOf, type Graph } from '../network/graph.js';
import type { Shape } from '../network/shapes.js';

const trackOf = ({ breaks, spans }: Spline, [x, y, z]: Vec3): Track =>
  spans.map((span, s) => ({
    from: breaks[s],
    to: breaks[s + 1],
    net: Float64Array.from(span.flatMap(([wx, wy, wz, w]) => [wx + w * x, wy + w * y, wz + w * z, w])),
  }));

/** The nodes and edges that some loops use, numbered afresh as a Brep's, and the loops in those numbers. */
export function boundaryOf(
  loops: number[][],
  graph: Graph,
  shapes: Shape[],
  origin: Vec3,
): { vertices: Vec3[]; edges: BrepEdge[]; faceLoops: number[][] } {
  const vertices: Vec3[] = [];
  const vertexOfNode = new Map<number, number>();
  const vertexAt = (step: number): number => {
    const node = startOf(graph, step);
    if (!vertexOfNode.has(node))
      vertexOfNode.set(node, vertices.push(add(origin, curvePoint(shapes[step].curve, 0))) - 1);
    return vertexOfNode.get(node)!;
  };
  const used = [...new Set(loops.flat().map((step) => step >> 1))];
  const numberOf = new Map(used.map((edge, i) => [edge, i]));
  const edges = used.map((edge) => ({
    start: vertexAt(2 * edge),
    end: vertexAt(2 * edge + 1),
    curve: trackOf(shapes[2 * edge].curve, origin),
  }));
  const faceLoops = loops.map((loop) => loop.map((step) => 2 * numberOf.get(step >> 1)! + (step & 1)));
  return { vertices, edges, faceLoops };
}
