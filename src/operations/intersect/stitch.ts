import { boxOf } from '../../math/box.js';
import { distance, dot, sub } from '../../math/vec3.js';
import type { Piece } from './march.js';
import { finderOf } from './nearby.js';
import { isOnBorder, type Node, type Scales } from './node.js';
import { endsOf, isSameBodies, lengthOf, type End } from './pieces.js';

/** Pieces that follow each other. If it is closed, its last node is followed by its first. */
interface Chain {
  nodes: Node[];
  closed: boolean;
  length: number;
  /** The widest gap between two of its pieces. */
  gap: number;
  /** Where it stops at a seam, with nothing found beyond. */
  looseEnds: Node[];
}

/** Pairs free ends within `reach`, the nearest first. Where several meet, the straightest way through is taken. */
function mate(ends: End[], reach: number, scales: Scales, allows: (p: End, q: End) => boolean): void {
  const free = ends.filter((end) => !end.mate);
  const near = finderOf([...free.keys()], (i) => boxOf(free[i].node.position));
  const offers = free.flatMap((p, i) =>
    near(p.node.position, reach).flatMap((j) => {
      const [q, gap] = [free[j], distance(p.node.position, free[j].node.position)];
      if (j <= i || !allows(p, q) || (p.piece === q.piece && lengthOf(p.piece.nodes) < 3 * gap)) return [];
      return { p, q, cost: (gap + scales.join) * (2 + dot(p.heading, q.heading)) };
    }),
  );
  for (const { p, q } of offers.sort((x, y) => x.cost - y.cost)) if (!p.mate && !q.mate) [p.mate, q.mate] = [q, p];
}

/** Joins pieces end to end. */
export function stitch(pieces: Piece[], scales: Scales): Chain[] {
  const endsOfPiece = new Map(pieces.map((piece) => [piece, endsOf(piece)]));
  const ends = [...endsOfPiece.values()].flat();
  const isKin = (p: End, q: End): boolean => isSameBodies(p.node, q.node);
  mate(ends, 3 * scales.join, scales, isKin);
  mate(ends, scales.bridge, scales, (p, q) => isKin(p, q) && p.ending !== 'border' && q.ending !== 'border');
  mate(ends, 3 * scales.join, scales, (p, q) => p.ending === 'border' && q.ending === 'border');

  const chains: Chain[] = [];
  const used = new Set<Piece>();
  const follow = (first: End): void => {
    const chain: Chain = { nodes: [], closed: false, length: 0, gap: 0, looseEnds: [] };
    let last = first;
    for (let end: End | undefined = first; end && !used.has(end.piece); end = last.mate) {
      const [head, tail] = endsOfPiece.get(end.piece)!;
      const nodes = end === head ? end.piece.nodes : end.piece.nodes.toReversed();
      used.add(end.piece);
      last = end === head ? tail : head;
      const next = last.mate?.node.position ?? last.node.position;
      const gap = distance(last.node.position, next);
      // Pieces that overlap a little are not counted twice.
      const isBack = dot(sub(next, last.node.position), last.heading) < -0.9 * gap;
      chain.length += lengthOf(nodes) + (isBack && dot(last.heading, last.mate!.heading) < -0.9 ? -gap : gap);
      chain.gap = Math.max(chain.gap, gap);
      for (const node of last.mate && gap <= 3 * scales.join ? nodes.slice(0, -1) : nodes) chain.nodes.push(node);
    }
    chain.closed = last.mate === first;
    chain.looseEnds = [first, last].flatMap(({ mate, ending, node }) =>
      !mate && ending === 'seam' && !isOnBorder(node, scales) ? node : [],
    );
    chains.push(chain);
  };
  for (const end of [...ends.filter(({ mate }) => !mate), ...ends]) if (!used.has(end.piece)) follow(end);
  for (const { nodes } of pieces.filter((piece) => !used.has(piece)))
    chains.push({ nodes: nodes.slice(0, -1), closed: true, length: lengthOf(nodes), gap: 0, looseEnds: [] });
  return chains;
}
