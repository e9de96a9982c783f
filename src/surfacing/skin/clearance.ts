import { addScaled, distance, dot, length, sub, unit, type Vec3 } from '../../math/vec3.js';

/**
 * How far a convex set is at least from the origin, or 0 if it holds or nearly touches it (Gilbert's iteration).
 * `lowest` gives the set's point with the least product with a direction.
 */
export function clearanceOf(lowest: (direction: Vec3) => Vec3): number {
  let [nearest, clearance] = [lowest([1, 0, 0]), 0];
  for (let round = 0; round < 2000 && length(nearest) > 1.001 * clearance; round++) {
    const point = lowest(nearest);
    clearance = Math.max(clearance, dot(point, unit(nearest)));
    const step = sub(point, nearest);
    if (distance(point, nearest) === 0) break;
    nearest = addScaled(nearest, step, Math.min(1, -dot(nearest, step) / dot(step, step)));
  }
  return clearance;
}

export const lowestOf = (points: readonly Vec3[], direction: Vec3): Vec3 =>
  points.reduce((best, point) => (dot(point, direction) < dot(best, direction) ? point : best));
