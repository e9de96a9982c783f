// Finds the quads in a triangle mesh that was made from them.
import { angle, cross, DEGREE, dot, pointAt, sub } from '../math/vec3.js';
import { edgeKey } from '../model/creases.js';

/** Two triangles as a quad. A corner is 3 times a triangle, plus 0, 1 or 2. */
interface Pair {
  triangles: [number, number];
  corners: number[];
  /** The sum of the angles that face the shared edge: 180° in a rectangle, and 120° between equilateral triangles. */
  spread: number;
  fold: number;
  /** How far its angles are from right ones, at worst. */
  skew: number;
}

const after = (corner: number, steps = 1): number => corner - (corner % 3) + ((corner + steps) % 3);

/**
 * The faces, as lists of corners. `points` has the point at each corner. `canJoin` tells whether two corners at one
 * point have the same attributes, as those at the ends of a quad's diagonal do.
 */
export function pairTriangles(
  xyz: ArrayLike<number>,
  points: ArrayLike<number>,
  canJoin: (a: number, b: number) => boolean,
): number[][] {
  const pairs = pairsOf(xyz, points, canJoin);
  // An exporter writes a quad's halves one after the other. Where most such neighbours look like quads, all are.
  const inOrder: Pair[] = [];
  for (const pair of pairs) {
    const [first, second] = pair.triangles;
    const isFree = first > (inOrder.at(-1)?.triangles[1] ?? -1);
    if (second === first + 1 && isFree && pair.skew < 65 * DEGREE && pair.fold < 80 * DEGREE) inOrder.push(pair);
  }
  const isExported =
    2 * inOrder.filter(({ spread }) => spread > 145 * DEGREE).length > inOrder.length &&
    12 * inOrder.length > points.length;
  const byShape = pairs
    .filter(({ spread, fold, skew }) => spread > 150 * DEGREE && fold < 40 * DEGREE && skew < 45 * DEGREE)
    .sort((a, b) => a.skew + a.fold - b.skew - b.fold);

  const faces = Array.from({ length: points.length / 3 }, (_, t) => [3 * t, 3 * t + 1, 3 * t + 2]);
  for (const { triangles, corners } of isExported ? [...inOrder, ...byShape] : byShape) {
    if (triangles.every((t) => faces[t].length === 3)) [faces[triangles[0]], faces[triangles[1]]] = [corners, []];
  }
  return faces.filter(({ length }) => length > 0);
}

/** Every two triangles that make a convex quad, in the order of the later one. */
function pairsOf(
  xyz: ArrayLike<number>,
  points: ArrayLike<number>,
  canJoin: (a: number, b: number) => boolean,
): Pair[] {
  const firstAlong = new Map<number, number>();
  const pairs: Pair[] = [];
  for (let corner = 0; corner < points.length; corner++) {
    const key = edgeKey(points[corner], points[after(corner)]);
    const other = firstAlong.get(key);
    firstAlong.set(key, corner);
    if (other === undefined || points[other] !== points[after(corner)]) continue;
    if (!canJoin(other, after(corner)) || !canJoin(after(other), corner)) continue;
    const corners = [after(other), after(other, 2), other, after(corner, 2)];
    const sides = corners.map((from, k) => sub(pointAt(xyz, points[corners[(k + 1) & 3]]), pointAt(xyz, points[from])));
    const turns = sides.map((side, k) => angle(sides[(k + 3) & 3], side));
    const normals = sides.map((side, k) => cross(sides[(k + 3) & 3], side));
    if (!(dot(normals[0], normals[2]) > 0)) continue;
    pairs.push({
      triangles: [Math.floor(other / 3), Math.floor(corner / 3)],
      corners,
      spread: 2 * Math.PI - turns[1] - turns[3],
      fold: angle(normals[1], normals[3]),
      skew: Math.max(...turns.map((turn) => Math.abs(turn - Math.PI / 2))),
    });
  }
  return pairs;
}
