import { cross2, sub2, type Vec2 } from '../../math/vec2.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Frame } from '../../model/brep.js';
import type { Station } from './rim.js';

/** A station laid in the plane, and the surface's derivatives along x and y there, if they are asked for. */
export interface Laid {
  xy: Vec2;
  slopes?: readonly [Vec3, Vec3];
}

/** A way to lay a rim in the plane of its cover's parameters. */
export interface Chart {
  /** The axes in which the fit is solved. */
  frame: Frame;
  /** Whether the cover is a height field over the frame. Such a one cannot fold. */
  isHeightField: boolean;
  lay(stations: readonly Station[]): Laid[];
}

/** How far a cover reaches past its loop, as a share of the loop's extent. */
const MARGIN = 0.05;

/** The sides of the cover's rectangle, and where the points are in it, from 0 to 1. */
export function inRectangle(points: readonly Vec2[]): { sides: number[]; places: Vec2[] } {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((k) => points.reduce((best, point) => pick(best, point[k]), points[0][k])),
  );
  const sides = [0, 1].map((k) => (1 + 2 * MARGIN) * (high[k] - low[k]));
  const share = (point: Vec2, k: number): number => 0.5 + (point[k] - (low[k] + high[k]) / 2) / sides[k];
  return { sides, places: points.map((point) => [share(point, 0), share(point, 1)]) };
}

const turnOf = (a: Vec2, b: Vec2, c: Vec2): number => cross2(sub2(b, a), sub2(c, a));

/** Whether a polygon in the unit square crosses itself. Points may repeat. */
export function crossesItself(polygon: readonly Vec2[]): boolean {
  const segments = polygon
    .map((a, i) => [a, polygon.at(i - 1)!].sort((p, q) => p[0] - q[0]))
    .sort(([a], [b]) => a[0] - b[0]);
  // Rounding must not make the parts of one straight line cross.
  const parts = ([a, b]: Vec2[], [c, d]: Vec2[]): boolean => {
    const [first, second] = [turnOf(a, b, c), turnOf(a, b, d)];
    return Math.min(first, second) < -1e-14 && Math.max(first, second) > 1e-14;
  };
  return segments.some((own, i) => {
    for (let k = i + 1; k < segments.length && segments[k][0][0] <= own[1][0]; k++)
      if (parts(own, segments[k]) && parts(segments[k], own)) return true;
    return false;
  });
}
