// How many vertices and triangles an assembly has once it is placed.
import type { Assembly, Instance } from '../model/assembly.js';
import type { Layout } from './plan.js';
import type { Tiling } from './tiling.js';

/** Items in a row that belong to one part. The items of a mesh are its corner vertices, then its tiles, then its edges. */
export interface Range {
  part: number;
  first: number;
  end: number;
}

/** Where the vertices of each part lie in a mesh that is not yet placed, part after part. */
export function rangesOf({ partOf }: Assembly, tiling: Tiling): Range[] {
  const { tiles, uses, useVertex, topology, cornerVertices, edgeCopies } = tiling;
  const owners = new Uint32Array(cornerVertices + tiles.length + edgeCopies.length);
  tiles.forEach(({ patch }, tile) => (owners[cornerVertices + tile] = partOf(patch)));
  uses.side.forEach((side, use) => {
    const edge = cornerVertices + tiles.length + (topology.useEdge[use] >> 1);
    owners[useVertex[use]] = owners[edge] = owners[cornerVertices + (side >> 2)];
  });
  const ranges: Range[] = [];
  owners.forEach((part, item) => {
    if (ranges.at(-1)?.part === part) ranges.at(-1)!.end++;
    else ranges.push({ part, first: item, end: item + 1 });
  });
  return ranges.sort((a, b) => a.part - b.part);
}

export function placedVertices(assembly: Assembly, tiling: Tiling, { firstVertex }: Layout): number {
  const { cornerVertices } = tiling;
  const before = (item: number): number => (item < cornerVertices ? item : firstVertex[item - cornerVertices]);
  return rangesOf(assembly, tiling).reduce(
    (total, { part, first, end }) => total + (before(end) - before(first)) * assembly.parts[part].instances.length,
    0,
  );
}

export function placedTriangles(
  { parts }: Assembly,
  { drawOrder }: Tiling,
  { firstTriangle }: Layout,
  instances: readonly Instance[],
): number {
  const before = (group: number): number => firstTriangle[drawOrder.start[group]];
  return instances.reduce(
    (total, { part }) => total + before(parts[part].groups[1]) - before(parts[part].groups[0]),
    0,
  );
}
