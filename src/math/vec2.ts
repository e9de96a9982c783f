import { clamp } from './vec3.js';

export type Vec2 = readonly [number, number];

export const sub2 = (a: Vec2, b: Vec2): Vec2 => [a[0] - b[0], a[1] - b[1]];
export const dot2 = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
export const cross2 = (a: Vec2, b: Vec2): number => a[0] * b[1] - a[1] * b[0];
export const length2 = (a: Vec2): number => Math.sqrt(dot2(a, a));

/** The angle from one direction to another, either way round. */
export const turnBetween = (a: Vec2, b: Vec2): number => Math.abs(Math.atan2(cross2(a, b), dot2(a, b)));

export function nearestOnSegment(a: Vec2, b: Vec2, point: Vec2): Vec2 {
  const along = sub2(b, a);
  const t = clamp(dot2(sub2(point, a), along) / dot2(along, along));
  return [a[0] + t * along[0], a[1] + t * along[1]];
}
