// Where nets get their breaks.
import { angle, DEGREE } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { normalAt, type Source } from './edges.js';
import { isPlain, LEAST_SHEARED_SPANS } from './join.js';
import type { Cell, Layout } from './layout.js';
import type { Axis } from './net.js';
import { Strips } from './strips.js';
import type { Vertices } from './vertices.js';

/** A first span turns no further and holds no more of the source's breaks, so that its samples miss nothing. */
const MOST_TURN = 60 * DEGREE;
const MOST_BREAKS = 2;
const MOST_LEVELS = 10;

/** The source's breaks in a cell. The offset is less smooth there, so they make good breaks. */
export function sourceBreaks({ model }: Source, { patch, rect }: Cell): number[][] {
  return model
    .spans(patch)
    .breaks.map((breaks, axis) => (rect ? breaks.map((t) => (t - rect[axis]) / (rect[2 + axis] - rect[axis])) : []));
}

function turnOf({ model }: Source, cell: Cell, axis: number, from: number, to: number): number {
  const turns = [0.1, 0.5, 0.9].map((across) => {
    const normals = [0, 1, 2, 3, 4].map((k) => {
      const along = from + ((to - from) * (k + 0.02)) / 4.04;
      return normalAt(model, axis ? cell.spotAt(across, along) : cell.spotAt(along, across));
    });
    return normals.slice(1).reduce((total, normal, k) => total + angle(normals[k], normal), 0);
  });
  return Math.max(...turns);
}

/** As few spans as show the shape. The coarser the first joins are, the more gently their effect spreads. */
export function* firstStrips(source: Source, layout: Layout, { fanOf }: Vertices): Steps<Strips> {
  const strips = new Strips(layout);
  const seen: Axis[] = [];
  for (let level = 0; level === 0 || (strips.refine() && level < MOST_LEVELS); level++) {
    for (const [index, cell] of layout.cells.entries()) {
      for (const axis of [0, 1]) {
        const side = 4 * index + axis;
        if (seen[side] === strips.axisOf(side)) continue;
        const { breaks } = (seen[side] = strips.axisOf(side));
        const wishes = sourceBreaks(source, cell)[axis];
        const isSheared = [side, side + 2].some(
          (own) =>
            layout.roles[own] === 'smooth' && [own, layout.twins[own]].some((end) => !isPlain(layout, fanOf[end])),
        );
        breaks.slice(1).forEach((to, span) => {
          const from = breaks[span];
          if (
            (isSheared && breaks.length <= LEAST_SHEARED_SPANS) ||
            wishes.filter((t) => t > from && t < to).length > MOST_BREAKS ||
            (level < 6 && turnOf(source, cell, axis, from, to) > MOST_TURN)
          )
            strips.cut(side, span, wishes);
        });
      }
      if (index % 16 === 0) yield { done: index / layout.cells.length, step: 'laying out patches' };
    }
  }
  return strips;
}

/** Asks for cuts through each pair of spans whose error is over `most`, across the way in which that error varies. */
export function cutMisfits(strips: Strips, cell: number, wishes: number[][], errors: Float64Array, most: number): void {
  const axes = strips.axesOf(cell);
  const [columns, rows] = axes.map(({ breaks }) => breaks.length - 1);
  const width = axes[0].checked.ts.length;
  const steps = (width - 1) / columns;
  for (let at = 0; at < columns * rows; at++) {
    const spans = [at % columns, Math.floor(at / columns)];
    const first = steps * (spans[1] * width + spans[0]);
    const roughness = [0, 0];
    let worst = 0;
    for (let j = 0; j <= steps; j++) {
      for (let i = 0, k = first + j * width; i <= steps; i++, k++) {
        worst = Math.max(worst, Math.abs(errors[k]));
        if (i > 0) roughness[0] += (errors[k] - errors[k - 1]) ** 2;
        if (j > 0) roughness[1] += (errors[k] - errors[k - width]) ** 2;
      }
    }
    if (worst <= most) continue;
    // An error that is level one way may yet come from a seam that is too stiff, so no span gets far finer than the other.
    const sizes = axes.map(({ breaks }, axis) => breaks[spans[axis] + 1] - breaks[spans[axis]]);
    for (const axis of [0, 1])
      if (roughness[axis] >= 0.3 * roughness[1 - axis] || sizes[axis] > 16 * sizes[1 - axis])
        strips.cut(4 * cell + axis, spans[axis], wishes[axis]);
  }
}
