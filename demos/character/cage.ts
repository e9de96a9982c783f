// A small creature, box-modelled in code: a block of quads, from which limbs and ears are drawn out.
import type { Polygons } from 'patchloom';
import { add, mean, scale, sub, type Vec3 } from '../../src/math/vec3.js';

const XS = [-0.8, -0.28, 0.28, 0.8];
/** From the hips to the crown: each ring's height, width and depth. */
const RINGS = [
  [-0.8, 0.9, 0.9],
  [-0.35, 1.1, 1.15],
  [0.05, 1, 1],
  [0.35, 0.7, 0.7],
  [0.6, 1.2, 1.1],
  [1.5, 1.1, 1],
];
const HALF_DEPTH = 0.55;
/** The texture shows the front on its left half and the back on its right, over this extent. */
export const [HALF_WIDTH, BOTTOM, TOP] = [1.8, -1.6, 2.4];

export function characterCage(): Polygons {
  const points: Vec3[] = RINGS.flatMap(([y, width, depth]) =>
    [1, -1].flatMap((side) =>
      XS.map((x): Vec3 => [x * width, y, side * depth * HALF_DEPTH * (Math.abs(x) < 0.5 ? 1.2 : 0.9)]),
    ),
  );
  const at = (ring: number, back: number, column: number): number => 8 * ring + 4 * back + column;
  const round = (ring: number): number[] => [0, 1, 2, 3, 7, 6, 5, 4].map((k) => 8 * ring + k);
  const band = (lower: number[], upper: number[]): number[][] =>
    lower.map((point, k) => [point, lower[(k + 1) % lower.length], upper[(k + 1) % lower.length], upper[k]]);
  const lid = (ring: number, column: number): number[] => [
    at(ring, 0, column),
    at(ring, 0, column + 1),
    at(ring, 1, column + 1),
    at(ring, 1, column),
  ];
  const walls = RINGS.slice(1).map((_, ring) => band(round(ring), round(ring + 1)));
  const [floor, roof] = [
    [0, 1, 2].map((column) => lid(0, column).reverse()),
    [0, 1, 2].map((column) => lid(5, column)),
  ];
  const faces = [...walls.flat(), ...floor, ...roof];
  const creases: [number, number, number][] = [];
  const crease = (loop: number[], sharpness: number): void =>
    loop.forEach((point, k) => creases.push([point, loop.at(k - 1)!, sharpness]));

  /** Each step moves the face, scales it, and gives its rim a sharpness. */
  const extrude = (face: number[], ...steps: [move: Vec3, size: number, sharpness?: number][]): void => {
    for (const [move, size, sharpness] of steps) {
      const centre = mean(face.map((point) => points[point]));
      const moved = face.map(
        (point) => points.push(add(add(centre, move), scale(sub(points[point], centre), size))) - 1,
      );
      faces.push(...band([...face], moved));
      face.splice(0, 4, ...moved);
      if (sharpness) crease(moved, sharpness);
    }
  };
  for (const side of [-1, 1]) {
    extrude(floor[side + 1], [[0.05 * side, -0.35, 0], 0.7], [[0, -0.15, 0.12], 1.4, 1], [[0, -0.18, 0], 1.05, 10]);
    extrude(
      walls[1][side > 0 ? 3 : 7],
      [[0.25 * side, 0.05, 0], 0.5],
      [[0.3 * side, 0, 0], 0.9, 2.5],
      [[0.05 * side, 0, 0], 1.5, 2.5],
      [[0.35 * side, 0, 0], 1],
    );
    extrude(
      roof[side + 1],
      [[0.1 * side, 0.2, 0], 0.5],
      [[0.1 * side, 0.35, 0], 1.3],
      [[0.12 * side, 0.35, 0], 0.25, 2],
    );
  }
  extrude(walls[4][1], [[0, -0.08, 0.16], 0.75, 0.7]);
  crease(round(3), 2);

  const uvs = faces.map((face) => {
    const isBack = mean(face.map((point) => points[point]))[2] < -0.01;
    return face.flatMap((point) => [
      (points[point][0] / HALF_WIDTH + (isBack ? 3 : 1)) / 4,
      (points[point][1] - BOTTOM) / (TOP - BOTTOM),
    ]);
  });
  return { points: points.flat(), faces, uvs, creases };
}
