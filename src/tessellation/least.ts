import { COLLAPSED, type Topology, type UseIndex } from '../model/topology.js';

/**
 * The fewest segments each way with which each tile's mesh stays a manifold. A loop needs three. Where two edges, or
 * diagonals of strips, could join the same corners, their tiles need two.
 */
export function leastSegments(topology: Topology, uses: UseIndex): Uint8Array {
  const { edgeCorners, edgeKind, useEdge, sideStart, cornerCount } = topology;
  const least = new Uint8Array(sideStart.length >> 2).fill(1);
  // What a link belongs to: an edge, or the complement of a tile.
  const links = new Map<number, number>();
  const raise = (owner: number, count: number): void => {
    const { start, items } = uses.ofEdge;
    if (owner < 0) least[~owner] = Math.max(least[~owner], count);
    else for (let at = start[owner]; at < start[owner + 1]; at++) raise(~(uses.side[items[at]] >> 2), count);
  };
  const link = (a: number, b: number, owner: number): void => {
    const key = Math.min(a, b) * cornerCount + Math.max(a, b);
    const other = links.get(key);
    if (other === undefined) links.set(key, owner);
    else if (other !== owner) {
      raise(other, 2);
      raise(owner, 2);
    }
    if (a === b) raise(owner, 3);
  };
  for (let edge = 0; edge < edgeKind.length; edge++)
    if (edgeKind[edge] !== COLLAPSED) link(edgeCorners[2 * edge], edgeCorners[2 * edge + 1], edge);

  const isSingle = (side: number): boolean => sideStart[side + 1] - sideStart[side] === 1;
  const isCollapsed = (side: number): boolean => edgeKind[useEdge[sideStart[side]] >> 1] === COLLAPSED;
  for (let side = 0; side + 1 < sideStart.length; side++) {
    if (!isSingle(side ^ 1) || !isSingle(side ^ 2) || !isSingle(side ^ 3)) continue;
    if (isCollapsed(side) || isCollapsed(side ^ 1) || isCollapsed(side ^ 3)) continue;
    // A strip along this side may join each of its corners to either end of the opposite one.
    const opposite = useEdge[sideStart[side ^ 2]];
    const end = sideStart[side + 1] - Number(isCollapsed(side ^ 2));
    for (let use = sideStart[side]; use < end; use++) {
      link(edgeCorners[useEdge[use] ^ 1], edgeCorners[opposite ^ 1], ~(side >> 2));
      if (!isCollapsed(side ^ 2)) link(edgeCorners[useEdge[use]], edgeCorners[opposite], ~(side >> 2));
    }
  }
  return least;
}
