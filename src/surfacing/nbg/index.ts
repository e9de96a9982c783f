import { curveSpline, project, reverseSpline, splineValue, type Spline } from '../../curves/spline.js';
import { counted, PatchloomError, within } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import { areaVector, cross, distance, dot, length, lerp, negate, pointAt, unit, type Vec3 } from '../../math/vec3.js';
import { defaultStructure } from '../../model/loose-patches.js';
import { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { SEAM, TopologyBuilder } from '../../model/topology.js';
import type { Patch } from '../../patches/kind.js';
import { nbgPatch, sideOfRibbon, type NbgForm } from '../../patches/nbg.js';
import { crossField, knotsOf, ribbonOf, withUnitEnds } from './ribbon.js';

export interface NbgOptions {
  /** Curve ends within this distance meet. Default: 1e-5 of the model's size. */
  joinTolerance?: number;
}

/** A curve of the network, in the direction in which a loop runs along it. */
interface Step {
  curve: Network['curves'][number];
  reversed: boolean;
}

const startOf = (spline: Spline): Vec3 => project(spline.spans[0][0]);
const endOf = (spline: Spline): Vec3 => project(spline.spans.at(-1)!.at(-1)!);

/** One NURBS-boundary Gregory patch on a loop of four curves, which may come in any order and direction. */
export function nbgSurface(network: Network, options: NbgOptions, warnings: string[], form: NbgForm = 'E'): Model {
  const { points, curves } = network;
  if (curves.length !== 4) {
    throw new PatchloomError(
      'unsupported',
      `the nbg surface fills a loop of four curves, and the file has ${counted(curves.length, 'curve')}`,
    );
  }
  const size = diagonal(boxOf(curves.flatMap((curve) => curve.points.flatMap((point) => pointAt(points, point)))));
  const loop = findLoop(network, options.joinTolerance ?? 1e-5 * size);
  const rebuild = (moved: Float64Array): Patch[] => [fillLoop(loop, moved, form)];

  const builder = new TopologyBuilder(4);
  for (let side = 0; side < 4; side++) builder.addEvenSide(builder.addEdge(side, (side + 1) % 4, SEAM));
  const structure = {
    ...defaultStructure(1, builder.build()),
    groups: [network.group],
    materialLibraries: network.materialLibraries,
  };
  const lines = Uint32Array.from(
    curves.flatMap((curve) => curve.points.slice(1).flatMap((point, i) => [curve.points[i], point])),
  );
  return new Model(rebuild(points), structure, { points, lines, rebuild }, warnings);
}

function splineOf({ curve, reversed }: Step, points: Float64Array, origin: Vec3): Spline {
  const spline = curveSpline(curve, points, origin);
  return reversed ? reverseSpline(spline) : spline;
}

function findLoop({ points, curves }: Network, tolerance: number): Step[] {
  const origin = pointAt(points, curves[0].points[0]);
  const loop: Step[] = [{ curve: curves[0], reversed: false }];
  for (let side = 1; side <= 4; side++) {
    const last = loop[side - 1];
    const end = endOf(splineOf(last, points, origin));
    const unused = curves.filter((curve) => !loop.some((step) => step.curve === curve));
    const choices =
      side === 4 ? [loop[0]] : unused.flatMap((curve) => [false, true].map((reversed) => ({ curve, reversed })));
    const gaps = choices.map((step) => distance(end, startOf(splineOf(step, points, origin))));
    const gap = Math.min(...gaps);
    if (gap > tolerance) {
      throw new PatchloomError(
        'bad-geometry',
        `line ${last.curve.line}: the curves form no loop; this one ends ${gap.toPrecision(3)} from the nearest that could follow`,
      );
    }
    if (side < 4) loop.push(choices[gaps.indexOf(gap)]);
  }
  return loop;
}

function fillLoop(loop: Step[], points: Float64Array, form: NbgForm): Patch {
  const origin = pointAt(points, loop[0].curve.points[0]);
  const curves = closeCorners(loop.map((step) => withUnitEnds(splineOf(step, points, origin))));
  const knots = curves.map(knotsOf);
  const leaving = knots.map((list) => list[0].tangents[1]);
  const arriving = knots.map((_, i) => knots.at(i - 1)!.at(-1)!.tangents[0]);
  const outline = curves.flatMap((curve) => [0, 0.25, 0.5, 0.75].map((t) => project(splineValue(curve, t))));
  const turns = leaving.map((tangent, i) => cross(unit(arriving[i]), unit(tangent)));
  const place = (side: number): string => `line ${loop[side].curve.line}`;
  turns.forEach((turn, i) => {
    const isReflex = dot(unit(turn), unit(areaVector(outline))) < -0.5;
    if (length(turn) > 1e-6 && !isReflex) return;
    const cause = isReflex ? 'a reflex corner' : 'no corner: their tangents are parallel, or one is zero';
    throw new PatchloomError(
      'bad-geometry',
      `${place(i)}: this curve and the one on ${place((i + 3) % 4)} make ${cause}`,
    );
  });

  const sides = curves.map((curve, i) => {
    const next = (i + 1) % 4;
    const field = within(`${place(i)}: the curve cannot bound a patch`, () =>
      crossField(knots[i], unit(turns[i]), unit(turns[next])),
    );
    return sideOfRibbon(ribbonOf(curve, knots[i], field, negate(arriving[i]), leaving[next]), origin);
  });
  return nbgPatch(sides, form);
}

/** Moves the curves' ends, whose weights are 1, to exactly the same corners. */
function closeCorners(curves: Spline[]): Spline[] {
  const corners = curves.map((curve, i) => [...lerp(startOf(curve), endOf(curves.at(i - 1)!), 0.5), 1]);
  return curves.map(({ breaks, spans }, i) => {
    const moved = spans.map((span) => [...span]);
    moved[0][0] = corners[i];
    moved[spans.length - 1][spans[0].length - 1] = corners[(i + 1) % 4];
    return { breaks, spans: moved };
  });
}
