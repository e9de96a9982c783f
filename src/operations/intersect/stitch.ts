import { boxOf, diagonal, widenedBox, type Box } from '../../math/box.js';
import { distance, dot, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import type { Ending, Piece } from './march.js';
import { finderOf } from './nearby.js';
import { arcBetween, isOnBorder, isOnSides, locateOn, nodeBetween, outsideOf, type Node, type Scales } from './node.js';

/** Pieces that follow each other. If it is closed, its last node is followed by its first. */
export interface Chain {
  nodes: Node[];
  closed: boolean;
  length: number;
  /** The widest gap between two of its pieces. */
  gap: number;
  /** Where it stops at a seam, with nothing found beyond. */
  looseEnds: Node[];
}

export interface End {
  piece: Piece;
  node: Node;
  ending: Ending;
  /** The unit direction in which the piece leaves. */
  heading: Vec3;
  mate?: End;
}

export const lengthOf = (nodes: readonly Node[]): number =>
  nodes.reduce((sum, node, i) => (i ? sum + arcBetween(nodes[i - 1], node) : 0), 0);

/** The curves of two bodies that touch in an assembly are kept apart, so that each body has its whole section. */
export const isSameBodies = (p: Node, q: Node): boolean =>
  p.a.sheet.body === q.a.sheet.body && p.b.sheet.body === q.b.sheet.body;

/** A box that holds the arcs between the nodes too. */
export function boxOfNodes(nodes: readonly Node[], { turn }: Scales): Box {
  const box = boxOf(nodes.flatMap(({ position }) => position));
  return widenedBox(box, (turn * diagonal(box)) / 4);
}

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

export function endsOf(piece: Piece): End[] {
  const { nodes, endings } = piece;
  if (endings[0] === 'loop') return [];
  return [nodes, nodes.toReversed()].map((run, k) => {
    const [node, far] = [run[0], distance(run[0].position, run[run.length >> 1].position)];
    const inner = run.find(({ position }) => distance(position, node.position) > 1e-3 * far) ?? run.at(-1)!;
    return { piece, node, ending: endings[k], heading: unit(sub(node.position, inner.position)) };
  });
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
