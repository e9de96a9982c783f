// What every surface on a network begins with: the curves joined, and the loops to fill.
import { curvePoint, stepsOf, type Spline } from '../../curves/spline.js';
import { counted, PatchloomError } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import { distance, pointAt, ZERO, type Vec3 } from '../../math/vec3.js';
import type { Source } from '../../model/model.js';
import { controlLines, splineOfCurve, type FaceChoice, type Network } from '../../model/network.js';
import { loopCentre, openLoops, resolveChoices } from './choices.js';
import { keyOf, withoutBridges } from './cycles.js';
import { findFaces } from './faces.js';
import { fansOf } from './fans.js';
import { graphOf, type Graph } from './graph.js';
import { orientLoops } from './orient.js';
import { shapesOf, type Shape } from './shapes.js';

export interface LoopOptions {
  /** Curves meet where they come within this distance. Default: 1e-5 of the model's size. */
  joinTolerance?: number;
  /** Faces to add or remove, and their corners, centres and kinds. */
  faces?: readonly FaceChoice[];
  /** Whether to look for faces besides those listed. Default: true. */
  findFaces?: boolean;
  /** Whether an OBJ's polylines become G2 splines between their corners. Default: true. */
  smoothPolylines?: boolean;
}

export interface NetworkLoops {
  /** It has no bridges. */
  graph: Graph;
  /** The faces, turned to agree with each other. */
  loops: number[][];
  size: number;
  /** The network's first point, and the steps' geometry relative to it. */
  origin: Vec3;
  shapes: Shape[];
  /** The same two for other points. */
  shapesAt(moved: Float64Array): { origin: Vec3; shapes: Shape[] };
  choiceFor(loop: number[]): FaceChoice;
  source: Omit<Source, 'rebuild'>;
}

/** For a method that moves or replaces the curves. */
export interface Reshaping {
  /** The default join tolerance, as a share of the size. */
  reach?: number;
  /** Called once with the whole graph, bridges too. Its result takes the place of `shapesOf`. */
  shaper?(graph: Graph, origin: Vec3, size: number): (points: Float64Array, origin: Vec3) => Shape[];
}

const REACH = 1e-5;

export function loopsOf(
  network: Network,
  options: LoopOptions,
  warnings: string[],
  { reach = REACH, shaper }: Reshaping = {},
): NetworkLoops {
  const { points, curves } = network;
  const origin = pointAt(points, curves[0].points[0]);
  const size = diagonal(boxOf(curves.flatMap((curve) => curve.points.flatMap((point) => pointAt(points, point)))));
  if (!(size > 0)) throw new PatchloomError('bad-geometry', 'the curves have no extent: all their points coincide');
  const tolerance = options.joinTolerance ?? reach * size;
  const whole = graphOf(network, origin, tolerance, warnings, shaper ? Math.min(tolerance, REACH * size) : tolerance);
  const shape = shaper?.(whole, origin, size) ?? ((xyz, from) => shapesOf(whole, network, xyz, from));
  const [graph, shapes] = [withoutBridges(whole), shape(points, origin)];

  const choices = resolveChoices(options.faces ?? [], network, graph);
  const named = new Map(choices.flatMap((choice) => (choice.loop ? [[keyOf(choice.loop), choice] as const] : [])));
  const forAll = Object.assign({}, ...choices.filter(({ loop, near }) => !loop && !near));
  const choiceFor = (loop: number[]): FaceChoice => ({ ...forAll, ...named.get(keyOf(loop)) });
  const given = [...named.values()].map(({ loop }) => loop!);
  const isBarred = (loop: number[]): boolean => Boolean(choiceFor(loop).remove);
  const found =
    options.findFaces === false
      ? given.filter((loop) => !isBarred(loop))
      : findFaces(graph, shapes, fansOf(graph, shapes), given, isBarred);
  const oriented = orientLoops(found, shapes);
  const candidates = [...oriented, ...openLoops(graph, oriented)];
  const centres = candidates.map((loop) => loopCentre(loop, shapes, origin));
  for (const choice of choices.filter(({ near }) => near && found.length > 0)) {
    const distances = centres.map((centre) => distance(centre, pointAt(choice.near!, 0)));
    const key = keyOf(candidates[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))]);
    named.set(key, { ...named.get(key), remove: false, ...choice });
  }
  const isFilled = candidates.map((loop, i) => (i < oriented.length || named.has(keyOf(loop))) && !isBarred(loop));
  const loops = candidates.filter((_, i) => isFilled[i]);
  if (loops.length === 0)
    throw new PatchloomError(
      'bad-geometry',
      `found no loop to fill among ${counted(curves.length, 'curve')}; if their ends should meet, raise the join tolerance`,
    );

  const shapesAt: NetworkLoops['shapesAt'] = (moved) => {
    const first = pointAt(moved, curves[0].points[0]);
    return { origin: first, shapes: shape(moved, first) };
  };
  const faces: Source['faces'] = (moved) => {
    const own = shape(moved, origin);
    return candidates.map((loop, i) => ({
      near: centres[i],
      at: loopCentre(loop, own, origin),
      isFilled: isFilled[i],
    }));
  };
  const lines = controlLines(network);
  const drawn = (moved: Float64Array): Spline[] =>
    shaper
      ? shape(moved, ZERO).flatMap(({ curve }, step) => (step & 1 ? [] : [curve]))
      : curves.map((curve) => splineOfCurve(curve, moved, ZERO));
  const outlines = (moved: Float64Array): Vec3[][] =>
    drawn(moved).map((spline) => stepsOf(spline, 16).map((t) => curvePoint(spline, t)));
  return { graph, loops, size, origin, shapes, shapesAt, choiceFor, source: { points, lines, outlines, faces } };
}
