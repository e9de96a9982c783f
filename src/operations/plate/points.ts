// Points in the plate's plane.
import { clamp } from '../../math/vec3.js';

export type Point = readonly [number, number];

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const dot2 = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross2 = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
export const length2 = (a: Point): number => Math.sqrt(dot2(a, a));

/** The angle from one direction to another, either way round. */
export const turnBetween = (a: Point, b: Point): number => Math.abs(Math.atan2(cross2(a, b), dot2(a, b)));

export function nearestOnSegment(a: Point, b: Point, point: Point): Point {
  const along = minus(b, a);
  const t = clamp(dot2(minus(point, a), along) / dot2(along, along));
  return [a[0] + t * along[0], a[1] + t * along[1]];
}
