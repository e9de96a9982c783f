import { PatchloomError, within } from '../../errors.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import type { Patch } from '../../patches/kind.js';
import { MOST_SIDES } from '../../patches/ribbon.js';
import type { Steps } from '../../steps.js';
import { modelOf, tameFaces } from '../network/assemble.js';
import { loopNormal } from '../network/corners.js';
import { applyLayout, hasCentre, layOutNbg, type Layout } from '../network/layout.js';
import { loopsOf, type LoopOptions, type Reshaping } from '../network/loops.js';
import { sectorJacobian } from '../network/quality.js';
import type { Region } from '../network/region.js';
import { curveReporter, faceReporter, nameLoop, reportLoops } from '../network/report.js';
import type { Shape } from '../network/shapes.js';
import { fillRibbons, spansFor, type Strip } from './face.js';
import { findArms, framesOf, nbgPiece, runCurves, type FieldMaker } from './plan.js';
import { isConvex, isSmoothRun, runCorners, runsOf } from './runs.js';
import { bendMisfit, bendOf, crossOf, isLeaning } from './sides.js';
import type { Timing } from './timing.js';

/** What sets the surfaces that are made of ribbons apart. */
interface RibbonMethod extends Reshaping {
  fields: FieldMaker;
  isLifted: boolean;
  /** Whether the curves' own parameters mean nothing, so that more even ones may take their place. */
  isEven: boolean;
  isG2?: boolean;
}

/** Why a face gets NBG patches instead, to follow "faces". */
const CAUSES = {
  few: 'with fewer than 3 sides',
  many: `with more than ${MOST_SIDES} sides`,
  blunt: 'with a straight or concave corner',
  folded: 'on which ribbons would fold',
};

