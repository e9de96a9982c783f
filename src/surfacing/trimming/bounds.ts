import { distance, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace } from '../../model/brep.js';

/** An edge that a face uses once, with its vertices as the face's loops join them. */
export interface Bound {
  edge: number;
  isForward: boolean;
  start: number;
  end: number;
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
  const merged = new Map<number, number>();
  const single = new Map<number, number>();
  let gap = 0;
  for (const loop of loops) {
    let isPaired: boolean | undefined;
    for (let i = 0; i < loop.length; i++) {
      const directed = loop[i];
      const next = loop[(i + 1) % loop.length];
      const end = startOf(directed ^ 1);
      // Some files list a loop's edges out of order, which does no harm if their vertices pair up.
      if (end === startOf(next) || !(isPaired ??= isPairedUp(loop, startOf))) {
        gap = Math.max(gap, distance(firstPoint(samples, directed ^ 1), firstPoint(samples, next)));
        merge(merged, end, startOf(next));
      }
      if (isOnePoint(samples[directed >> 1])) merge(merged, startOf(directed), end);
      else if (!single.delete(directed >> 1)) single.set(directed >> 1, directed);
    }
  }
  const bounds: Bound[] = [];
  single.forEach((directed, edge) => {
    const { start, end } = edges[edge];
    bounds.push({ edge, isForward: directed === 2 * edge, start: find(merged, start), end: find(merged, end) });
  });
  return { bounds, gap };
}

function firstPoint(samples: Vec3[][], directed: number): Vec3 {
  const own = samples[directed >> 1];
  return own[directed & 1 ? own.length - 1 : 0];
}

function isOnePoint(points: Vec3[]): boolean {
  for (let i = 1; i < points.length; i++) if (distance(points[i], points[0]) !== 0) return false;
  return true;
}

function find(merged: Map<number, number>, vertex: number): number {
  while (merged.has(vertex)) vertex = merged.get(vertex)!;
  return vertex;
}

function merge(merged: Map<number, number>, a: number, b: number): void {
  if (a !== b && find(merged, a) !== find(merged, b)) merged.set(find(merged, a), find(merged, b));
}
