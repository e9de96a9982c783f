// Finds the parts of a skeleton that are in each other's way.
import { PatchloomError } from '../../errors.js';
import { emptyBox, growBox } from '../../math/box.js';
import { buildBoxTree, visitNear } from '../../math/box-tree.js';
import { addScaled, angle, DEGREE, distance, lerp, negate, sub } from '../../math/vec3.js';
import { clearanceOf, lowestOf } from './clearance.js';
import { coneOf } from './crotch.js';
import type { Solid } from './solid.js';

/** A link's two solids, or one solid twice. */
export type Bone = readonly [number, number];

const NARROWEST_FORK = 10;
const MOST_LINKS = 24;

/** The pairs of bones whose boxes meet. */
function nearPairs(solids: readonly Solid[], bones: readonly Bone[]): [Bone, Bone][] {
  const boxes = bones.map((bone) => {
    const box = emptyBox();
    for (const { centre, radius } of bone.map((end) => solids[end].rest))
      for (const side of [-radius, radius]) growBox(box, addScaled(centre, [1, 1, 1], side));
    return box;
  });
  const [tree, pairs] = [buildBoxTree(boxes), [] as [Bone, Bone][]];
  boxes.forEach((box, i) => visitNear(tree, box, 0, (j) => j > i && pairs.push([bones[i], bones[j]])));
  return pairs;
}

export function refuseOverlaps(solids: readonly Solid[], names: readonly string[]): void {
  for (const [[i], [j]] of nearPairs(
    solids,
    solids.map((_, index) => [index, index]),
  )) {
    const [a, b] = [solids[i].rest, solids[j].rest];
    if (distance(a.centre, b.centre) > a.radius + b.radius) continue;
    const [first, second] = [a, b].map(({ centre, radius, directions }) =>
      directions.map((direction) => addScaled(sub(centre, a.centre), direction, radius)),
    );
    if (clearanceOf((toward) => sub(lowestOf(first, toward), lowestOf(second, negate(toward)))) < 1e-9 * a.radius)
      throw new PatchloomError('bad-geometry', `${names[i]} and ${names[j]} overlap or touch`);
  }
}

/** `neighbours` are the solids that the solid `index` is linked to. */
export function refuseForks(
  solids: readonly Solid[],
  names: readonly string[],
  index: number,
  neighbours: number[],
): void {
  if (neighbours.length > MOST_LINKS) throw new PatchloomError('limit', `it has over ${MOST_LINKS} links`);
  const axes = neighbours.map((far) => coneOf(solids[index], solids[far]).axis);
  axes.forEach((axis, i) => {
    const j = axes.findIndex((other) => angle(axis, other) < NARROWEST_FORK * DEGREE);
    if (j === i) return;
    throw new PatchloomError(
      'bad-geometry',
      `its links to ${names[neighbours[j]]} and ${names[neighbours[i]]} are less than ${NARROWEST_FORK}° apart`,
    );
  });
}

/** The least of a convex function on [0, 1]. */
function leastOf(value: (t: number) => number): number {
  let [low, high] = [0, 1];
  while (high - low > 0.005) {
    const third = (high - low) / 3;
    if (value(low + third) < value(high - third)) high -= third;
    else low += third;
  }
  return value((low + high) / 2);
}

/** The pairs of bones whose cones run through each other, other than at a solid or a link that joins them. */
export function crossingsOf(solids: readonly Solid[], links: readonly Bone[], neighbours: number[][]): [Bone, Bone][] {
  const ballOn = ([from, to]: Bone, t: number) => {
    const [a, b] = [solids[from].rest, solids[to].rest];
    return { centre: lerp(a.centre, b.centre, t), radius: (1 - t) * a.radius + t * b.radius };
  };
  const meet = (a: Bone, b: Bone): boolean =>
    leastOf((s) => {
      const near = ballOn(a, s);
      return leastOf((t) => {
        const far = ballOn(b, t);
        return distance(near.centre, far.centre) - near.radius - far.radius;
      });
    }) < 0;
  const alone = neighbours.flatMap((list, i): Bone[] => (list.length === 0 ? [[i, i]] : []));
  return nearPairs(solids, [...links, ...alone]).filter(([a, b]) => {
    const shared = a.find((end) => b.includes(end));
    if (shared === undefined) return !a.some((end) => b.some((other) => neighbours[end].includes(other))) && meet(a, b);
    const [tipA, tipB] = [a, b].map(([from, to]) => (from === shared ? to : from));
    const [axisA, axisB] = [tipA, tipB].map((tip) => coneOf(solids[shared], solids[tip]).axis);
    return angle(axisA, axisB) < Math.PI / 3 && (meet([tipA, tipA], b) || meet(a, [tipB, tipB]));
  });
}
