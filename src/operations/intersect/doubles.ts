// Finds what was traced twice, and what is no part of a branch.
import { boxOf } from '../../math/box.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import type { Ending, Piece } from './march.js';
import { finderOf } from './nearby.js';
import { isOnSides, locateOn, nodeBetween, outsideOf, type Node, type Scales } from './node.js';
import { boxOfNodes, endsOf, isSameBodies, lengthOf, type End } from './pieces.js';

/** A piece's nodes, cut where any of some points lie on it. */
function cutAt(nodes: Node[], points: Vec3[], scales: Scales): Node[][] {
  const reach = 2 * scales.join;
  const parts = [nodes];
  for (const point of points) {
    parts.some((part, index) => {
      if ([part[0], part.at(-1)!].some(({ position }) => distance(position, point) <= reach)) return false;
      const found = locateOn(part, point, reach, scales);
      if (!found) return false;
      const { node, at } = found;
      parts.splice(index, 1, [...part.slice(0, Math.ceil(at)), node], [node, ...part.slice(Math.floor(at) + 1)]);
      return true;
    });
  }
  return parts;
}

/** A curve along a seam is found from both sides, each cut in its own places. This keeps each stretch once. */
export function* withoutDoubles(pieces: Piece[], scales: Scales): Steps<Piece[]> {
  const entries = pieces
    .map((piece) => {
      const outside = piece.nodes.reduce((most, node) => Math.max(most, outsideOf(node)), scales.touch);
      return { piece, outside, length: lengthOf(piece.nodes), kept: [] as Piece[] };
    })
    .sort((p, q) => p.outside - q.outside || q.length - p.length);
  const near = finderOf(entries, ({ piece }) => boxOfNodes(piece.nodes, scales));
  for (const [index, { piece, kept }] of entries.entries()) {
    yield { done: index / entries.length, step: 'joining' };
    const { nodes, endings } = piece;
    const rivals = near(boxOfNodes(nodes, scales), 2 * scales.join)
      .flatMap((entry) => entry.kept.map((rival) => rival.nodes))
      .filter((rival) => isSameBodies(rival[0], nodes[0]));
    const isDouble = (part: Node[]): boolean =>
      [0.29, 0.5, 0.73].every((share) => {
        const at = share * (part.length - 1);
        const node =
          nodeBetween(part[Math.floor(at)], part[Math.floor(at) + 1], at % 1, scales) ?? part[Math.round(at)];
        return rivals.some((rival) => locateOn(rival, node.position, 2 * scales.join, scales));
      });
    const ends = rivals.flatMap((rival) => [rival[0].position, rival.at(-1)!.position]);
    const parts = cutAt(nodes, ends, scales);
    const fresh = parts.filter((part) => !isDouble(part));
    if (fresh.length === parts.length) kept.push(piece);
    else
      for (const part of fresh) {
        const ending = (k: number): Ending => (part === parts.at(-k) && endings[k] !== 'loop' ? endings[k] : 'seam');
        kept.push({ nodes: part, endings: [ending(0), ending(1)] });
      }
  }
  return entries.flatMap(({ kept }) => kept);
}

/** The short pieces that run out into the band and lead nowhere. That is how a crease shows where it grazes a surface. */
export function spursOf(pieces: Piece[], scales: Scales): Set<Piece> {
  const nearEnd = finderOf(pieces.flatMap(endsOf), ({ node }) => boxOf(node.position));
  const leadsNowhere = ({ node, piece }: End, reach: number): boolean =>
    outsideOf(node) > scales.join / 4 &&
    nearEnd(node.position, reach).every((end) => end.piece === piece || !isSameBodies(end.node, node));
  return new Set(
    pieces.filter((piece) => {
      const length = lengthOf(piece.nodes);
      if (length > scales.bridge || !isOnSides(piece.nodes, scales)) return false;
      return endsOf(piece).some((end) => leadsNowhere(end, length / 2));
    }),
  );
}
