// The first joined nets. Later rounds keep their parameters, so these must be free of folds.
import type { Steps } from '../../steps.js';
import type { Joiner } from './join.js';
import { Net } from './net.js';
import type { Strips } from './strips.js';
import type { Targets } from './targets.js';

const MOST_TRIES = 5;
/** The tries may multiply the number of pieces by this much, besides a few. */
const MOST_GROWTH = 2;

/** Fills `nets`. Where a join reaches too far into a long span, that is cut and its strip begins again. */
export function* startNets(nets: Net[], count: number, strips: Strips, targets: Targets, joiner: Joiner): Steps<void> {
  const all = Array.from({ length: count }, (_, cell) => cell);
  const loose: Net[] = [];
  const most = MOST_GROWTH * strips.pieces + 2000;
  for (let tries = 1; ; tries++) {
    const step = `joining, round ${tries}`;
    for (const cell of all) {
      const axes = strips.axesOf(cell);
      if (!loose[cell]?.hasAxes(axes)) loose[cell] = Net.fit(axes, targets.first(cell, axes));
      nets[cell] = new Net(axes, loose[cell].data.slice());
      yield { done: cell / count / 2, step };
    }
    // The first join slides the seams far. Whole nets follow them, so that no narrow span has to take all of it.
    yield* joiner.join(all, { done: 0.5, step });
    for (const cell of all) nets[cell] = loose[cell].stretchedTo(nets[cell]);
    yield* joiner.join(all, { done: 0.5, step });
    if (tries === MOST_TRIES || strips.pieces > most) return;
    for (const cell of all) {
      for (const spans of targets.turnedSpans(cell, nets[cell])) {
        const widths = spans.map((span, axis) => nets[cell].axes[axis].widthOf(span));
        for (const axis of [0, 1])
          if (tries > 2 || widths[axis] >= widths[1 - axis]) strips.cut(4 * cell + axis, spans[axis]);
      }
      yield { done: 0.5 + cell / count / 2, step };
    }
    if (!strips.refine()) return;
  }
}
