import { checkPositive, checkRange, checkWhole, PatchloomError } from '../../errors.js';
import { bucket } from '../../math/buckets.js';
import { clamp, DEGREE } from '../../math/vec3.js';
import { gridLines, modelOfPatches } from '../../model/loose-patches.js';
import { checkModel, Model } from '../../model/model.js';
import { markSmoothSeams } from '../../model/seams.js';
import { CREASE, UseIndex } from '../../model/topology.js';
import { bezier } from '../../patches/bezier.js';
import type { Patch, Spans } from '../../patches/kind.js';
import { nurbs, nurbsSurface } from '../../patches/nurbs.js';
import type { Steps } from '../../steps.js';
import { exactSurface } from '../brep/patch-nurbs.js';
import { changeOf, restOf } from './check.js';
import { LEVER, type Setting } from './corner.js';
import { findSeams } from './find.js';
import type { HealedModel, HealedSeam, HealOptions } from './index.js';
import { mend, type Plan } from './mend.js';
import { sideId, type Seam } from './seam.js';
import { verticesOf, type Vertex } from './vertices.js';

/** By default a gap is at most this share of the model's size, and this share of the width of the patches beside it. */
const [SIZE_SHARE, WIDTH_SHARE] = [0.03, 0.1];
const CREASE_ANGLE = 15;
/** A kink below this, in degrees, is none. */
const NO_KINK = 5e-7;
const SIDE_NAMES = ['v=0', 'u=1', 'v=1', 'u=0'] as const;

export function* healSteps(model: Model, options: HealOptions): Steps<HealedModel> {
  checkModel(model);
  checkOptions(model, options);
  const patches = Array.from({ length: model.patchCount }, (_, i) => model.spans(i));
  const { min, max } = model.bounds;
  const rounding = 2e-12 * model.size + 2e-14 * Math.max(...[...min, ...max].map(Math.abs));
  const reach = {
    distance: options.maxGap ?? SIZE_SHARE * model.size,
    share: options.maxGap ? 0.3 : WIDTH_SHARE,
    rounding,
  };
  const found = yield* findSeams(patches, reach);
  const isCrease = creaseTest(model, options);
  for (const seam of [...found.seams, ...found.crowded]) seam.isSmooth = !isCrease(seam);

  const noKink = ({ width }: Seam): number => Math.max(NO_KINK, (50 * rounding) / width / DEGREE);
  const isFaulty = (seam: Seam): boolean => seam.gap > rounding || (seam.isSmooth && seam.kink > noKink(seam));
  const strip =
    options.strip ??
    clamp(
      found.seams.reduce((most, { gap, width }) => Math.max(most, (25 * gap) / width), 0),
      0.25,
      0.5,
    );
  const setting: Setting = {
    patches,
    strip,
    budgetOf: ({ gap, kink, width, isSmooth }) =>
      Math.max(gap, isSmooth ? kink * DEGREE * LEVER * strip * width : 0, 1e-7 * model.size),
  };

  /** Why a seam was given up, wholly or as to its kink. */
  const reasons = new Map<Seam, string>();
  for (const seam of found.wide) reasons.set(seam, 'the gap is wide for patches of this size');
  for (const seam of found.crowded) if (seam.gap > rounding) reasons.set(seam, 'a third patch is nearer');
  const open = new Set(found.seams);
  const isEditable = (patch: number): boolean =>
    !model.structure.parts && [nurbs, bezier].includes(model.patch(patch).kind);

  for (;;) {
    const plan = planFor([...open], found.poles, isFaulty, rounding);
    const locked = [...plan.moving].filter(({ sectors }) => sectors.some(({ stretch }) => !isEditable(stretch.patch)));
    if (locked.length > 0) {
      for (const { rays, poles } of locked) {
        const seams = rays.flatMap(({ seam }) => seam ?? []);
        const faulty = seams.filter(isFaulty);
        for (const seam of faulty) reasons.set(seam, 'it touches a patch that is not a whole Bézier or NURBS surface');
        for (const seam of faulty.length > 0 ? faulty : seams) open.delete(seam);
        for (const id of poles) found.poles.delete(id);
      }
      continue;
    }
    const attempt = yield* mend(plan, (patch) => exactSurface(model, patch)!, setting);
    const outcome = 'faults' in attempt ? attempt : yield* judge(plan, attempt.patches, patches, rounding, noKink);
    if ('faults' in outcome) {
      // A seam first gives up its smoothness, and then its place.
      const smooth = [...outcome.faults.keys()].filter(({ isSmooth }) => isSmooth);
      for (const seam of smooth.length > 0 ? smooth : outcome.faults.keys()) {
        reasons.set(seam, outcome.faults.get(seam)!);
        if (seam.isSmooth) seam.isSmooth = false;
        else open.delete(seam);
      }
      continue;
    }
    const seams = [...found.seams, ...found.wide, ...found.crowded].map((seam): HealedSeam => {
      const { gap, kink, position, stretches } = seam;
      const [rest, reason] = [outcome.rests.get(seam), reasons.get(seam)];
      return {
        patches: [stretches[0].patch, stretches[1].patch],
        sides: [SIDE_NAMES[stretches[0].side], SIDE_NAMES[stretches[1].side]],
        position,
        state: reason ? 'failed' : isFaulty(seam) ? 'healed' : 'sound',
        isCrease: isCrease(seam),
        before: { gap, kink },
        after: rest ?? { gap, kink },
        ...(reason && { reason }),
      };
    });
    seams.sort((a, b) => a.patches[0] - b.patches[0] || a.patches[1] - b.patches[1]);
    const warnings = seams.filter(({ reason }) => reason).map((seam) => warningFor(seam, rounding));
    const healed = outcome.patches.size > 0 ? sewn(model, outcome.patches, warnings) : model;
    return { model: healed, seams, movement: outcome.movement, strip, maxGap: reach.distance, warnings };
  }
}

