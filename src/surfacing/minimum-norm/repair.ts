// Frees the nodes of folded faces, one at a time, and searches for the legs that strain their faces least.
import { cross, dot, length, type Vec3 } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { isFolded } from './folds.js';
import { cornersOf } from './layout.js';
import { freshStarts, movesOf } from './moves.js';
import { PATCH_SIZE, type Net } from './net.js';
import { canFree, facesOf, legsInFrame, legsOf, refitFace, sectorNormal, setLegs, type Legs } from './refit.js';
import { strainOf } from './strain.js';

interface Repair {
  /** The legs of each freed node, in its own frame. */
  freed: Map<number, Legs>;
  folded: Set<number>;
  /** Whether it stopped at its limit. */
  limited: boolean;
}

/**
 * The size of the moves in each round. The first gives every node a fresh start, better or not, since one that is judged
 * beside neighbours that still overshoot would only bend to suit them.
 */
const ROUNDS = [0, 0, 0.3, 0.15, 0.3, 0.08, 0.15, 0.04];
/** How many trials the search may make on average for each patch of the limit. */
const TRIALS_PER_PATCH = 100;
/** The search at a node takes time as the square of its patches. */
const MOST_PATCHES_AT_NODE = 200;
/** The least sine between neighbouring legs. */
const LEAST_OPENING = 0.01;

const scratch = new Float64Array(PATCH_SIZE);

/** `limit` is the most patches to work on. */
export function* repairFolds(net: Net, folded: Set<number>, limit: number): Steps<Repair> {
  const { nodes, loops, nodeOf } = net.layout;
  const [freed, touched] = [new Set<number>(), new Set<number>()];
  const patchesOf = (faces: number[]): number => faces.reduce((total, face) => total + loops[face].length, 0);
  let [room, trials, limited] = [limit, limit * TRIALS_PER_PATCH, false];

  for (const round of ROUNDS.keys()) {
    const waiting = [...new Set([...folded].flatMap((face) => loops[face].map((corner) => nodeOf[corner])))];
    for (const [i, index] of waiting.entries()) {
      const faces = facesOf(net, nodes[index]);
      const size = patchesOf(faces);
      const isDone = round > 0 && !faces.some((face) => folded.has(face));
      if (isDone || size > MOST_PATCHES_AT_NODE || !canFree(net, nodes[index])) continue;
      const cost = patchesOf(faces.filter((face) => !touched.has(face)));
      if (cost > room || trials <= 0) {
        limited = true;
        continue;
      }
      yield { done: (round + i / waiting.length) / ROUNDS.length, step: 'repairing folds' };
      room -= cost;
      for (const face of faces) touched.add(face);
      trials -= size * improveNode(net, index, freed, round);
      for (const face of faces) {
        if (isFolded(net, face)) folded.add(face);
        else folded.delete(face);
      }
    }
  }
  return { freed: new Map([...freed].map((index) => [index, legsInFrame(net, nodes[index])])), folded, limited };
}

/** Returns how many trials it made. A node whose legs cannot be put in order stays as it is. */
function improveNode(net: Net, index: number, freed: Set<number>, round: number): number {
  const [node, amount] = [net.layout.nodes[index], ROUNDS[round]];
  const faces = facesOf(net, node);
  let [best, least, trials] = [legsOf(net, node), Infinity, 0];

  const attempt = (legs: Legs): boolean => {
    setLegs(net, node, legs);
    let strain = Infinity;
    if (isInOrder(net, index, legs)) {
      trials++;
      freed.add(index);
      strain = 0;
      for (let i = 0; i < faces.length && strain < least; i++) strain += strainOfFace(net, faces[i], freed);
    }
    const isBetter = strain < least;
    if (isBetter) [best, least] = [legs, strain];
    else setLegs(net, node, best);
    return isBetter;
  };

  if (round === 0) freshStarts(net, node).some(attempt);
  else [best, ...freshStarts(net, node)].forEach(attempt);
  for (const move of amount > 0 ? movesOf(net, node) : []) {
    const way = attempt(move(best, amount)) ? amount : -amount;
    for (let step = 0; step < 4 && attempt(move(best, way));) step++;
  }
  if (freed.has(index)) for (const face of faces) refitFace(net, face, freed);
  return trials;
}

function strainOfFace(net: Net, face: number, freed: Set<number>): number {
  const loop = net.layout.loops[face];
  return refitFace(net, face, freed).reduce(
    (total, normals, i) => total + strainOf(net.patch(loop[i], scratch).points, normals),
    0,
  );
}

/** Whether the legs go round counter-clockwise. Else the patches would turn over at the vertex itself. */
function isInOrder(net: Net, index: number, legs: Legs): boolean {
  const node = net.layout.nodes[index];
  const normals = node.flatMap((sector) => new Array<Vec3>(sector.corners.length).fill(sectorNormal(net, sector)));
  const opens = (at: number, normal: Vec3): boolean =>
    dot(cross(legs[at], legs[at + 1]), normal) > LEAST_OPENING * length(legs[at]) * length(legs[at + 1]);
  return cornersOf(node).every((_, i) => opens(3 * i, normals[i]) && opens(3 * i + 1, normals[i]));
}
