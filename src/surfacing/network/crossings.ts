import { curvePoint, curveTangent, stepsOf, type Spline } from '../../curves/spline.js';
import { buildBoxTree, visitNear } from '../../math/box-tree.js';
import { boxOf, widenedBox, type Box } from '../../math/box.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { listAt } from '../../math/lists.js';
import { angle, clamp, distance, dot, lerp, sub, type Vec3 } from '../../math/vec3.js';

/** Curves that meet at a smaller angle, in radians, run along each other. They have no one crossing. */
const GRAZING = 0.02;

interface Stretch {
  curve: number;
  from: number;
  to: number;
  box: Box;
}

/** Where one or two curves come close, how close, and how far along them they may stay within the tolerance. */
interface Meeting {
  places: [curve: number, t: number][];
  at: Vec3;
  gap: number;
  reach: number;
}

function stretchesOf(spline: Spline, curve: number): Stretch[] {
  const steps = stepsOf(spline, spline.spans[0].length > 2 ? 4 : 1);
  return steps.slice(1).map((to, i) => {
    const [a, middle, b] = [steps[i], (steps[i] + to) / 2, to].map((t) => curvePoint(spline, t));
    const [box, slack] = [boxOf([a, middle, b].flat()), distance(middle, lerp(a, b, 0.5)) + 0.05 * distance(a, b)];
    return { curve, from: steps[i], to, box: widenedBox(box, slack) };
  });
}

function nearestOn(spline: Spline, point: Vec3, from: number, to: number): number {
  let t = (from + to) / 2;
  for (let step = 0; step < 12; step++) {
    const tangent = curveTangent(spline, t);
    t = clamp(t + (dot(sub(point, curvePoint(spline, t)), tangent) / dot(tangent, tangent) || 0), from, to);
  }
  return t;
}

/** Gauss-Newton steps towards the nearest pair of points on two stretches. */
function nearestPair(a: Spline, first: Stretch, b: Spline, second: Stretch): [number, number] {
  let [s, t] = [(first.from + first.to) / 2, (second.from + second.to) / 2];
  for (let step = 0, moved = 1; step < 12 && moved > 1e-14; step++) {
    const [gap, x, y] = [sub(curvePoint(b, t), curvePoint(a, s)), curveTangent(a, s), curveTangent(b, t)];
    const [xx, xy, yy, before] = [dot(x, x), dot(x, y), dot(y, y), s + Math.PI * t];
    s = clamp(s + ((yy * dot(gap, x) - xy * dot(gap, y)) / (xx * yy - xy * xy) || 0), first.from, first.to);
    t = clamp(t + ((xy * dot(gap, x) - xx * dot(gap, y)) / (xx * yy - xy * xy) || 0), second.from, second.to);
    moved = Math.abs(s + Math.PI * t - before);
  }
  return [s, t];
}

/** For each curve, the parameters at which another crosses it or ends on it. They may repeat, and include its own ends. Curves that `joints` link count as one. */
export function findCrossings(
  splines: readonly Spline[],
  tolerance: number,
  joints: ReadonlyMap<number, number> = new Map(),
): number[][] {
  const stretches = splines.flatMap(stretchesOf);
  const tree = buildBoxTree(stretches.map(({ box }) => box));
  const near = (box: Box, visit: (stretch: Stretch, index: number) => void): void =>
    visitNear(tree, box, tolerance + Number.MIN_VALUE, (index) => visit(stretches[index], index));
  const strokes = new DisjointSets(splines.length);
  for (const [end, other] of joints) strokes.join(end >> 1, other >> 1);
  const meetings = new Map<string, Meeting[]>();
  const note = (key: string, meeting: Meeting): unknown => listAt(meetings, key).push(meeting);

  for (const [index, end] of splines.flatMap((spline) => [curvePoint(spline, 0), curvePoint(spline, 1)]).entries()) {
    if (joints.has(index)) continue;
    near(boxOf(end), ({ curve, from, to }) => {
      const t = nearestOn(splines[curve], end, from, to);
      const gap = distance(curvePoint(splines[curve], t), end);
      if (gap <= tolerance)
        note(`end ${index} ${strokes.find(curve)}`, {
          places: [[curve, t]],
          at: curvePoint(splines[curve], t),
          gap,
          reach: 2 * tolerance,
        });
    });
  }
  stretches.forEach((first, index) =>
    near(first.box, (second, other) => {
      if (other <= index + Number(first.curve === second.curve)) return;
      const [a, b] = [splines[first.curve], splines[second.curve]];
      const [s, t] = nearestPair(a, first, b, second);
      const gap = distance(curvePoint(a, s), curvePoint(b, t));
      const sine = gap > tolerance ? 0 : Math.sin(angle(curveTangent(a, s), curveTangent(b, t)));
      if (sine < GRAZING) return;
      const places: Meeting['places'] = [
        [first.curve, s],
        [second.curve, t],
      ];
      note(
        [first, second]
          .map(({ curve }) => strokes.find(curve))
          .sort()
          .join(),
        { places, at: curvePoint(a, s), gap, reach: (2 * tolerance) / sine },
      );
    }),
  );

  // The stretches beside a meeting come within the tolerance too, at their ends. Only the closest approach counts.
  const found = splines.map((): number[] => []);
  for (const rivals of meetings.values()) {
    const isBeaten = ({ at, gap, reach }: Meeting): boolean =>
      rivals.some((rival) => rival.gap < gap - 1e-9 * tolerance && distance(rival.at, at) <= reach);
    for (const { places } of rivals.filter((one) => !isBeaten(one)))
      for (const [curve, t] of places) found[curve].push(t);
  }
  return found;
}
