// Cages on a sphere and on a torus, and how far a surface through them strays from those.
import { evaluate } from '../../src/index.ts';
import { angle, cross, DEGREE, distance, dot, length, mean, sub, unit } from '../../src/math/vec3.ts';
import { greatest, pointsOf } from './measure.js';
import { range } from './shapes.js';

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const cyclic = (y, z) =>
  [-1, 1].flatMap((a) =>
    [-1, 1].flatMap((b) => [
      [0, a * y, b * z],
      [a * y, b * z, 0],
      [b * z, 0, a * y],
    ]),
  );
const CUBE_CORNERS = range(8).map((i) => [i & 1, (i >> 1) & 1, i >> 2].map((bit) => 2 * bit - 1));

/** The convex hull of a few points, by trying the plane of every three. */
export function hullOf(directions) {
  const points = directions.map((point) => unit(point));
  const [faces, all] = [new Map(), range(points.length)];
  for (const [a, b, c] of all
    .flatMap((i) => all.flatMap((j) => all.map((k) => [i, j, k])))
    .filter(([i, j, k]) => i < j && i < k && j !== k)) {
    const normal = unit(cross(sub(points[b], points[a]), sub(points[c], points[a])));
    const heights = points.map((point) => dot(normal, sub(point, points[a])));
    if (heights.some((height) => height > 1e-9)) continue;
    const face = all.filter((i) => heights[i] > -1e-9);
    const middle = mean(face.map((i) => points[i]));
    const turn = (i) =>
      Math.atan2(
        dot(normal, cross(sub(points[a], middle), sub(points[i], middle))),
        dot(sub(points[a], middle), sub(points[i], middle)),
      );
    faces.set(
      face.join(),
      face.toSorted((i, j) => turn(i) - turn(j)),
    );
  }
  return { points, faces: [...faces.values()] };
}

export const SOLIDS = {
  tetrahedron: () => hullOf(CUBE_CORNERS.filter(([x, y, z]) => x * y * z > 0)),
  cube: () => hullOf(CUBE_CORNERS),
  octahedron: () =>
    hullOf([
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [-1, 0, 0],
      [0, -1, 0],
      [0, 0, -1],
    ]),
  icosahedron: () => hullOf(cyclic(1, GOLDEN)),
  dodecahedron: () => hullOf([...CUBE_CORNERS, ...cyclic(1 / GOLDEN, GOLDEN)]),
};

/** The worst distance, and the worst normal in degrees, from a tube of `radius` round the core that `coreNear` gives. */
export function strayOf(model, radius, coreNear) {
  const { positions, normals } = evaluate(
    model,
    range(model.patchCount).flatMap((patch) =>
      range(17 * 17).flatMap((at) => [patch, (at % 17) / 16, Math.floor(at / 17) / 16]),
    ),
  );
  const offsets = pointsOf(positions).map((point) => sub(point, coreNear(point)));
  return [
    greatest(offsets.map((offset) => Math.abs(length(offset) - radius))),
    greatest(pointsOf(normals).map((normal, i) => angle(normal, offsets[i]))) / DEGREE,
  ];
}

export const strayFromSphere = (model) => strayOf(model, 1, () => [0, 0, 0]);
export const strayFromTorus = (model) =>
  strayOf(model, 0.75, ([x, y]) => [x, y, 0].map((c) => (2 * c) / distance([x, y, 0], [0, 0, 0])));
