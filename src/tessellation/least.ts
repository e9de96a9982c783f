import { firstEqualPairs } from '../math/buckets.js';
import { NumberList } from '../math/number-list.js';
import { COLLAPSED, type Topology, type UseIndex } from '../model/topology.js';

/**
 * The fewest segments each way with which each tile's mesh stays a manifold. A loop needs three. Where two edges, or
 * diagonals of strips, could join the same corners, their tiles need two.
 */
export function leastSegments(topology: Topology, uses: UseIndex): Uint8Array {
  const least = new Uint8Array(topology.sideStart.length >> 2).fill(1);
  const { start, items } = uses.ofEdge;
  const raise = (owner: number, count: number): void => {
    if (owner < 0) least[~owner] = Math.max(least[~owner], count);
    else for (let at = start[owner]; at < start[owner + 1]; at++) raise(~(uses.side[items[at]] >> 2), count);
  };
  const { ends, owners } = linksOf(topology);
  const first = firstEqualPairs(ends, topology.cornerCount);
  for (let link = 0; link < first.length; link++) {
    if (owners[first[link]] !== owners[link]) {
      raise(owners[first[link]], 2);
      raise(owners[link], 2);
    }
    if (ends[2 * link] === ends[2 * link + 1]) raise(owners[link], 3);
  }
  return least;
}

/** The pairs of corners that one segment could join, and what each belongs to: an edge, or the complement of a tile. */
function linksOf({ edgeCorners, edgeKind, useEdge, sideStart }: Topology): { ends: Uint32Array; owners: Int32Array } {
  const room = edgeKind.length + useEdge.length;
  const [ends, owners] = [new NumberList(Uint32Array, 2 * room), new NumberList(Int32Array, room)];
  const link = (a: number, b: number, owner: number): void => {
    ends.push(a);
    ends.push(b);
    owners.push(owner);
  };
  for (let edge = 0; edge < edgeKind.length; edge++)
    if (edgeKind[edge] !== COLLAPSED) link(edgeCorners[2 * edge], edgeCorners[2 * edge + 1], edge);

  const isSingle = (side: number): boolean => sideStart[side + 1] - sideStart[side] === 1;
  const isCollapsed = (side: number): boolean => edgeKind[useEdge[sideStart[side]] >> 1] === COLLAPSED;
  for (let side = 0; side + 1 < sideStart.length; side++) {
    if (!isSingle(side ^ 1) || !isSingle(side ^ 2) || !isSingle(side ^ 3)) continue;
    if (isCollapsed(side) || isCollapsed(side ^ 1) || isCollapsed(side ^ 3)) continue;
    // All four sides of a plain quad give the same two diagonals.
    if (side & 3 && isSingle(side) && !isCollapsed(side ^ 2)) continue;
    // A strip along this side may join each of its corners to either end of the opposite one.
    const opposite = useEdge[sideStart[side ^ 2]];
    const end = sideStart[side + 1] - Number(isCollapsed(side ^ 2));
    for (let use = sideStart[side]; use < end; use++) {
      link(edgeCorners[useEdge[use] ^ 1], edgeCorners[opposite ^ 1], ~(side >> 2));
      if (!isCollapsed(side ^ 2)) link(edgeCorners[useEdge[use]], edgeCorners[opposite], ~(side >> 2));
    }
  }
  return { ends: ends.values.subarray(0, ends.length), owners: owners.values };
}
