import { pointText, rounded } from '../../errors.js';
import { buildBoxTree, visitNear } from '../../math/box-tree.js';
import { boxOf } from '../../math/box.js';
import { lerp, sub, type Vec3 } from '../../math/vec3.js';
import { nameCurves, type Network } from '../../model/network.js';
import type { Steps } from '../../steps.js';

const planCross = (a: Vec3, b: Vec3): number => a[0] * b[1] - a[1] * b[0];

/** No height field holds two lines that cross at different heights. Smoothing alone can make close lines do so. */
export function* reportCrossings(
  network: Network,
  traces: readonly { points: Vec3[] }[],
  slack: number,
  warnings: string[],
): Steps<void> {
  const chords = traces.flatMap(({ points }, curve) =>
    points.slice(1).map((to, i) => ({ curve, from: points[i], to })),
  );
  const boxes = chords.map(({ from, to }) => boxOf([from[0], from[1], 0, to[0], to[1], 0]));
  const tree = buildBoxTree(boxes);
  let found = '';
  for (let i = 0; i < chords.length && !found; i++) {
    const { curve, from, to } = chords[i];
    const visit = (j: number): void => {
      const other = chords[j];
      const [ours, theirs, between] = [sub(to, from), sub(other.to, other.from), sub(other.from, from)];
      const [s, t] = [theirs, ours].map((side) => planCross(between, side) / planCross(ours, theirs));
      if (!(s >= 0 && s <= 1 && t >= 0 && t <= 1)) return;
      const [here, there] = [lerp(from, to, s), lerp(other.from, other.to, t)];
      if (Math.abs(here[2] - there[2]) <= slack) return;
      found =
        `contours cross, and the surface cannot follow both: curves ${nameCurves(network, [curve, other.curve])} have ` +
        `the heights ${rounded(here[2], 6)} and ${rounded(there[2], 6)} at ${pointText(here.slice(0, 2), 9)}`;
    };
    visitNear(tree, boxes[i], Number.MIN_VALUE, visit);
    if (i % 16384 === 16383) yield { done: i / chords.length, step: 'checking contours' };
  }
  if (found) warnings.push(found);
}
