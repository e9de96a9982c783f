import { distance, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace } from '../../model/brep.js';

/** An edge that a face uses once, with its vertices as the face's loops join them. */
export interface Bound {
  edge: number;
  isForward: boolean;
  vertices: readonly [number, number];
}

function isPairedUp(loop: number[], startOf: (directed: number) => number): boolean {
  const odd = new Set<number>();
  for (const directed of loop)
    for (const vertex of [startOf(directed), startOf(directed ^ 1)]) if (!odd.delete(vertex)) odd.add(vertex);
  return odd.size === 0;
}

/** A face's edges but its seams, and the widest gap between one edge and the next. `samples` has points of each edge. */
export function boundsOf({ loops }: BrepFace, edges: BrepEdge[], samples: Vec3[][]): { bounds: Bound[]; gap: number } {
  const startOf = (directed: number): number => (directed & 1 ? edges[directed >> 1].end : edges[directed >> 1].start);
  const firstPoint = (directed: number): Vec3 => samples[directed >> 1].at(directed & 1 ? -1 : 0)!;
  const merged = new Map<number, number>();
  const find = (vertex: number): number => {
    while (merged.has(vertex)) vertex = merged.get(vertex)!;
    return vertex;
  };
  const merge = (a: number, b: number): void => {
    if (find(a) !== find(b)) merged.set(find(a), find(b));
  };
  const single = new Map<number, number>();
  let gap = 0;
  for (const loop of loops) {
    let isPaired: boolean | undefined;
    loop.forEach((directed, i) => {
      const [back, next] = [directed ^ 1, loop[(i + 1) % loop.length]];
      // Some files list a loop's edges out of order, which does no harm if their vertices pair up.
      if (startOf(back) === startOf(next) || !(isPaired ??= isPairedUp(loop, startOf))) {
        gap = Math.max(gap, distance(firstPoint(back), firstPoint(next)));
        merge(startOf(back), startOf(next));
      }
      const own = samples[directed >> 1];
      if (own.every((point) => distance(point, own[0]) === 0)) merge(startOf(directed), startOf(back));
      else if (!single.delete(directed >> 1)) single.set(directed >> 1, directed);
    });
  }
  const bounds: Bound[] = [];
  single.forEach((directed, edge) =>
    bounds.push({ edge, isForward: directed === 2 * edge, vertices: [find(edges[edge].start), find(edges[edge].end)] }),
  );
  return { bounds, gap };
}
