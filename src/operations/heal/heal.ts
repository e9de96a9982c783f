import { checkPositive, checkRange, checkWhole, PatchloomError } from '../../errors.js';
import { clamp } from '../../math/vec3.js';
import { checkModel, type Model } from '../../model/model.js';
import { CREASE } from '../../model/topology.js';
import type { Patch, Spans } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { exactSurface } from '../brep/patch-nurbs.js';
import { sidesByEdge } from '../joins.js';
import { judge, type Verdict } from './check.js';
import { findSeams, type Found } from './find.js';
import type { Healing, HealedSeam, HealOptions } from './index.js';
import { mend } from './mend.js';
import { isEditable, settledTest, subjectOf, withPatches } from './models.js';
import { planFor } from './plan.js';
import { isFaulty, sideId, widthOf, type Seam } from './seam.js';

/** By default a gap is at most this share of the model's size. */
const SIZE_SHARE = 0.03;
/** It is also at most a share of the width of the patches beside it, which is greater if the user gives the gap. */
const [WIDTH_SHARE, FORCED_SHARE] = [0.1, 0.3];
const CREASE_ANGLE = 15;
const GAPS_TO_A_STRIP = 60;
const SIDE_NAMES = ['v=0', 'u=1', 'v=1', 'u=0'] as const;

export function* healSteps(input: Model, options: HealOptions): Steps<Healing> {
  checkModel(input);
  checkOptions(options);
  const model = subjectOf(input);
  for (const patch of options.creases?.flat() ?? []) checkWhole('a patch in creases', patch, 0, model.patchCount - 1);
  const patches = Array.from({ length: model.patchCount }, (_, i) => model.spans(i));
  const { min, max } = model.bounds;
  const rounding = 2e-12 * model.size + 2e-14 * Math.max(...[...min, ...max].map(Math.abs));
  const maxGap = options.maxGap ?? SIZE_SHARE * model.size;
  const reach = { distance: maxGap, share: options.maxGap ? FORCED_SHARE : WIDTH_SHARE, rounding };
  const found = yield* findSeams(patches, reach, settledTest(model));
  const all = [...found.seams, ...found.wide, ...found.crowded];
  const creases = new Set(all.filter(creaseTest(model, options)));
  for (const seam of creases) seam.isSmooth = false;
  const widest = found.seams.reduce((most, seam) => Math.max(most, seam.gap / widthOf(seam)), 0);
  const strip = options.strip ?? clamp(GAPS_TO_A_STRIP * widest, 0.25, 0.5);

  const reasons = new Map<Seam, string>();
  for (const seam of found.wide) reasons.set(seam, 'the gap is wide for patches of this size');
  for (const seam of found.crowded) if (seam.gap > rounding) reasons.set(seam, 'a third patch is nearer');
  const { changed, rests, movement, healed } = yield* healAllThatCan(model, patches, found, reasons, strip, rounding);

  const seams = all.map((seam): HealedSeam => {
    const [{ gap, kink, position, stretches }, reason] = [seam, reasons.get(seam)];
    return {
      patches: [stretches[0].patch, stretches[1].patch],
      sides: [SIDE_NAMES[stretches[0].side], SIDE_NAMES[stretches[1].side]],
      position,
      state: reason ? 'failed' : rests.has(seam) && isFaulty(seam, rounding) ? 'healed' : 'sound',
      ...(reason && { reason }),
      crease: creases.has(seam),
      before: { gap, kink },
      after: rests.get(seam) ?? { gap, kink },
    };
  });
  seams.sort((a, b) => a.patches[0] - b.patches[0] || a.patches[1] - b.patches[1]);
  const warnings = seams.filter(({ reason }) => reason).map((seam) => warningFor(seam, rounding));
  return {
    model: changed.size > 0 ? withPatches(model, changed, healed, warnings) : input,
    seams,
    movement,
    strip,
    maxGap,
    warnings,
  };
}

/** Tries until an attempt passes. A seam that spoils one first gives up its smoothness and then its place, for a reason. */
function* healAllThatCan(
  model: Model,
  patches: readonly Spans[],
  { seams, poles }: Found,
  reasons: Map<Seam, string>,
  strip: number,
  rounding: number,
): Steps<Verdict & { changed: Map<number, Patch> }> {
  for (const kept = new Set(seams); ;) {
    const plan = planFor([...kept], poles, strip, rounding);
    const locked = [...plan.moving].filter(({ sectors }) =>
      sectors.some(({ stretch }) => !isEditable(model, stretch.patch)),
    );
    for (const { rays } of locked) {
      const own = rays.flatMap(({ seam }) => seam ?? []);
      const faulty = own.filter((seam) => isFaulty(seam, rounding));
      for (const seam of faulty.length > 0 ? faulty : own.filter(({ drift }) => drift > rounding)) {
        reasons.set(seam, 'it touches a patch that is not a whole Bézier or NURBS surface');
        kept.delete(seam);
      }
    }
    if (locked.length > 0) continue;
    const setting = { patches, strip, budgetOf: (seam: Seam) => plan.budgets.get(seam)! };
    const attempt = yield* mend(plan, (patch) => exactSurface(model, patch)!, setting);
    let { faults } = attempt;
    if (faults.size === 0) {
      const verdict = yield* judge(plan.seams, attempt.changed, patches, rounding);
      if (verdict.faults.size === 0) return { ...verdict, changed: attempt.changed };
      ({ faults } = verdict);
    }
    const smooth = [...faults.keys()].filter(({ isSmooth }) => isSmooth);
    for (const seam of smooth.length > 0 ? smooth : faults.keys()) {
      reasons.set(seam, faults.get(seam)!);
      if (seam.isSmooth) seam.isSmooth = false;
      else kept.delete(seam);
    }
  }
}

function checkOptions({ maxGap, strip, creaseAngle, creases = [] }: HealOptions): void {
  if (maxGap !== undefined) checkPositive('maxGap', maxGap);
  if (strip !== undefined) checkRange('strip', strip, 0.02, 0.5);
  if (creaseAngle !== undefined) checkRange('creaseAngle', creaseAngle, 0, 180);
  if (!Array.isArray(creases) || creases.some((pair) => !Array.isArray(pair) || pair.length !== 2))
    throw new PatchloomError('bad-option', 'creases must be a list of pairs of patches');
}

/** A crease is steep, or listed, or already marked as one in the model. */
function creaseTest(model: Model, { creaseAngle = CREASE_ANGLE, creases = [] }: HealOptions): (seam: Seam) => boolean {
  const { edgeKind } = model.structure.topology;
  const key = (pair: readonly number[]): string => pair.toSorted((a, b) => a - b).join();
  const listed = new Set(creases.map(key));
  const marked = new Set(
    sidesByEdge(model)
      .filter((_, edge) => edgeKind[edge] === CREASE)
      .map(key),
  );
  return ({ usualKink, stretches }) =>
    usualKink > creaseAngle ||
    listed.has(key(stretches.map(({ patch }) => patch))) ||
    marked.has(key(stretches.map(sideId)));
}

function warningFor({ patches, sides, after, reason }: HealedSeam, rounding: number): string {
  const [a, b] = patches.map((patch, k) => `patch ${patch + 1} (${sides[k]})`);
  const fault =
    after.gap > 10 * rounding ? `a gap of ${after.gap.toPrecision(3)}` : `a kink of ${after.kink.toPrecision(3)}°`;
  return `left ${fault} between ${a} and ${b}: ${reason}`;
}
