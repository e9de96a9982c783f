// The local Gordon form, for a network whose curves run on through every node as rows and columns.
import { hermiteAt, type Handle, type SplineClass } from '../../curves/local-basis.js';
import { valueAt, type Polynomial } from '../../math/bernstein.js';
import { range } from '../../math/lists.js';
import { addScaled, angle, dot, length, negate, pointAt, scale, type Vec3 } from '../../math/vec3.js';
import { augmentedPatch, type LoftedCurve } from '../../patches/augmented.js';
import { sideAfter, sideBefore, type Patch } from '../../patches/kind.js';
import { fitCurve } from './edge-curves.js';
import { cornerAt, edgeAt, type Links } from './grid.js';
import { endOf, handleOf } from './ribbon.js';

/** The kink, in radians, that curves saved with six digits leave. */
const STRAIGHT = 1e-4;

/** Faces of four steps each, as half-edges 4 face + side. A step is twice an edge, plus 1 if it runs backwards. */
export interface Lattice extends Links {
  steps: number[];
  /** For each step, the one that leaves the same node the opposite way. */
  opposite: Map<number, number>;
}

/** The network as a lattice, if it is a sheet, a tube or a ring of quads whose curves have no kinks. */
export function latticeOf(
  loops: number[][],
  nodeOf: (step: number) => number,
  curves: Polynomial[],
): Lattice | undefined {
  if (loops.some((loop) => loop.length !== 4)) return;
  const steps = loops.flat();
  const edgeOf = new Map(steps.map((step, edge) => [step, edge]));
  const next = steps.map((_, edge) => sideAfter(edge));
  const twin = steps.map((step) => edgeOf.get(step ^ 1) ?? -1);

  const opposite = new Map<number, number>();
  for (const [edge, step] of steps.entries()) {
    const fan = [edge];
    while (fan.length < 6 && fan.at(-1)! >= 0 && (fan.length === 1 || fan.at(-1) !== edge))
      fan.push(twin[sideBefore(fan.at(-1)!)]);
    const isClosed = fan.at(-1) === edge;
    if (isClosed ? fan.length !== 5 : fan.length > 3) return;
    if (fan.length < 3) continue;
    const other = steps[sideBefore(fan[1])] ^ 1;
    if (angle(handleOf(curves[step], 0)[0], negate(handleOf(curves[other], 0)[0])) > STRAIGHT) return;
    opposite.set(step, other).set(other, step);
  }
  return edgeOf.size === steps.length ? { origin: steps.map(nodeOf), next, twin, steps, opposite } : undefined;
}

/** The curves with their parameters changed, so that each row and column is C1 and C2 in its knot intervals. */
function evenCurves({ opposite }: Lattice, curves: Polynomial[], intervals: number[], order: number): Vec3[][] {
  /** The speed and the acceleration along the curve, by the knot parameter. */
  const paceOf = (step: number): number[] => {
    const [first, second] = handleOf(curves[step], 0);
    return [length(first) / intervals[step], dot(first, second) / length(first) / intervals[step] ** 2];
  };
  /** The first and second derivative of the old parameter by the new one. */
  const changeAt = (step: number): number[] => {
    if (!opposite.has(step)) return [1, 0];
    const [own, other] = [paceOf(step), paceOf(opposite.get(step)!)];
    // The harmonic mean at most doubles a speed, so the change never runs backwards.
    const [rate, otherRate] = [other[0], own[0]].map((speed) => (2 * speed) / (own[0] + other[0]));
    const acceleration = (own[1] * rate ** 2 - other[1] * otherRate ** 2) / 2;
    return [rate, order === 1 ? 0 : ((acceleration - own[1] * rate ** 2) * intervals[step]) / own[0]];
  };
  return range(curves.length / 2).flatMap((edge) => {
    const changes = [changeAt(2 * edge), changeAt(2 * edge + 1)];
    const parameterAt = (t: number): number =>
      changes.reduce((total, [rate, bend], end) => {
        const shift = (rate - 1) * hermiteAt(2, 1, end, t)[0] + bend * hermiteAt(2, 2, end, t)[0];
        return total + (end ? -shift : shift);
      }, t);
    const handles = changes.map(([rate, bend], end): Handle => {
      const [first, second] = handleOf(curves[2 * edge], end);
      return [scale(first, rate), addScaled(scale(second, rate * rate), first, bend)];
    });
    const curve = fitCurve((t) => pointAt(valueAt(curves[2 * edge], parameterAt(t)), 0), handles);
    return [curve, curve.toReversed()];
  });
}

/** A patch for each face. `curves` and `intervals` have an entry for each step. */
export function gordonPatches(
  lattice: Lattice,
  curves: Polynomial[],
  intervals: number[],
  { order, stencil }: SplineClass,
): Patch[] {
  const even = evenCurves(lattice, curves, intervals, order);
  const places = range(stencil, 1 - stencil / 2);
  return range(lattice.steps.length / 4).map((face) => {
    const stepAt = (axis: number, along: number, across: number): number | undefined => {
      const [edge, isBack] = edgeAt(lattice, 4 * face, axis, axis ? across : along, axis ? along : across);
      return edge < 0 ? undefined : lattice.steps[edge] ^ Number(isBack);
    };
    // What lies past a border has no weight, so anything may stand in for it.
    const pointOf = (i: number, j: number): Vec3 => {
      const edge = cornerAt(lattice, 4 * face, i, j);
      return endOf(even[lattice.steps[edge < 0 ? 4 * face : edge]], 0);
    };
    const curveOf = (axis: number, across: number): LoftedCurve => {
      const step = stepAt(axis, 0, across) ?? stepAt(axis, 0, 0)!;
      return { points: even[step], interval: intervals[step] };
    };
    const intervalsOf = (axis: number, across: number): number[] =>
      places.slice(0, -1).map((along) => intervals[stepAt(axis, along, across) ?? -1] ?? 0);
    return augmentedPatch({
      order,
      stencil,
      grid: places.flatMap((j) => places.map((i) => pointOf(i, j))),
      intervals: [0, 1].flatMap((axis) => [intervalsOf(axis, 0), intervalsOf(axis, 1)]),
      curves: [0, 1].flatMap((axis) => places.map((across) => curveOf(axis, across))),
    });
  });
}