function checkOptions(model: Model, { maxGap, strip, creaseAngle, creases = [] }: HealOptions): void {
  if (maxGap !== undefined) checkPositive('maxGap', maxGap);
  if (strip !== undefined) checkRange('strip', strip, 0.02, 0.5);
  if (creaseAngle !== undefined) checkRange('creaseAngle', creaseAngle, 0, 180);
  if (!Array.isArray(creases) || creases.some((pair) => pair?.length !== 2))
    throw new PatchloomError('bad-option', 'creases must be a list of pairs of patches');
  for (const patch of creases.flat()) checkWhole('a patch in creases', patch, 0, model.patchCount - 1);
}

/** A crease is steep, or listed, or already marked as one in the model. */
function creaseTest(model: Model, { creaseAngle = CREASE_ANGLE, creases = [] }: HealOptions): (seam: Seam) => boolean {
  const { topology } = model.structure;
  const uses = new UseIndex(topology);
  const key = (pair: readonly number[]): string => pair.toSorted((a, b) => a - b).join();
  const listed = new Set(creases.map(key));
  const marked = new Set<string>();
  topology.edgeKind.forEach((kind, edge) => {
    if (kind === CREASE) marked.add(key(Array.from(bucket(uses.ofEdge, edge), (use) => uses.side[use])));
  });
  return ({ kink, stretches }) =>
    kink > creaseAngle ||
    listed.has(key(stretches.map(({ patch }) => patch))) ||
    marked.has(key(stretches.map(sideId)));
}

function planFor(seams: Seam[], poles: Map<number, number>, isFaulty: (seam: Seam) => boolean, rounding: number): Plan {
  const vertices = verticesOf(seams, poles);
  const endsOf = new Map(seams.map((seam): [Seam, Vertex[]] => [seam, []]));
  for (const vertex of vertices) for (const { seam } of vertex.rays) if (seam) endsOf.get(seam)!.push(vertex);
  const moving = new Set(vertices.filter(({ rays }) => rays.some(({ seam }) => seam && isFaulty(seam))));
  // A sound seam whose sides run at different speeds must be brought into step all along, far end included.
  for (const { rays } of moving)
    for (const { seam } of rays)
      if (seam && seam.drift > rounding) for (const end of endsOf.get(seam)!) moving.add(end);
  return { vertices, moving, seams: seams.filter((seam) => endsOf.get(seam)!.some((end) => moving.has(end))) };
}

interface Success {
  patches: Map<number, Patch>;
  rests: Map<Seam, HealedSeam['after']>;
  movement: number;
}

function* judge(
  { seams }: Plan,
  patches: Map<number, Patch>,
  old: readonly Spans[],
  rounding: number,
  noKink: (seam: Seam) => number,
): Steps<Success | { faults: Map<Seam, string> }> {
  const [healed, faults] = [[...old], new Map<Seam, string>()];
  let [movement, done] = [0, 0];
  for (const [index, patch] of patches) {
    const change = changeOf(old[index], (healed[index] = patch.kind.spans(patch)));
    movement = Math.max(movement, change.movement);
    if (change.fold) {
      const [u, v] = change.fold;
      const depths = [v, 1 - u, 1 - v, u];
      const near = seams.flatMap((seam) =>
        seam.stretches.filter((own) => own.patch === index).map(({ side }) => ({ seam, depth: depths[side] })),
      );
      faults.set(near.sort((a, b) => a.depth - b.depth)[0].seam, `patch ${index + 1} would fold`);
    }
    yield { done: ++done / patches.size, step: 'checking the result' };
  }
  const rests = new Map(seams.map((seam) => [seam, restOf(healed, seam)]));
  for (const [seam, { gap, kink }] of faults.size > 0 ? [] : rests)
    if (!(gap <= 10 * rounding) || (seam.isSmooth && !(kink <= 2 * noKink(seam))))
      faults.set(seam, 'the patches round its ends cannot be made to agree');
  return faults.size > 0 ? { faults } : { patches, rests, movement };
}

function warningFor({ patches, sides, after, reason }: HealedSeam, rounding: number): string {
  const [a, b] = patches.map((patch, k) => `patch ${patch + 1} (${sides[k]})`);
  const fault =
    after.gap > 10 * rounding ? `a gap of ${after.gap.toPrecision(3)}` : `a kink of ${after.kink.toPrecision(3)}°`;
  return `left ${fault} between ${a} and ${b}: ${reason}`;
}

function netLinesOf(patch: Patch): number[] {
  if (patch.kind === bezier) return gridLines(patch.params[0] + 1, patch.params[1] + 1);
  if (patch.kind !== nurbs) return [];
  const { degree, knots } = nurbsSurface(patch);
  return gridLines(knots[0].length - degree[0] - 1, knots[1].length - degree[1] - 1);
}

function sewn(model: Model, changed: Map<number, Patch>, warnings: string[]): Model {
  const patches = Array.from({ length: model.patchCount }, (_, i) => changed.get(i) ?? model.patch(i));
  const structure = { ...model.structure, topology: undefined };
  delete structure.topology;
  const loose = modelOfPatches({ patches, structure, netLines: patches.map(netLinesOf) }, {}, warnings);
  const topology = markSmoothSeams(
    loose.structure.topology,
    patches.map((_, i) => loose.spans(i)),
  );
  return new Model(loose.stored, { ...loose.structure, topology }, loose.source, warnings);
}
