import { boxOf } from '../../math/box.js';
import { listAt } from '../../math/lists.js';
import { distance } from '../../math/vec3.js';
import { UNIT_SQUARE } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { footOn } from './contact.js';
import { trace, type Piece } from './march.js';
import { finderOf, type Finder } from './nearby.js';
import {
  innermostOf,
  isOnSheets,
  isTangential,
  locateOn,
  nearest,
  nodeOf,
  onPlane,
  outsideOf,
  settleOnBoth,
  type Node,
  type Scales,
} from './node.js';
import { endsOf, isSameBodies, lengthOf } from './pieces.js';
import { seedWithin } from './search.js';
import type { Sheet } from './sheet.js';

/** A guess at the same place on each pair of sheets, of the same bodies, that come near a node. */
function neighboursOf(node: Node, near: Finder<Sheet>[], scales: Scales): Node[] {
  const [feetA, feetB] = [node.a, node.b].map(({ sheet }, k) =>
    near[k](node.position, 10 * scales.join)
      .filter(({ body }) => body === sheet.body)
      .map((other) => footOn(other, node.position, scales))
      .filter(({ position }) => distance(position, node.position) < scales.bridge),
  );
  return feetA.flatMap((a) => feetB.map((b) => nodeOf(a, b)));
}

/** A node in the band past a seam lies on a sheet's continuation. This moves it to the sheets that really are there. */
export function rehomed(node: Node, near: Finder<Sheet>[], scales: Scales): Node {
  if (outsideOf(node) <= scales.touch) return node;
  const others = neighboursOf(node, near, scales)
    .flatMap((start) => settleOnBoth(start, onPlane(node.position, node.tangent), scales) ?? [])
    .filter(({ position }) => distance(position, node.position) <= 3 * scales.join);
  return innermostOf([node, ...others]);
}

/** The pieces traced so far. */
export class Tracer {
  readonly pieces: Piece[] = [];
  readonly dots: Node[] = [];
  private readonly onSheet = new Map<Sheet, Piece[]>();

  constructor(private readonly scales: Scales) {}

  /** Traces from each seed that lies on no piece of its own two sheets. */
  *grow(seeds: Node[], done: number): Steps<void> {
    const { scales, onSheet } = this;
    for (const seed of seeds.sort((p, q) => outsideOf(p) - outsideOf(q))) {
      const known = listAt(onSheet, seed.a.sheet);
      const holds = ({ nodes }: Piece): boolean =>
        nodes[0].b.sheet === seed.b.sheet && locateOn(nodes, seed.position, scales.join, scales) !== undefined;
      if (seed.a.isSingular || seed.b.isSingular || known.some(holds)) continue;
      const piece = yield* trace(seed, scales, done);
      known.push(piece);
      if (lengthOf(piece.nodes) > 3 * scales.join) this.pieces.push(piece);
      else this.dots.push(innermostOf(piece.nodes));
    }
  }

  /** A curve that stops at a seam must go on. This finds the pieces that only clip a sheet, which cells can pass over. */
  *followSeams(near: Finder<Sheet>[]): Steps<void> {
    const { scales, pieces } = this;
    for (let from = 0, round = 0; from < pieces.length && round < 50; round++) {
      const nearEnd = finderOf(pieces.flatMap(endsOf), ({ node }) => boxOf(node.position));
      const ends = pieces.slice(from).flatMap(endsOf);
      from = pieces.length;
      for (const { node, piece, ending, heading } of ends) {
        const mates = nearEnd(node.position, 3 * scales.join).filter((end) => isSameBodies(end.node, node));
        const isMet = mates.some((end) => end.piece !== piece && distance(end.heading, heading) > 0.1);
        if (ending !== 'seam' || isMet) continue;
        yield { done: 1, step: 'intersecting' };
        const seeds = neighboursOf(node, near, scales).flatMap((start) =>
          [
            settleOnBoth(start, nearest, scales) ?? [],
            seedWithin(start, [UNIT_SQUARE, UNIT_SQUARE], scales) ?? [],
          ].flat(),
        );
        yield* this.grow(
          seeds.filter((seed) => isOnSheets(seed, scales) && !isTangential(seed, scales, 2)),
          1,
        );
      }
    }
  }
}
