import {
  curvePoint,
  homogeneous,
  outlineOf,
  polylineLength,
  project,
  recutSpline,
  reverseSpline,
  type Spline,
} from '../../curves/spline.js';
import { distance, lerp, mean, pointAt, type Vec3 } from '../../math/vec3.js';
import { splineOfCurve, type Network } from '../../model/network.js';
import type { Graph } from './graph.js';
import { withUnitEnds } from './ribbon.js';

/** The geometry of a graph's steps, for some positions of the network's points. */
export interface Shape {
  curve: Spline;
  samples: Vec3[];
  length: number;
}

/** Each step's curve relative to `origin`, with end weights 1, and ends that are exactly at their nodes. */
export function shapesOf(
  graph: Graph,
  { curves }: Network,
  points: Float64Array,
  origin: Vec3,
  bend?: (parts: Spline[], nodes: Vec3[]) => [parts: Spline[], nodes: Vec3[]],
): Shape[] {
  const splines = curves.map((curve) => splineOfCurve(curve, points, origin));
  const cut = graph.edges.map(({ curve, stops }) => withUnitEnds(recutSpline(splines[curve], stops)));
  const means = graph.leaving.map((steps) => mean(steps.map((step) => curvePoint(cut[step >> 1], step & 1))));
  const [parts, nodes] = bend?.(cut, means) ?? [cut, means];
  return parts.flatMap((part, edge) => {
    const [start, end] = graph.edges[edge].nodes.map((node) => nodes[node]);
    const curve = reverseSpline(withStart(reverseSpline(withStart(part, start)), end));
    return shapesAlong({ ...curve, breaks: part.breaks });
  });
}

/** The shapes of an edge's two steps. */
export function shapesAlong(curve: Spline): Shape[] {
  const samples = outlineOf(curve);
  const length = polylineLength(samples);
  return [
    { curve, samples, length },
    { curve: reverseSpline(curve), samples: samples.toReversed(), length },
  ];
}

/** A handle of no length gives no tangent plane, so it is drawn out a little towards the next point. */
function withStart({ breaks, spans }: Spline, start: Vec3): Spline {
  const span = spans[0].with(0, homogeneous(start, 1));
  const ahead = spans[0].map(project).find((point) => distance(point, pointAt(spans[0][0], 0)) > 0);
  if (ahead && distance(project(spans[0][1]), pointAt(spans[0][0], 0)) === 0)
    span[1] = homogeneous(lerp(start, ahead, 1e-3), span[1][3]);
  return { breaks, spans: spans.with(0, span) };
}
