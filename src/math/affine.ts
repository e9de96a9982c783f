import { cross, dot, pointAt, type Vec3 } from './vec3.js';

/** An affine map as four columns of three: the images of the x, y and z axes, then that of the origin. */
export type Affine = readonly number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

export const mapVector = (m: Affine, [x, y, z]: Vec3): Vec3 => [
  m[0] * x + m[3] * y + m[6] * z,
  m[1] * x + m[4] * y + m[7] * z,
  m[2] * x + m[5] * y + m[8] * z,
];

export function mapPoint(m: Affine, point: Vec3): Vec3 {
  const [x, y, z] = mapVector(m, point);
  return [x + m[9], y + m[10], z + m[11]];
}

/** The same for packed xyz. */
export const mapPoints = (m: Affine, xyz: ArrayLike<number>): number[] =>
  Array.from({ length: xyz.length / 3 }, (_, i) => mapPoint(m, pointAt(xyz, i))).flat();

/** `inner`, and then `outer`. */
export const compose = (outer: Affine, inner: Affine): Affine => [
  ...[0, 1, 2].flatMap((column) => mapVector(outer, pointAt(inner, column))),
  ...mapPoint(outer, pointAt(inner, 3)),
];

export const determinant = (m: Affine): number => dot(cross(pointAt(m, 0), pointAt(m, 1)), pointAt(m, 2));

export function inverse(m: Affine): Affine {
  const volume = determinant(m);
  const rows = [0, 1, 2].map((i) => cross(pointAt(m, (i + 1) % 3), pointAt(m, (i + 2) % 3)));
  const linear = [0, 1, 2].flatMap((column) => rows.map((row) => row[column] / volume));
  return [...linear, ...mapVector(linear, pointAt(m, 3)).map((x) => -x)];
}
