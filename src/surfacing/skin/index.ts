import { checkRange, counted, listed, PatchloomError, within } from '../../errors.js';
import { distance, pointAt } from '../../math/vec3.js';
import { defaultStructure } from '../../model/loose-patches.js';
import { Model, type Group } from '../../model/model.js';
import type { Patch } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { crossingsOf, refuseForks, refuseOverlaps, type Bone } from './clashes.js';
import { fitPieces, isPoking, patchesOf, type Fitted, type Piece } from './fit.js';
import { Joint, type End } from './joint.js';
import { topologyOf } from './net.js';
import { LEAST_CURVATURE, MOST_CURVATURE, nameSolid, type Skeleton } from './skeleton.js';
import { poseOf, solidOf, type Solid } from './solid.js';
import { Tube } from './tube.js';

export interface SkinOptions {
  /**
   * The curvature parameter at every vertex of a skeleton's solids, from 0.01 (sharp) through 1 (round) to 4.
   * Default: the file's own, and 1 where it gives none.
   */
  curvature?: number;
}

/** A G1 skin round convex solids and the links between them. */
export function* skinSurface(skeleton: Skeleton, { curvature }: SkinOptions, warnings: string[]): Steps<Model> {
  if (curvature !== undefined) checkRange('curvature', curvature, LEAST_CURVATURE, MOST_CURVATURE);
  const [{ links }, names] = [skeleton, skeleton.solids.map(nameSolid)];
  const solids = skeleton.solids.map(({ vertices, curvatures }, i) =>
    within(names[i], () =>
      solidOf(
        vertices,
        curvatures.map((own) => curvature ?? own),
      ),
    ),
  );
  refuseOverlaps(solids, names);
  const neighbours = solids.map((): number[] => []);
  for (const link of links) link.forEach((end, side) => neighbours[end].push(link[1 - side]));

  const joints: Joint[] = [];
  for (const [i, solid] of solids.entries()) {
    if (i % 32 === 0) yield { done: i / solids.length, step: 'cutting solids' };
    within(names[i], () => {
      refuseForks(solids, names, i, neighbours[i]);
      joints.push(
        new Joint(
          solid,
          neighbours[i].map((far) => ({ far: solids[far], isLast: neighbours[far].length === 1 })),
        ),
      );
    });
  }
  const endOf = (near: number, far: number): End => ({ joint: joints[near], link: neighbours[near].indexOf(far) });
  const pieces: Piece[] = [...joints];
  for (const [i, [from, to]] of links.entries()) {
    if (i % 32 === 0) yield { done: i / links.length, step: 'linking solids' };
    pieces.push(new Tube([endOf(from, to), endOf(to, from)]));
  }
  const fitted = yield* fitPieces(pieces);

  const bones = [...solids.map((_, i): Bone => [i, i]), ...links];
  const nameBone = ([from, to]: Bone): string =>
    from === to ? names[from] : `the link from ${names[from]} to ${names[to]}`;
  reportFaults(
    pieces.map((piece) => fitted.get(piece)!),
    bones,
    names,
    nameBone,
    warnings,
  );
  const crossings = crossingsOf(solids, links, neighbours).map((pair) => pair.map(nameBone).join(' and '));
  if (crossings.length > 0)
    warnings.push(`the skin may pass through itself in ${counted(crossings.length, 'place')}: ${listed(crossings, 3)}`);

  const rebuild = (points: Float64Array): Patch[] => {
    let next = 0;
    solids.forEach((solid, i) => {
      solid.pose = within(names[i], () => poseOf(solid.curvatures.map(() => pointAt(points, next++))));
    });
    for (const link of links) {
      if (distance(solids[link[0]].pose.centre, solids[link[1]].pose.centre) > 1e-9 * solids[link[0]].pose.radius)
        continue;
      throw new PatchloomError('bad-geometry', `${nameBone(link)} has no length`);
    }
    return pieces.flatMap(patchesOf);
  };
  const quads = pieces.flatMap((piece) => piece.quads);
  const { groups, groupOf } = groupsOfSolids(skeleton);
  const patchGroup = Uint32Array.from(pieces.flatMap((piece, i) => piece.quads.map(() => groupOf[bones[i][1]])));
  return new Model(
    pieces.flatMap((piece) => fitted.get(piece)!.patches),
    { ...defaultStructure(quads.length, topologyOf(quads)), groups, patchGroup },
    {
      points: Float64Array.from(skeleton.solids.flatMap(({ vertices }) => vertices.flat())),
      lines: edgesOf(solids),
      rebuild,
    },
    warnings,
  );
}

function reportFaults(
  fitted: Fitted[],
  bones: Bone[],
  names: string[],
  nameBone: (bone: Bone) => string,
  warnings: string[],
): void {
  const folds = fitted.flatMap(({ fold }, i) =>
    fold ? [`${nameBone(bones[i])} at (${fold.map((x) => Number(x.toFixed(4))).join(', ')})`] : [],
  );
  if (folds.length > 0) warnings.push(`the skin folds in ${counted(folds.length, 'place')}: ${listed(folds, 5)}`);
  const poking = new Set(
    fitted.flatMap(({ gauges }, i) => gauges.flatMap((gauge, end) => (isPoking(gauge) ? [names[bones[i][end]]] : []))),
  );
  if (poking.size > 0) warnings.push(`the skin cuts into ${counted(poking.size, 'solid')}: ${listed([...poking], 5)}`);
}

/** Solids of one name and material share a group. */
function groupsOfSolids({ solids }: Skeleton): { groups: Group[]; groupOf: number[] } {
  const [groups, numbers] = [[] as Group[], new Map<string, number>()];
  const groupOf = solids.map(({ name, material }) => {
    const key = JSON.stringify([name, material]);
    if (!numbers.has(key)) numbers.set(key, groups.push({ name, material }) - 1);
    return numbers.get(key)!;
  });
  return { groups, groupOf };
}

/** The solids' edges, as pairs of the model's points. */
function edgesOf(solids: readonly Solid[]): Uint32Array {
  const lines: number[] = [];
  let first = 0;
  for (const { faces, curvatures } of solids) {
    for (const face of faces)
      face.forEach((to, i) => face.at(i - 1)! < to && lines.push(first + face.at(i - 1)!, first + to));
    first += curvatures.length;
  }
  return Uint32Array.from(lines);
}
