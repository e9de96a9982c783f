// The measures and the ends of traced pieces.
import { boxOf, diagonal, widenedBox, type Box } from '../../math/box.js';
import { distance, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { Ending, Piece } from './march.js';
import { arcBetween, type Node, type Scales } from './node.js';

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

export function endsOf(piece: Piece): End[] {
  const { nodes, endings } = piece;
  if (endings[0] === 'loop') return [];
  return [nodes, nodes.toReversed()].map((run, k) => {
    const [node, far] = [run[0], distance(run[0].position, run[run.length >> 1].position)];
    const inner = run.find(({ position }) => distance(position, node.position) > 1e-3 * far) ?? run.at(-1)!;
    return { piece, node, ending: endings[k], heading: unit(sub(node.position, inner.position)) };
  });
}
