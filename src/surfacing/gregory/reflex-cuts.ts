import { areaVector, cross, DEGREE, dot, perpendicular, pointAt, sub, unit } from '../../math/vec3.js';
import { addHalfEdge, faceLoop, type HalfEdges } from '../../model/half-edges.js';

type Point = readonly [number, number];

const STRAIGHT = Math.PI + 0.5 * DEGREE;

const turnOf = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** The angle at `at` from `from` counter-clockwise to `to`, in [0, 2 pi). */
function sweep(at: Point, from: Point, to: Point): number {
  const along = (from[0] - at[0]) * (to[0] - at[0]) + (from[1] - at[1]) * (to[1] - at[1]);
  return (Math.atan2(turnOf(at, from, to), along) + 2 * Math.PI) % (2 * Math.PI);
}

/**
 * Cuts faces by a diagonal from each reflex corner between two sharp edges. Such a corner keeps its tangents, so one
 * patch across it would fold. A corner with no diagonal inside its face, as in a self-crossing one, is left.
 */
export function cutReflexCorners(mesh: HalfEdges, points: Float64Array): void {
  const faceCount = mesh.firstEdge.length;
  for (let face = 0; face < faceCount; face++) {
    const loop = faceLoop(mesh, face);
    const pinned = new Set(
      loop.filter((edge, k) => mesh.sharp[edge] && mesh.sharp[loop.at(k - 1)!]).map((edge) => mesh.corner[edge]),
    );
    if (loop.length < 4 || pinned.size === 0) continue;
    const polygon = loop.map((edge) => pointAt(points, mesh.origin[edge]));
    const normal = unit(areaVector(polygon));
    const x = perpendicular(normal);
    const y = cross(normal, x);
    const flatten = (edge: number): Point => {
      const offset = sub(pointAt(points, mesh.origin[edge]), polygon[0]);
      return [dot(offset, x), dot(offset, y)];
    };

    const waiting = [face];
    for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
      const edges = faceLoop(mesh, part);
      const flat = edges.map(flatten);
      for (let from = 0; from < edges.length; from++) {
        const to = pinned.has(mesh.corner[edges[from]]) ? bestDiagonal(flat, from) : undefined;
        if (to === undefined) continue;
        waiting.push(part, splitFace(mesh, part, edges, from, to));
        break;
      }
    }
  }
}

/** If corner `from` is reflex, the far end of a short diagonal that leaves no thin or reflex angle there. */
function bestDiagonal(polygon: Point[], from: number): number | undefined {
  const n = polygon.length;
  const corner = (k: number): number => sweep(polygon[k], polygon[(k + 1) % n], polygon[(k + n - 1) % n]);
  if (n < 4 || corner(from) <= STRAIGHT) return undefined;
  const anglesAt = (k: number, other: number): number[] => {
    const first = sweep(polygon[k], polygon[(k + 1) % n], polygon[other]);
    return [first, corner(k) - first];
  };
  const candidates = polygon.flatMap((point, to) => {
    const [here, there] = [anglesAt(from, to), anglesAt(to, from)];
    const least = Math.min(...here, ...there, Math.PI / 2);
    const length = Math.hypot(point[0] - polygon[from][0], point[1] - polygon[from][1]);
    if (!(least > 1e-6 && length > 0)) return [];
    return [{ to, cost: (length / Math.sqrt(least)) * (Math.max(...here) > Math.PI - 5 * DEGREE ? 4 : 1) }];
  });
  const isClear = ({ to }: { to: number }): boolean =>
    polygon.every((c, k) => {
      const [a, b, d] = [polygon[from], polygon[to], polygon[(k + 1) % n]];
      const touchesEnd = [c, d].some((p) => [a, b].some((q) => p[0] === q[0] && p[1] === q[1]));
      const [sideC, sideD] = [turnOf(a, b, c), turnOf(a, b, d)];
      return touchesEnd || sideC * sideD > 0 || turnOf(c, d, a) * turnOf(c, d, b) > 0 || (sideC === 0 && sideD === 0);
    });
  return candidates.sort((a, b) => a.cost - b.cost).find(isClear)?.to;
}

/** Joins corners `from` and `to` of a face's loop by a smooth edge. Returns the new face. */
function splitFace(mesh: HalfEdges, face: number, loop: number[], from: number, to: number): number {
  const [a, b] = [loop[from], loop[to]];
  const forth = addHalfEdge(mesh, mesh.origin[a], mesh.corner[a], b);
  const back = addHalfEdge(mesh, mesh.origin[b], mesh.corner[b], a);
  [mesh.twin[forth], mesh.twin[back]] = [back, forth];
  mesh.next[loop.at(from - 1)!] = forth;
  mesh.next[loop.at(to - 1)!] = back;
  mesh.firstEdge[face] = forth;
  mesh.cageFace.push(mesh.cageFace[face]);
  return mesh.firstEdge.push(back) - 1;
}