/** Fills each face of a network with one n-sided patch, in n sectors. Faces that it cannot fill get NBG patches. */
export function* ribbonSurface(
  network: Network,
  method: RibbonMethod,
  options: LoopOptions,
  warnings: string[],
): Steps<Model> {
  const found = loopsOf(network, options, warnings, method);
  const { graph, loops, shapes, origin, choiceFor } = found;
  const choices = loops.map(choiceFor);
  if (choices.some(({ corners, surface }) => corners || surface === 'gregory'))
    throw new PatchloomError(
      'bad-option',
      'only the nbg and gregory surfaces take corners or Gregory patches for a face',
    );
  const runs = runsOf(graph, loops, shapes);
  const corners = runCorners(runs, graph, shapes);
  const isSmooth = runs.steps.map((_, run) => isSmoothRun(runs, corners, run));
  const causes = corners.map((own): keyof typeof CAUSES | 'chosen' | undefined => {
    if (own.length < 3) return 'few';
    return own.length > MOST_SIDES ? 'many' : own.every(isConvex) ? undefined : 'blunt';
  });
  choices.forEach(({ surface }, face) => surface && (causes[face] = 'chosen'));
  const arms = findArms(
    runs,
    isSmooth,
    causes.map((cause) => !cause),
  );
  const isRibbon = (run: number): boolean => Boolean(runs.users[run]) && !causes[runs.users[run]![0]];

  const [leans, styles]: [boolean[], ReturnType<typeof spansFor>[]] = [[], []];
  const fillerFor = (own: Shape[], from: Vec3, timings: (Timing | undefined)[]) => {
    const curves = runCurves(runs, own, timings, method.isEven);
    const frameOf = framesOf({ graph, runs, curves, arms }, isSmooth, method.fields);
    const ownCorners = own === shapes ? corners : runCorners(runs, graph, own);
    const stripOf = (run: number): Strip => {
      const frame = frameOf(run);
      return [frame.curve, crossOf(frame, (leans[run] ??= isLeaning(frame))), method.isG2 ? bendOf(frame) : undefined];
    };
    const ribbons = (face: number): Patch[] => {
      const { spans } = (styles[face] ??= spansFor(runs.faces[face].map((run) => curves[run])));
      const centre = choices[face].centre as number | Vec3 | undefined;
      return fillRibbons(runs.faces[face].map(stripOf), from, { isLifted: method.isLifted, centre, spans });
    };
    const region = (face: number): Region =>
      runs.faces[face].map((run) =>
        nbgPiece(
          runs,
          ownCorners,
          run,
          curves[run],
          isSmooth[run] && isRibbon(run ^ 1) ? frameOf(run).field : undefined,
        ),
      );
    const nbg = (face: number, layout: Layout): Patch[] =>
      applyLayout(layout, region(face), from, { form: 'E' }, choices[face].centre as number | Vec3 | undefined);
    return { frameOf, ribbons, region, nbg };
  };

  const timings: Timing[] = [];
  const filler = fillerFor(shapes, origin, timings);
  const [filled, layouts]: [Patch[][], Layout[]] = [[], []];
  for (const [face, loop] of loops.entries()) {
    if (face % 16 === 0) yield { done: face / loops.length, step: 'filling faces' };
    if (causes[face]) continue;
    filled[face] = filler.ribbons(face);
    const normal = loopNormal(loop, shapes);
    if (filled[face].some((patch) => sectorJacobian(patch, normal) <= 0)) causes[face] = 'folded';
  }
  for (const [face, loop] of loops.entries()) {
    if (!causes[face]) continue;
    yield { done: face / loops.length, step: 'filling the other faces' };
    layouts[face] = within(
      () => `the face ${nameLoop(graph, loop)}`,
      () => layOutNbg(filler.region(face)),
    );
    filled[face] = filler.nbg(face, layouts[face]);
  }
  yield { done: 1, step: 'filling faces' };

  const runOf = new Map(runs.steps.flatMap((steps, run) => steps.map((step) => [step, run])));
  const isSmoothEdge = (edge: number): boolean => isSmooth[runOf.get(2 * edge) ?? -1];
  reportLoops(network, graph, loops, isSmoothEdge, warnings);
  const say = faceReporter(graph, loops, warnings);
  for (const [cause, words] of Object.entries(CAUSES))
    say(
      (face) => causes[face] === cause,
      (count) => `gave NBG patches to ${count} ${words}`,
    );
  say(
    (face) => choices[face].centre !== undefined && face in layouts && !hasCentre(layouts[face]),
    (count) => `could not move the centre of ${count}; that takes ribbons, one NBG patch or one star of patches`,
  );
  const isG1Only = (run: number): boolean => !isRibbon(run) || bendMisfit(filler.frameOf(run)) > 1e-4;
  if (method.isG2)
    curveReporter(
      network,
      graph,
      warnings,
    )(
      (edge) => isSmoothEdge(edge) && [0, 1].some((way) => isG1Only(runOf.get(2 * edge + way)!)),
      (count) => `the surface is only G1 along ${count}, beside an NBG patch or where a crossing curve is not G2`,
    );
  const isKept = tameFaces(found, filled, (face) => layouts[face]?.jacobian <= 0, warnings);

  // An NBG patch has its curves' knots, which must stay as they are when points move.
  const fixed = timings.map((timing, pair) =>
    [0, 1].some((way) => causes[runs.users[2 * pair + way]?.[0] ?? -1]) ? timing : undefined,
  );
  const kept = [...loops.keys()].filter((face) => isKept[face]);
  const rebuild = (moved: Float64Array): Patch[] => {
    const at = found.shapesAt(moved);
    const { ribbons, nbg } = fillerFor(at.shapes, at.origin, [...fixed]);
    return kept.flatMap((face) => (causes[face] ? nbg(face, layouts[face]) : ribbons(face)));
  };
  const shares = kept.flatMap((face) => filled[face].map(() => (causes[face] ? 1 : styles[face].share)));
  const patches = kept.flatMap((face) => filled[face]);
  return modelOf(network, patches, { ...found.source, rebuild }, found.size, warnings, shares);
}
