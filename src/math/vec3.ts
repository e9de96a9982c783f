export type Vec3 = readonly [number, number, number];

export const ZERO: Vec3 = [0, 0, 0];
export const AXES = ['x', 'y', 'z'] as const;
export type Axis = (typeof AXES)[number];
export const UNIT_AXES: readonly [Vec3, Vec3, Vec3] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
export const DEGREE = Math.PI / 180;

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const sub = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, k: number): Vec3 => [a[0] * k, a[1] * k, a[2] * k];
export const negate = (a: Vec3): Vec3 => [-a[0], -a[1], -a[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec3, b: Vec3): number => length(sub(a, b));

/** a + k b */
export const addScaled = (a: Vec3, b: Vec3, k: number): Vec3 => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];

/** j a + k b */
export function combine(a: Vec3, j: number, b: Vec3, k: number): Vec3 {
  return [j * a[0] + k * b[0], j * a[1] + k * b[1], j * a[2] + k * b[2]];
}

export const lerp = (a: Vec3, b: Vec3, t: number): Vec3 => combine(a, 1 - t, b, t);
export const sum = (vectors: readonly Vec3[]): Vec3 => vectors.reduce(add, ZERO);
export const mean = (vectors: readonly Vec3[]): Vec3 => scale(sum(vectors), 1 / vectors.length);

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The unit vector along `a`, or `fallback` where `a` has no direction. */
export function unit(a: Vec3, fallback: Vec3 = ZERO): Vec3 {
  const size = length(a);
  return size > 0 ? scale(a, 1 / size) : fallback;
}

/** The part of `a` at right angles to the unit vector `normal`. */
export const reject = (a: Vec3, normal: Vec3): Vec3 => addScaled(a, normal, -dot(a, normal));

/** The angle between two vectors in radians. Unlike acos, it resolves tiny angles. */
export const angle = (a: Vec3, b: Vec3): number => Math.atan2(length(cross(a, b)), dot(a, b));

/** The angle from `a` to `b`, counter-clockwise about the unit vector `axis` that both are normal to. */
export const signedAngle = (a: Vec3, b: Vec3, axis: Vec3): number => Math.atan2(dot(cross(a, b), axis), dot(a, b));

/** Turns `a` about the unit vector `axis` that it is normal to. */
export const turn = (a: Vec3, axis: Vec3, radians: number): Vec3 =>
  combine(a, Math.cos(radians), cross(axis, a), Math.sin(radians));

/** Turns any vector about the unit vector `axis`. */
export const rotate = (a: Vec3, axis: Vec3, radians: number): Vec3 =>
  addScaled(turn(reject(a, axis), axis, radians), axis, dot(a, axis));

/** Points from a curve towards its centre of curvature, and is as long as the curvature is great. */
export const curvatureVector = (velocity: Vec3, acceleration: Vec3): Vec3 =>
  scale(reject(acceleration, unit(velocity)), 1 / dot(velocity, velocity));

/** Some unit vector at right angles to `a`. */
export function perpendicular(a: Vec3): Vec3 {
  return unit(Math.abs(a[0]) > Math.abs(a[2]) ? [-a[1], a[0], 0] : [0, -a[2], a[1]], [1, 0, 0]);
}

/** Twice the area vector of a polygon (Newell's normal). */
export function areaVector(polygon: readonly Vec3[]): Vec3 {
  let total = ZERO;
  for (let i = 2; i < polygon.length; i++) {
    total = add(total, cross(sub(polygon[i - 1], polygon[0]), sub(polygon[i], polygon[0])));
  }
  return total;
}

/** k and h in b = k a + h c, for `b` in the plane of `a` and `c`. */
export function decompose(b: Vec3, a: Vec3, c: Vec3): [number, number] {
  const n = cross(c, a);
  const size = dot(n, n);
  return size > 0 ? [dot(cross(c, b), n) / size, dot(cross(b, a), n) / size] : [0, 0];
}

/** Solves M x = r for the matrix with the columns `a`, `b` and `c`. */
export function solve3(a: Vec3, b: Vec3, c: Vec3, r: Vec3): Vec3 {
  const bc = cross(b, c);
  return scale([dot(r, bc), dot(r, cross(c, a)), dot(r, cross(a, b))], 1 / dot(a, bc));
}

/** Point `index` of packed xyz. */
export function pointAt(xyz: ArrayLike<number>, index: number): Vec3 {
  return [xyz[3 * index], xyz[3 * index + 1], xyz[3 * index + 2]];
}

/**
 * A copy of a vector, for one of very many that are kept. Once V8 sees most results of a function live long, it puts all
 * later ones among its old objects, and each passing result of `scale` or `pointAt` then costs several times as much.
 */
export const lasting = (a: Vec3): Vec3 => [a[0], a[1], a[2]];

export function setPoint(xyz: Float64Array | Float32Array, index: number, point: Vec3): void {
  xyz[3 * index] = point[0];
  xyz[3 * index + 1] = point[1];
  xyz[3 * index + 2] = point[2];
}

export const clamp = (x: number, least = 0, most = 1): number => Math.min(Math.max(x, least), most);
