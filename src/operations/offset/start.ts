// The first joined nets. Later rounds keep their parameters, so these must be free of folds.
import { range } from '../../math/lists.js';
import type { Steps } from '../../steps.js';
import { firstPoints } from './first-points.js';
import type { Joiner } from './join.js';
import { Net } from './net.js';
import type { Strips } from './strips.js';
import type { Targets } from './targets.js';

const MOST_TRIES = 5;
/** The tries may multiply the number of pieces by this much, besides a few. */
const MOST_GROWTH = 2;

/** Asks to cut a span that folds, or the wider one beside it, and the end spans, whose joins the fold is an echo of. */
function cutFold(strips: Strips, side: number, span: number): void {
  const axis = strips.axisOf(side);
  const near = [span, span - 1, span + 1].filter((own) => axis.widthOf(own) > 0);
  const widest = near.reduce((most, own) => (axis.widthOf(own) > axis.widthOf(most) ? own : most));
  for (const own of [widest, 0, axis.breaks.length - 2])
    if (axis.widthOf(own) >= axis.widthOf(widest)) strips.cut(side, own);
}

/** Fills `nets`. Joins slide the sides far, and whole nets follow them, so that no narrow span has to take all of it. */
export function* startNets(nets: Net[], count: number, strips: Strips, targets: Targets, joiner: Joiner): Steps<void> {
  const all = range(count);
  const loose: Net[] = [];
  for (const cell of all) {
    loose.push(Net.fit(strips.axesOf(cell), firstPoints(targets, cell, strips.axesOf(cell))));
    nets.push(loose[cell].copy());
    yield { done: cell / count, step: 'sampling' };
  }
  // Tangents change once, over the widest spans. What is left for the joins then shrinks with the spans.
  yield* joiner.placeVertices({ done: 0, step: 'joining' });
  for (const cell of all) loose[cell] = loose[cell].stretchedTo(nets[cell]);

  const most = MOST_GROWTH * strips.pieces + 2000;
  for (let tries = 1; ; tries++) {
    const step = `joining, round ${tries}`;
    for (const cell of all) {
      const axes = strips.axesOf(cell);
      if (!loose[cell].hasAxes(axes)) loose[cell] = Net.fit(axes, loose[cell].sample(loose[cell].stationsFor(axes)));
      nets[cell] = loose[cell].copy();
    }
    yield* joiner.join(all, { done: 0, step });
    for (const cell of all) nets[cell] = loose[cell].stretchedTo(nets[cell]);
    yield* joiner.join(all, { done: 0.25, step });
    if (tries === MOST_TRIES || strips.pieces > most) return;
    for (const cell of all) {
      for (const spans of targets.turnedSpans(cell, nets[cell]))
        spans.forEach((span, axis) => cutFold(strips, 4 * cell + axis, span));
      yield { done: 0.5 + cell / count / 2, step };
    }
    if (!strips.refine()) return;
  }
}
