// Rows and columns of quads. A cell is named by its bottom half-edge, which runs from (i, j) to (i + 1, j).
import type { HalfEdges } from '../../model/half-edges.js';

export type Links = Pick<HalfEdges, 'origin' | 'next' | 'twin'>;

const turned = ({ next }: Links, edge: number, turns: number): number => {
  for (; turns > 0 && edge >= 0; turns--) edge = next[edge];
  return edge;
};

/** The cell beyond a side of another, or -1. */
const beyond = (links: Links, cell: number, side: number): number =>
  cell < 0 ? -1 : turned(links, links.twin[turned(links, cell, side)], (6 - side) % 4);

/** The cell at (i, j) from `home`, or -1 past a border. */
function cellAt(links: Links, home: number, i: number, j: number): number {
  for (; i !== 0; i -= Math.sign(i)) home = beyond(links, home, i > 0 ? 1 : 3);
  for (; j !== 0; j -= Math.sign(j)) home = beyond(links, home, j > 0 ? 2 : 0);
  return home;
}

/** A half-edge that leaves the vertex at (i, j), in the cell nearest to `home`. */
export function cornerAt(links: Links, home: number, i: number, j: number): number {
  const [isRight, isUp] = [Number(i > 0), Number(j > 0)];
  return turned(links, cellAt(links, home, i - isRight, j - isUp), isUp ? 3 - isRight : isRight);
}

/** The half-edge between (i, j) and the next vertex along `axis`, in the cell nearest to `home`, and whether it runs back. */
export function edgeAt(links: Links, home: number, axis: number, i: number, j: number): [number, boolean] {
  if (axis === 0) return [turned(links, cellAt(links, home, i, j - Number(j > 0)), j > 0 ? 2 : 0), j > 0];
  return [turned(links, cellAt(links, home, i - Number(i > 0), j), i > 0 ? 1 : 3), i <= 0];
}
