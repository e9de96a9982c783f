// Pairs coincident edges. Where solids touch there are four or more, and each solid must get its own.
import { bundlesOf, type Bundle, type Round } from './match.js';
import type { Seams } from './seams.js';

type Member = Bundle[number];

/** Partners are looked for among this many neighbours in the file's order. */
const MOST_RIVALS = 8;

export function pairEdges(seams: Seams, round: Round): void {
  const { shells } = seams;
  const mayPair = (a: Member, b: Member): boolean =>
    a.edge.face !== b.edge.face ||
    (round.allowsSeams && (a.isOpposite !== b.isOpposite) === (a.edge.against === b.edge.against));
  const pair = (a: Member, b: Member): void => seams.pair(a.edge, b.edge, a.isOpposite !== b.isOpposite);

  const crowded: Bundle[] = [];
  for (const bundle of bundlesOf(seams, round)) {
    if (bundle.length > 2) crowded.push(bundle.sort((a, b) => a.edge.face - b.edge.face));
    else if (mayPair(bundle[0], bundle[1])) pair(bundle[0], bundle[1]);
  }

  const bundlesAt = new Map<number, number[]>();
  crowded.forEach((bundle, i) => {
    for (const { edge } of bundle) {
      if (!bundlesAt.has(edge.face)) bundlesAt.set(edge.face, []);
      bundlesAt.get(edge.face)!.push(i);
    }
  });
  /** Two faces that meet along all their edges lie on each other, and belong to different solids. */
  const outlines = new Map<number, string>();
  for (const [face, bundles] of bundlesAt)
    if (bundles.length >= seams.part.faces[face].loops.flat().length) outlines.set(face, bundles.join());

  const areTwins = (a: number, b: number): boolean => outlines.has(a) && outlines.get(a) === outlines.get(b);

  const cost = (bundle: Bundle, { edge: { face: a } }: Member, { edge: { face: b } }: Member): number => {
    if (a === b) return -2;
    if (shells.find(a) === shells.find(b)) return -1;
    if (areTwins(a, b)) return 1;
    const rest =
      bundle.length > MOST_RIVALS ? [] : bundle.filter(({ edge }) => edge.isFree && edge.face !== a && edge.face !== b);
    return rest.length === 2 && areTwins(rest[0].edge.face, rest[1].edge.face) ? 1 : 0;
  };
  /** Files list a solid's faces together, so of equal choices the first in their order is taken. */
  const settle = (bundle: Bundle, mostCost: number): void => {
    for (let limit = -2; limit <= mostCost; limit++) {
      bundle.forEach((a, i) => {
        const fits = (b: Member): boolean => b.edge.isFree && mayPair(a, b) && cost(bundle, a, b) <= limit;
        const partner = a.edge.isFree && bundle.slice(i + 1, i + 1 + MOST_RIVALS).find(fits);
        if (partner) pair(a, partner);
      });
    }
  };

  for (const bundle of crowded) settle(bundle, -1);
  // Each choice is carried round its faces before another is made, so that the choices agree.
  const waiting = crowded.map((_, i) => i).reverse();
  const isSettled = new Uint8Array(crowded.length);
  for (let i; (i = waiting.pop()) !== undefined;) {
    if (isSettled[i]) continue;
    isSettled[i] = 1;
    settle(crowded[i], 1);
    for (const { edge } of crowded[i]) {
      for (const next of bundlesAt.get(edge.face) ?? []) waiting.push(next);
      bundlesAt.delete(edge.face);
    }
  }
}
