// What the surfaces that follow a network's curves end with.
import { PatchloomError } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import { distance, pointAt, ZERO } from '../../math/vec3.js';
import { defaultStructure } from '../../model/loose-patches.js';
import { Model, type Source } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import { markSmoothSeams } from '../../model/seams.js';
import { sew } from '../../model/sew.js';
import type { Patch } from '../../patches/kind.js';
import type { NetworkLoops } from './loops.js';
import { faceReporter } from './report.js';

/** A folded face whose control points reach this many times as far as its curves would be a spike. */
const WILD = 5;

/** Whether to keep each face. It warns of those that fold, and of those that it leaves open. */
export function tameFaces(
  { graph, loops, shapes }: Pick<NetworkLoops, 'graph' | 'loops' | 'shapes'>,
  filled: Patch[][],
  isFolded: (face: number) => boolean,
  warnings: string[],
): boolean[] {
  const say = faceReporter(graph, loops, warnings);
  const reachOf = (xyz: number[]): number => diagonal(boxOf(xyz));
  const isKept = loops.map(
    (loop, face) =>
      !isFolded(face) ||
      reachOf(filled[face].flatMap((patch) => [...patch.points])) <
        WILD * reachOf(loop.flatMap((step) => shapes[step].samples.flat())),
  );
  say(
    (face) => isKept[face] && isFolded(face),
    (count) => `the surface folds on ${count}`,
  );
  say(
    (face) => !isKept[face],
    (count) => `left open ${count} whose curves twist too much to be filled`,
  );
  if (!isKept.includes(true)) throw new PatchloomError('bad-geometry', warnings[warnings.length - 1]);
  return isKept;
}

/** Neighbouring patches share their curves to the last digits, so sewing finds the topology, T-nodes and all. */
export function modelOf(
  network: Network,
  patches: Patch[],
  source: Source,
  size: number,
  warnings: string[],
  shares?: number[],
): Model {
  const { points, curves, group, materialLibraries } = network;
  const spans = patches.map((patch) => patch.kind.spans(patch));
  const topology = markSmoothSeams(
    sew(spans, 1e-8 * size + 1e-14 * distance(pointAt(points, curves[0].points[0]), ZERO)),
    spans,
  );
  const structure = { ...defaultStructure(patches.length, topology), groups: [group], materialLibraries };
  if (shares) structure.patchShare.set(shares);
  return new Model(patches, structure, source, warnings);
}
