// Clears folds by tuning the vertices round them, one at a time. A vertex shapes only its own faces.
import type { Steps } from '../../steps.js';
import { patchesOf, rimsOf } from './faces.js';
import { foldOf, isTame } from './folds.js';
import type { Frame, Node, Tuning } from './frame.js';
import { UNTUNED } from './sectors.js';
import { shapeNode } from './vertices.js';

const ROUNDS = 8;
const MOST_FACES = 16;
const [TILT, SHORTER, LEAST_REACH] = [0.35, 0.6, 0.2];

export const foldOfFace = (frame: Frame, face: number, inHaste = false): number =>
  isTame(rimsOf(frame, face)) ? 0 : foldOf(patchesOf(frame, face), inHaste);

function movesFrom(tuning: Tuning | undefined): Tuning[] {
  const from = tuning ?? UNTUNED;
  const [x, y] = from.tilt;
  const moves: Partial<Tuning>[] = [
    ...(tuning ? [] : [{}]),
    { reach: from.reach * SHORTER },
    { even: from.even + 0.5 },
    { reach: from.reach * SHORTER, even: from.even + 0.5 },
    { tilt: [x + TILT, y] },
    { tilt: [x - TILT, y] },
    { tilt: [x, y + TILT] },
    { tilt: [x, y - TILT] },
  ];
  return moves.map((move) => ({ ...from, ...move })).filter(({ even, reach }) => even <= 1 && reach >= LEAST_REACH);
}

/** Finer moves, of the two edges of one face. */
function edgeMovesFrom({ spokes, tuning = UNTUNED }: Node, first: number): Tuning[] {
  const { turns = spokes.map(() => 0), stretches = spokes.map(() => 1) } = tuning;
  return [first, (first + 1) % spokes.length]
    .filter((i) => !spokes[i].isBreak)
    .flatMap((i) => [
      ...(spokes.length > 2 ? [TILT, -TILT] : []).map((by) => ({ ...tuning, turns: turns.with(i, turns[i] + by) })),
      ...[stretches[i] * SHORTER, stretches[i] / SHORTER]
        .filter((stretch) => stretch >= LEAST_REACH && stretch * tuning.reach < 2)
        .map((stretch) => ({ ...tuning, stretches: stretches.with(i, stretch) })),
    ]);
}

/** Lessens `folds`, which has an entry for each face. Returns whether it stopped at `limit` patches. */
export function* repairFolds(frame: Frame, folds: Float64Array, limit: number): Steps<boolean> {
  const { loops, spokeOf, faceOf } = frame;
  const facesOf = ({ spokes }: Node): number[] => [
    ...new Set(spokes.filter(({ edge }) => edge >= 0).map(({ edge }) => faceOf[edge])),
  ];
  const tune = (node: Node, tuning?: Tuning): void => {
    node.tuning = tuning;
    shapeNode(frame, node);
  };
  let spent = 0;

  const improve = (node: Node): boolean => {
    const faces = facesOf(node).sort((a, b) => folds[b] - folds[a]);
    const before = node.tuning;
    let [best, least] = [before, faces.reduce((total, face) => total + folds[face], 0)];
    if (least === 0 || faces.length > MOST_FACES) return false;
    spent += faces.reduce((total, face) => total + (loops[face].length === 4 ? 1 : loops[face].length), 0);
    const worst = node.spokes.findIndex(({ edge }) => faceOf[edge] === faces[0]);
    for (const move of [...movesFrom(before), ...edgeMovesFrom(node, worst)]) {
      tune(node, move);
      const found: number[] = [];
      let total = 0;
      for (const face of faces) if (total < least) total += found[found.push(foldOfFace(frame, face, true)) - 1];
      if (!(total < least - 0.01)) continue;
      [best, least] = [move, total];
      faces.forEach((face, i) => (folds[face] = found[i]));
      if (least === 0) break;
    }
    tune(node, best);
    return best !== before;
  };

  let waiting = new Set(frame.nodes);
  for (let round = 0; round < ROUNDS; round++) {
    const nodes = [...waiting].filter((node) => facesOf(node).some((face) => folds[face] > 0));
    waiting = new Set();
    // Extraordinary vertices come first: they cause most folds, and tuning another takes it out of its grid.
    for (const [i, node] of nodes.sort((a, b) => Number(a.isGrid) - Number(b.isGrid)).entries()) {
      if (spent >= limit) return true;
      yield { done: (round + i / nodes.length) / ROUNDS, step: 'repairing folds' };
      if (improve(node))
        for (const edge of facesOf(node).flatMap((face) => loops[face])) waiting.add(spokeOf[edge].node);
    }
  }
  return false;
}
