// A *strand* is the edges that one spline runs along: a polyline, and any that continue it.
import { curvePoint, curveTangent, type Spline } from '../../curves/spline.js';
import { tensionSpans } from '../../curves/tension-spline.js';
import { PatchloomError } from '../../errors.js';
import { angle, DEGREE, distance, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import { nameCurves, type Network } from '../../model/network.js';
import { startOf, type Edge, type Graph } from '../network/graph.js';
import type { Reshaping } from '../network/loops.js';
import { polyline, type DrawnCurve } from '../network/polylines.js';
import { shapesAlong, shapesOf, type Shape } from '../network/shapes.js';
import { chainsOf } from '../ribbons/runs.js';
import type { Tensions } from './tensions.js';

/** Polylines that meet end to end continue each other if they turn less: on their own, and at a junction. */
const [CORNER, JUNCTION] = [40 * DEGREE, 61 * DEGREE];

/** The network with its polylines as the file has them, marked as smoothed. However they turn, each is one spline. */
export function asDrawn(network: Network): Network {
  const curves: DrawnCurve[] = network.curves;
  const drawn = [
    ...curves.filter(({ drawing }) => !drawing),
    ...(curves.find(({ drawing }) => drawing)?.drawing ?? []),
  ];
  const at = (point: number): Vec3 => pointAt(network.points, point);
  return {
    ...network,
    curves: drawn.map((curve) => {
      const points = curve.points.filter((point, i) => i === 0 || distance(at(point), at(curve.points[i - 1])) > 0);
      return curve.degree === 1 && points.length > 1 ? { ...polyline(points, curve.line), isSmoothed: true } : curve;
    }),
  };
}

/** A place on a step that its spline passes through, the file's point there, and those of the interval that follows. */
interface Station {
  t: number;
  point?: number;
  interval?: number[];
}

function stationsOf({ curve, stops }: Edge, { curves }: Network, shape: Spline): Station[] {
  const { points, isSmoothed, degree, weights } = curves[curve];
  if (!isSmoothed) {
    // With its end derivatives given, a cubic comes back as it was. Any other span takes two intervals.
    const isCubic = degree <= 3 && weights.every((weight) => weight === weights[0]);
    const count = shape.spans.length * (isCubic && shape.spans.length === 1 ? 1 : 2);
    return Array.from({ length: count + 1 }, (_, i) => ({ t: i / count }));
  }
  const [from, to] = [stops[0], stops[stops.length - 1]].map((t) => t * (points.length - 1));
  const places = [from];
  for (let knot = Math.floor(from + 1e-6) + 1; knot < to - 1e-6; knot++) places.push(knot);
  return [...places, to].map((place) => {
    const knot = Math.floor(place + 1e-6);
    const point = place - knot < 1e-6 ? points[knot] : undefined;
    return { t: (place - from) / (to - from), point, interval: points.slice(knot, knot + 2) };
  });
}

const reverseStations = (stations: Station[]): Station[] =>
  stations.map(({ t, point }, i) => ({ t: 1 - t, point, interval: stations[i - 1]?.interval })).reverse();

/** For each step, the one that its spline goes on along. */
function continuations(graph: Graph, { curves }: Network, shapes: Shape[], stations: Station[][]): Map<number, number> {
  const next = new Map<number, number>();
  const stopOf = (step: number): number => graph.edges[step >> 1].stops.at(-(step & 1))!;
  const curveOf = (step: number): number => graph.edges[step >> 1].curve;
  const chordOf = (step: number): Vec3 =>
    sub(curvePoint(shapes[step].curve, stations[step][1].t), shapes[step].samples[0]);
  for (const all of graph.leaving) {
    const steps = all.filter((step) => curves[curveOf(step)].isSmoothed);
    const turnOf = (a: number, b: number): number => {
      const apart = Math.abs(stopOf(a) - stopOf(b));
      return curveOf(a) === curveOf(b) && apart % 1 === 0 ? apart - 2 : Math.PI - angle(chordOf(a), chordOf(b));
    };
    const pairs = steps.flatMap((a, i) => steps.slice(0, i).map((b) => ({ a, b, turn: turnOf(a, b) })));
    for (const { a, b, turn } of pairs.sort((x, y) => x.turn - y.turn))
      if (turn < (all.length > 2 ? JUNCTION : CORNER) && !next.has(a ^ 1) && !next.has(b ^ 1))
        next.set(a ^ 1, b).set(b ^ 1, a);
  }
  return next;
}

/** The knot spacing of a strand's intervals. Junctions get whole knots, and the points between them split that evenly. */
function widthsOf(graph: Graph, steps: number[], isClosed: boolean, stations: Station[][]): number[] {
  let stretch = 0;
  const isJunction = (step: number): boolean => graph.leaving[startOf(graph, step)].length > 2;
  const stretches = steps.flatMap((step) =>
    new Array<number>(stations[step].length - 1).fill((stretch += Number(isJunction(step)))),
  );
  const counts = new Array<number>(stretch + 1).fill(0);
  const own = stretches.map((index) => (isClosed && index === stretch ? 0 : index));
  for (const index of own) counts[index]++;
  return own.map((index) => 1 / counts[index]);
}

export const tensionShaper =
  (network: Network, tensions: Tensions): Reshaping['shaper'] =>
  (graph, origin) => {
    const first = shapesOf(graph, network, network.points, origin);
    const stations = graph.edges
      .map((edge, i) => stationsOf(edge, network, first[2 * i].curve))
      .flatMap((own) => [own, reverseStations(own)]);
    const namesAt = graph.leaving.map((steps) => steps.map((step) => stations[step][0].point));
    const strands = chainsOf([...stations.keys()], continuations(graph, network, first, stations))
      // Each is found in both directions.
      .filter(({ items }) => items.reduce((a, b) => Math.min(a, b)) % 2 === 0)
      .map(({ items: steps, isClosed }) => {
        const places = steps.flatMap((step, k) =>
          stations[step]
            .slice(0, isClosed || k + 1 < steps.length ? -1 : undefined)
            .map((station) => ({ step, ...station })),
        );
        const widths = widthsOf(graph, steps, isClosed, stations);
        const pointTensions = places.map(({ step, t, point }) =>
          tensions.atPoint(t % 1 === 0 ? namesAt[startOf(graph, step ^ t)] : [point]),
        );
        const intervalTensions = widths.map((_, i) => {
          const { step, interval = [] } = places[i];
          const [own, least] = [
            tensions.onInterval(...interval),
            Math.min(pointTensions[i], pointTensions[(i + 1) % places.length]),
          ];
          if (own * least > 1) return own;
          const where = interval.length > 0 ? `, between vertices ${interval[0] + 1} and ${interval[1] + 1}` : '';
          throw new PatchloomError(
            'bad-option',
            `curve ${nameCurves(network, [graph.edges[step >> 1].curve])}${where}: the interval tension ${own} times the point tension ${least} must exceed 1`,
          );
        });
        return { steps, places, widths, pointTensions, intervalTensions };
      });

    return (xyz, from) => {
      const [given, shapes] = [shapesOf(graph, network, xyz, from), [] as Shape[]];
      for (const { steps, places, ...strand } of strands) {
        const points = places.map(({ step, t }) => curvePoint(given[step].curve, t));
        const { curve } = given[steps[0]];
        const isPolyline = network.curves[graph.edges[steps[0] >> 1].curve].isSmoothed;
        const spans = tensionSpans({
          ...strand,
          points,
          ends: isPolyline ? undefined : [curveTangent(curve, 0), curveTangent(curve, 1)],
        });
        let done = 0;
        for (const step of steps) {
          const count = stations[step].length - 1;
          const own = { breaks: stations[step].map((_, i) => i / count), spans: spans.slice(done, (done += count)) };
          [shapes[step], shapes[step ^ 1]] = shapesAlong(own);
        }
      }
      return shapes;
    };
  };
