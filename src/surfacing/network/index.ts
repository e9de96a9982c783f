import { curvePoint } from '../../curves/spline.js';
import { PatchloomError, within } from '../../errors.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { splineOfCurve, type Network } from '../../model/network.js';
import type { Patch } from '../../patches/kind.js';
import type { NbgForm } from '../../patches/nbg.js';
import type { Steps } from '../../steps.js';
import { modelOf, tameFaces } from './assemble.js';
import { isCubic } from './fill-gregory.js';
import { applyLayout, chooseQuad, hasCentre, layOutGregory, layOutNbg, type Layout } from './layout.js';
import { loopsOf, type LoopOptions } from './loops.js';
import { vertexAt, type Region } from './region.js';
import { findStems, joinStems, regionsOf } from './regions.js';
import { faceReporter, nameLoop, reportNetwork } from './report.js';

export interface NetworkOptions extends LoopOptions {
  /** Form H of the NBG patch is that of Konno and Chiyokura (1996). Default: E, which has no poles and keeps cylinders. */
  form?: NbgForm;
  /** Without wedges an NBG patch may be creased where the curves of a side meet, but can be made rational. Default: true. */
  wedges?: boolean;
}

/** Fills the faces of a network of curves with patches that follow the curves exactly, and join G1 where they can. */
export function* networkSurface(
  network: Network,
  surface: 'nbg' | 'gregory',
  options: NetworkOptions,
  warnings: string[],
): Steps<Model> {
  const { points, curves } = network;
  const { graph, loops, size, origin, shapes, shapesAt, choiceFor, source } = loopsOf(network, options, warnings);
  const plain = regionsOf(loops, graph, shapes);
  reportNetwork(network, graph, loops, plain, warnings);
  const wantsGregory = loops.map((loop) => (choiceFor(loop).surface ?? surface) === 'gregory');
  const isGregory = (face: number): boolean => wantsGregory[face] && plain[face].every(isCubic);
  const stems = findStems(loops, plain, isGregory);
  const layouts: Layout[] = [];
  for (const [face, region] of joinStems(plain, loops, stems).entries()) {
    if (face % 16 === 0) yield { done: face / loops.length, step: 'filling faces' };
    const cornerPoints = choiceFor(loops[face]).corners?.map((curve) =>
      curvePoint(splineOfCurve(curves[curve], points, origin), 0),
    );
    const layOut = (): Layout =>
      cornerPoints
        ? chosenLayout(region, cornerPoints, 1e-3 * size)
        : isGregory(face)
          ? layOutGregory(region)
          : layOutNbg(region);
    layouts.push(within(() => `the face ${nameLoop(graph, loops[face])}`, layOut));
  }
  yield { done: 1, step: 'filling faces' };

  const say = faceReporter(graph, loops, warnings);
  const centreOf = (face: number): number | Vec3 | undefined =>
    choiceFor(loops[face]).centre as number | Vec3 | undefined;
  say(
    (face) => wantsGregory[face] && !isGregory(face),
    (count) => `gave NBG patches to ${count} whose curves are not single cubics`,
  );
  say(
    (face) => centreOf(face) !== undefined && !hasCentre(layouts[face]),
    (count) => `could not move the centre of ${count}; that takes one NBG patch or one star of patches`,
  );

  const fillFaces = (moved: Float64Array): Patch[][] => {
    const { origin: first, shapes: own } = shapesAt(moved);
    const regions = joinStems(regionsOf(loops, graph, own), loops, stems);
    const style = { form: options.form ?? 'E', wedges: options.wedges };
    return regions.map((region, face) => applyLayout(layouts[face], region, first, style, centreOf(face)));
  };
  const filled = fillFaces(points);
  const isKept = tameFaces({ graph, loops, shapes }, filled, (face) => layouts[face].jacobian <= 0, warnings);
  const kept = (faces: Patch[][]): Patch[] => faces.filter((_, face) => isKept[face]).flat();
  return modelOf(network, kept(filled), { ...source, rebuild: (moved) => kept(fillFaces(moved)) }, size, warnings);
}

function chosenLayout(region: Region, positions: Vec3[], tolerance: number): Layout {
  const vertices = region.map((_, i) => vertexAt(region, i));
  const corners = positions.map((position) =>
    vertices.findIndex((vertex) => distance(vertex.position, position) < tolerance),
  );
  if (corners.includes(-1) || new Set(corners).size < 4)
    throw new PatchloomError('bad-option', 'the corners must be four different vertices of it');
  if (corners.some((corner) => !vertices[corner].isFlat || vertices[corner].turn < 1e-3))
    throw new PatchloomError('bad-option', 'a corner must be a convex vertex');
  return chooseQuad(region, [corners.sort((a, b) => a - b)]);
}
