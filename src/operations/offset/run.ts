// Fit, join, measure, refine, and again.
import { counted, PatchloomError, quoted, rounded } from '../../errors.js';
import { determinant } from '../../math/affine.js';
import { assemblyOf } from '../../model/assembly.js';
import type { Model } from '../../model/model.js';
import type { Steps } from '../../steps.js';
import type { Offset } from './index.js';
import { Joiner } from './join.js';
import { layoutOf } from './layout.js';
import { checkDistance } from './limits.js';
import { checkMitres } from './mitres.js';
import { Net } from './net.js';
import { withoutPinholes } from './pinholes.js';
import { placeName } from './place.js';
import { readSource } from './read-source.js';
import { cutMisfits, firstStrips, sourceBreaks } from './refine.js';
import { modelOfNets } from './result.js';
import { startNets } from './start.js';
import { Targets, type Misfit } from './targets.js';
import { verticesOf } from './vertices.js';

/** The share of the tolerance that samples may show. The rest is for the peaks between them. */
const SAMPLED_SHARE = 0.85;
const MOST_ROUNDS = 24;
/** The error must fall to this share within four rounds. */
const STALLED = 0.6;
const MOST_PIECES = 500_000;

function checkPlacements({ structure }: Model): void {
  for (const { name, instances } of assemblyOf(structure)?.parts ?? [])
    if (instances.some(({ map, stretch }) => Math.abs(stretch - 1) + Math.abs(Math.abs(determinant(map)) - 1) > 1e-5))
      throw new PatchloomError(
        'unsupported',
        `the part ${quoted(name)} is placed at another scale, which changes distances`,
      );
}

export function* offsetSteps(given: Model, distance: number, tolerance: number, maxCrease: number): Steps<Offset> {
  const warnings: string[] = [];
  checkPlacements(given);
  const model = withoutPinholes(given, warnings);
  const source = yield* readSource(model, maxCrease, warnings);
  const limits = yield* checkDistance(model, distance);
  const layout = layoutOf(source);
  const vertices = verticesOf(source, layout, distance);
  checkMitres(source, layout, vertices, distance);
  const strips = yield* firstStrips(source, layout, vertices, distance, tolerance);
  const targets = new Targets(source, layout, vertices, distance, tolerance);
  const { cells } = layout;
  const nets: Net[] = [];
  const joiner = new Joiner(layout, vertices, nets);
  const misfits: Misfit[] = [];

  function* fit(which: number[], step: string): Steps<Set<number>> {
    for (const [count, cell] of which.entries()) {
      const axes = strips.axesOf(cell);
      nets[cell] = Net.fit(axes, targets.nearest(cell, nets[cell], nets[cell].stationsFor(axes)));
      yield { done: count / which.length / 2, step };
    }
    return yield* joiner.join(which, { done: 0.5, step });
  }

  let stale = [...cells.keys()];
  yield* startNets(nets, cells.length, strips, targets, joiner);
  yield* fit(stale, 'settling');

  const history: number[] = [];
  let worst: { cell: number; error: number };
  for (let round = 1; ; round++) {
    const step = `fitting, round ${round}`;
    const moved = [...(yield* fit(stale, step))];
    for (const [count, cell] of moved.entries()) {
      const { errors, error } = (misfits[cell] = targets.misfit(cell, nets[cell]));
      const most = SAMPLED_SHARE * tolerance;
      if (error > most) cutMisfits(strips, cell, sourceBreaks(source, cells[cell]), errors, most);
      yield { done: 0.5 + (count + 1) / moved.length / 2, step };
    }
    worst = misfits.reduce((most, { error }, cell) => (error <= most.error ? most : { cell, error }), {
      cell: 0,
      error: 0,
    });
    const hasStalled = !(worst.error < STALLED * (history.at(-4) ?? Infinity));
    history.push(worst.error);
    if (hasStalled || !strips.refine() || round === MOST_ROUNDS) break;
    if (strips.pieces > Math.max(MOST_PIECES, 32 * cells.length)) break;
    stale = [...cells.keys()].filter((cell) => !nets[cell].hasAxes(strips.axesOf(cell)));
  }

  if (!(worst.error <= tolerance))
    throw new PatchloomError(
      'limit',
      `the offset cannot be fitted within ${rounded(tolerance, 4)}: it is still ${rounded(worst.error)} off near ` +
        `${placeName(model, misfits[worst.cell].at)}; try a wider tolerance or a shorter distance`,
    );
  const folds = misfits.flatMap(({ fold }) => fold ?? []);
  if (folds.length > 0)
    warnings.push(
      `the offset folds on ${counted(folds.length, 'patch', 'patches')}, first over ${placeName(model, folds[0])}`,
    );
  return {
    model: modelOfNets(model, layout, vertices, nets, warnings),
    tolerance,
    error: worst.error,
    limits,
    sourcePatch: Uint32Array.from(cells, ({ patch }) => patch),
    warnings,
  };
}
