// Where nets get their breaks.
import { addScaled, angle, DEGREE, length, sub } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import type { Axis } from './axis.js';
import type { Source } from './edges.js';
import { isPlain, LEAST_SHEARED_SPANS } from './join.js';
import type { Layout } from './layout.js';
import type { Cell } from './outlines.js';
import { normalAt, pointOf, type Spot } from './place.js';
import { Strips } from './strips.js';
import type { Vertices } from './vertices.js';

/** A first span turns no further and holds no more of the source's breaks, so that its samples miss nothing. */
const MOST_TURN = 60 * DEGREE;
const MOST_BREAKS = 2;
/** As a share of the step between samples. */
const MOST_MISS = 0.2;
const MOST_LEVELS = 10;

/** The source's breaks in a cell. The offset is less smooth there, so they make good breaks. */
export function sourceBreaks({ model }: Source, { patch, rect }: Cell): number[][] {
  return model
    .spans(patch)
    .breaks.map((breaks, axis) => (rect ? breaks.map((t) => (t - rect[axis]) / (rect[2 + axis] - rect[axis])) : []));
}

/** Gives, from a cubic's values at 0, 1/3, 2/3 and 1, those at 1/6, 1/2 and 5/6, times 16. */
const BETWEEN = [
  [5, 15, -5, 1],
  [-1, 9, 9, -1],
  [1, -5, 15, 5],
];

/** Whether the offset turns too far along a span, or runs too unevenly for a cubic to follow it without doubling back. */
function isWild(
  { model }: Source,
  distance: number,
  tolerance: number,
  spotAt: (along: number, across: number) => Spot,
): boolean {
  return [0.03, 0.5, 0.97].some((across) => {
    const spots = [0, 1, 2, 3, 4, 5, 6].map((k) => spotAt(k / 6, across));
    const normals = spots.map((spot) => normalAt(model, spot));
    const points = spots.map((spot, k) => addScaled(pointOf(model, spot), normals[k], distance));
    const turn = normals.slice(1).reduce((total, normal, k) => total + angle(normals[k], normal), 0);
    const isUneven = BETWEEN.some((shares, k) => {
      const miss = shares.reduce((rest, share, i) => addScaled(rest, points[2 * i], -share / 16), points[2 * k + 1]);
      const step = Math.min(...[0, 2].map((next) => length(sub(points[2 * k + next], points[2 * k + 1]))));
      return length(miss) > MOST_MISS * step + tolerance / 10;
    });
    return turn > MOST_TURN || isUneven;
  });
}

/** As few spans as show the shape. The coarser the first joins are, the more gently their effect spreads. */
export function* firstStrips(
  source: Source,
  layout: Layout,
  { fanOf }: Vertices,
  distance: number,
  tolerance: number,
): Steps<Strips> {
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
          const spotAt = (share: number, across: number): Spot => {
            const along = (1 - share) * from + share * to;
            return axis ? cell.spotAt(across, along) : cell.spotAt(along, across);
          };
          if (
            (isSheared && breaks.length <= LEAST_SHEARED_SPANS) ||
            wishes.filter((t) => t > from && t < to).length > MOST_BREAKS ||
            (level < 7 && isWild(source, distance, tolerance, spotAt))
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
    const sizes = spans.map((span, axis) => axes[axis].widthOf(span));
    for (const axis of [0, 1])
      if (roughness[axis] >= (worst > 4 * most ? 0.2 : 0.7) * roughness[1 - axis] || sizes[axis] > 16 * sizes[1 - axis])
        strips.cut(4 * cell + axis, spans[axis], wishes[axis]);
  }
}
