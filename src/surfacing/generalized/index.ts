import { checkDesign } from '../../curves/generalized/design.js';
import { insertKnots, raiseOrder, type Refinement } from '../../curves/generalized/refine.js';
import { scaleSection } from '../../curves/generalized/section.js';
import { MOST_ORDER, pointCountOf, spansOf, type SplineSpace } from '../../curves/generalized/space.js';
import { checkRange, checkWhole, counted, PatchloomError, pointText, within } from '../../errors.js';
import { gridLines, modelOfPatches, type PatchList, type SewOptions } from '../../model/loose-patches.js';
import type { Model } from '../../model/model.js';
import { patchPoint } from '../../patches/evaluate.js';
import { generalized, generalizedPatch, generalizedSpaces } from '../../patches/generalized.js';
import type { Patch, Spans } from '../../patches/kind.js';
import { stepsWithin, type Steps } from '../../steps.js';
import { foldIn } from './folds.js';

/** For the `generalized` patches of a JSON file. */
export interface GeneralizedOptions {
  /** Multiplies each frequency in the spaces of a file's `generalized` patches. 0 leaves polynomials. Default: 1. */
  frequencyScale?: number;
  /** Multiplies each growth of their hyperbolic, exponential and spiral spaces, which acts as a tension. Default: 1. */
  growthScale?: number;
  /** Cuts each of their spans into so many each way, up to 64, by knot insertion. The shape stays. Default: 1. */
  splitSpans?: number;
  /** Adds so many powers of x to each of their spaces, up to order 8. The shape stays. Default: 0. */
  raiseOrder?: number;
}

const MOST_SPLIT = 64;
const MOST_SPANS = 250_000;
const SPANS_A_STEP = 2048;

/** The pairs of neighbours in a net, across the seams of its loops too. */
export function netLinesOf(spaces: readonly SplineSpace[]): number[] {
  const [columns, rows] = spaces.map(pointCountOf);
  const lines = gridLines(columns, rows);
  for (let j = 0; spaces[0].closed && j < rows; j++) lines.push(columns * (j + 1) - 1, columns * j);
  for (let i = 0; spaces[1].closed && i < columns; i++) lines.push(columns * (rows - 1) + i, i);
  return lines;
}

/** Refines a net along its rows, and returns it with rows and columns exchanged. */
function* refineRows(points: ArrayLike<number>, columns: number, { space, apply }: Refinement): Steps<Float64Array> {
  const rows = points.length / 3 / columns;
  const refined = new Float64Array(3 * rows * pointCountOf(space));
  for (let j = 0; j < rows; j++) {
    for (let k = 0; k < 3; k++) {
      const values = Array.from({ length: columns }, (_, i) => points[3 * (j * columns + i) + k]);
      apply(values).forEach((value, i) => (refined[3 * (i * rows + j) + k] = value));
    }
    if (j % 32 === 31) yield { done: j / rows, step: 'refining a net' };
  }
  return refined;
}

function* reshape(patch: Patch, options: Required<GeneralizedOptions>): Steps<Patch> {
  const { frequencyScale, growthScale, splitSpans, raiseOrder: by } = options;
  const spaces = generalizedSpaces(patch);
  const spanCount = spaces.reduce((count, { knots }) => count * spansOf(knots).length * splitSpans, 1);
  if (spanCount > MOST_SPANS)
    throw new PatchloomError(
      'limit',
      `it would have ${counted(spanCount, 'span')}, and the most is ${counted(MOST_SPANS, 'span')}`,
    );
  for (const [axis, space] of spaces.entries()) {
    for (const interval of space.intervals)
      interval.section = scaleSection(interval.section, frequencyScale, growthScale);
    yield* stepsWithin('uv'[axis], checkDesign(space));
  }
  const cutsOf = (from: number, to: number): number[] =>
    Array.from({ length: splitSpans - 1 }, (_, k) => from + ((to - from) * (k + 1)) / splitSpans);
  const refiners = [
    ...(by > 0 ? [(space: SplineSpace) => raiseOrder(space, by)] : []),
    ...(splitSpans > 1 ? [(space: SplineSpace) => insertKnots(space, cutsOf)] : []),
  ];
  let { points } = patch;
  for (const refine of refiners) {
    for (const [axis, space] of spaces.entries()) {
      const refinement = within('uv'[axis], () => refine(space));
      [points, spaces[axis]] = [yield* refineRows(points, pointCountOf(space), refinement), refinement.space];
    }
  }
  return generalizedPatch(spaces, points);
}

function* reportFolds(spans: Spans, name: string, warnings: string[]): Steps<void> {
  const folds: number[][] = [];
  for (let span = 0; span < spans.records.length; span++) {
    const fold = foldIn(spans, span);
    if (fold) folds.push(fold);
    if ((span + 1) % SPANS_A_STEP === 0) yield { done: span / spans.records.length, step: 'looking for folds' };
  }
  if (folds.length === 0) return;

  const [u, v] = folds[0];
  warnings.push(
    `${name} folds in ${counted(folds.length, 'span')}, first at (u, v) = ${pointText([u, v], 4)}, near ${pointText(patchPoint(spans, u, v), 4)}`,
  );
}

/** The model of a list of patches, of which the generalized ones are shaped by the options and tested for design. */
export function* generalizedSurface(
  list: PatchList,
  options: GeneralizedOptions & SewOptions,
  warnings: string[],
): Steps<Model> {
  const { frequencyScale = 1, growthScale = 1, splitSpans = 1, raiseOrder: by = 0 } = options;
  checkRange('frequencyScale', frequencyScale, 0, 1e6);
  checkRange('growthScale', growthScale, 0, 1e6);
  checkWhole('splitSpans', splitSpans, 1, MOST_SPLIT);
  checkWhole('raiseOrder', by, 0, MOST_ORDER - 2);
  const [patches, netLines] = [[...list.patches], [...(list.netLines ?? [])]];
  const own = [...patches.keys()].filter((i) => patches[i].kind === generalized);
  for (const [done, i] of own.entries()) {
    const steps = reshape(patches[i], { frequencyScale, growthScale, splitSpans, raiseOrder: by });
    patches[i] = yield* stepsWithin(`patch ${i + 1}`, steps);
    netLines[i] = netLinesOf(generalizedSpaces(patches[i]));
    if (done % 32 === 31) yield { done: done / own.length, step: 'testing spaces' };
  }
  // Sides that met in the file may part in other spaces, so they are sewn anew.
  const isReshaped = (frequencyScale !== 1 || growthScale !== 1) && !list.structure?.parts;
  const structure = { ...list.structure };
  if (isReshaped) delete structure.topology;
  const model = modelOfPatches({ ...list, patches, netLines, structure }, options, warnings);
  for (const i of own) yield* reportFolds(model.spans(i), `patch ${i + 1}`, warnings);
  return model;
}
