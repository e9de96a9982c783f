// The Delaunay triangles of some sites and of Steiner points, which fill the rectangle round them.
import Delaunator from 'delaunator';
import { bucket, bucketsOf } from '../../math/buckets.js';

/** Half-edge h leaves `corners[h]` and belongs to triangle ⌊h / 3⌋, which is counter-clockwise. */
export interface Triangulation {
  /** Packed xy: the sites, and then the Steiner points. */
  plan: Float64Array;
  siteCount: number;
  corners: Uint32Array;
  /** -1 on the border. */
  twins: Int32Array;
}

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const lastEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);

/** Twice the signed area. */
export const turnOf = (plan: ArrayLike<number>, a: number, b: number, c: number): number =>
  (plan[2 * b] - plan[2 * a]) * (plan[2 * c + 1] - plan[2 * a + 1]) -
  (plan[2 * b + 1] - plan[2 * a + 1]) * (plan[2 * c] - plan[2 * a]);

export const planDistance = (plan: ArrayLike<number>, a: number, b: number): number =>
  Math.hypot(plan[2 * b] - plan[2 * a], plan[2 * b + 1] - plan[2 * a + 1]);

/** A site nearer to a side than this share of a border segment would make a sliver, so the side moves out. */
const [SLIVER, MARGIN] = [2e-3, 0.05];
/** Two lines through a vertex count as straight if they bend by less than this sine. */
const NEARLY_STRAIGHT = 0.02;

export function triangulate(
  sites: Float64Array,
  segments = Math.round(Math.sqrt(sites.length / 2) / 2),
): Triangulation {
  const plan = Float64Array.from([...sites, ...borderPoints(sites, segments)]);
  // Delaunator's triangles are clockwise where y points up.
  const corners = new Delaunator(plan).triangles.slice().reverse();
  return splitCrossings(linked(plan, sites.length / 2, corners));
}

function linked(plan: Float64Array, siteCount: number, corners: Uint32Array): Triangulation {
  const leaving = bucketsOf(corners.length, plan.length / 2, (edge) => corners[edge]);
  const twins = Int32Array.from(
    corners,
    (from, edge) => bucket(leaving, corners[nextEdge(edge)]).find((back) => corners[nextEdge(back)] === from) ?? -1,
  );
  return { plan, siteCount, corners, twins };
}

/** The rectangle's corners, and points that cut its sides into nearly equal segments, except where sites do. */
function borderPoints(sites: Float64Array, segments: number): number[] {
  const along = [0, 1].map((axis) => sites.filter((_, at) => at % 2 === axis));
  const tight = along.map((values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ]);
  const [width, depth] = tight.map(([low, high]) => high - low);
  const length = Math.max(Math.sqrt(width * depth), Math.max(width, depth) / 8) / segments;
  const ranges = tight.map((ends, axis) =>
    ends.map((end, side) => {
      const isGrazed = along[axis].some((x) => x !== end && Math.abs(x - end) < SLIVER * length);
      return isGrazed ? end + (2 * side - 1) * MARGIN * length : end;
    }),
  );

  const points: number[] = [];
  for (const axis of [0, 1]) {
    const [low, high] = ranges[axis];
    const count = Math.max(1, Math.round((high - low) / length));
    for (const level of ranges[1 - axis]) {
      const taken = along[axis].filter((_, site) => along[1 - axis][site] === level);
      // The corners are those of the sides along x.
      for (let k = axis; k <= count - axis; k++) {
        const x = k === count ? high : low + ((high - low) * k) / count;
        const room = k % count === 0 ? 0 : (0.4 * (high - low)) / count;
        if (taken.every((other) => Math.abs(other - x) > room)) points.push(...(axis === 0 ? [x, level] : [level, x]));
      }
    }
  }
  return points;
}

/**
 * Where four edges meet in two lines that are nearly straight, as in a grid with rounded coordinates, the conditions of
 * smoothness nearly repeat each other, and are met only slowly. A Steiner point beside the vertex gives it a fifth edge.
 */
function splitCrossings(mesh: Triangulation): Triangulation {
  const { plan, corners, twins } = mesh;
  const leaving = bucketsOf(corners.length, plan.length / 2, (edge) => corners[edge]);
  const [points, triangles] = [[...plan], [...corners]];
  const isSplit = new Uint8Array(corners.length / 3);
  for (let vertex = 0; vertex < plan.length / 2; vertex++) {
    const edges = bucket(leaving, vertex);
    if (edges.length !== 4 || edges.some((edge) => twins[edge] < 0 || isSplit[Math.floor(edge / 3)])) continue;
    const bends = Array.from(edges, (edge) => {
      const [a, b] = [corners[lastEdge(edge)], corners[lastEdge(twins[edge])]];
      return Math.abs(turnOf(plan, vertex, a, b)) / (planDistance(plan, vertex, a) * planDistance(plan, vertex, b));
    });
    const bend = Math.max(...bends);
    if (bend < 1e-13 || bend > NEARLY_STRAIGHT) continue;
    const first = edges[0] - (edges[0] % 3);
    const [a, b, c] = corners.subarray(first, first + 3);
    const middle = points.length / 2;
    points.push(...[0, 1].map((axis) => (plan[2 * a + axis] + plan[2 * b + axis] + plan[2 * c + axis]) / 3));
    triangles[first + 2] = middle;
    triangles.push(b, c, middle, c, a, middle);
    isSplit[first / 3] = 1;
  }
  return points.length === plan.length
    ? mesh
    : linked(Float64Array.from(points), mesh.siteCount, Uint32Array.from(triangles));
}
