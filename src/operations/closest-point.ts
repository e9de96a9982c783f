import { checkVector } from '../errors.js';
import { distanceToBox } from '../math/box.js';
import { clamp, cross, dot, length, perpendicular, pointAt, sub, unit, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import type { Rect } from '../patches/kind.js';
import { jetFrom, searchSurface, type Span, type SurfacePoint } from './span-tree.js';

const DEEPEST = 5;

/**
 * The point of the true surface that is nearest to `point`.
 *
 * @example
 * const { position, distance } = closestPoint(model, [1, 2, 3]);
 */
export function closestPoint(model: Model, point: ArrayLike<number>): SurfacePoint {
  const target = checkVector('the point', point);
  return searchSurface(model, (box) => distanceToBox(box, target), {
    cost({ centre, halfU, halfV, slack }) {
      const x = unit(halfU, [1, 0, 0]);
      const z = unit(cross(halfU, halfV), perpendicular(x));
      const gap = (axis: Vec3): number =>
        Math.max(0, Math.abs(dot(axis, sub(target, centre))) - Math.abs(dot(axis, halfU)) - Math.abs(dot(axis, halfV)));
      return Math.hypot(gap(x), gap(cross(z, x)), gap(z)) - slack;
    },
    isLeaf: (_, level) => level === DEEPEST,
    solve: (span, cell) => descend(span, cell, target),
  })!;
}

/** Newton's method on the squared distance within a cell. */
function descend(span: Span, [s0, t0, s1, t1]: Rect, target: Vec3): { s: number; t: number; distance: number } {
  let best = { s: (s0 + s1) / 2, t: (t0 + t1) / 2, distance: Infinity };
  let [ds, dt] = [0, 0];
  for (let tries = 0; tries === 0 || (tries < 80 && Math.abs(ds) + Math.abs(dt) > 1e-15); tries++) {
    const [s, t] = [clamp(best.s + ds, s0, s1), clamp(best.t + dt, t0, t1)];
    const jet = jetFrom(span, s, t, target);
    const [offset, du, dv, duu, duv, dvv] = [0, 1, 2, 3, 4, 5].map((term) => pointAt(jet, term));
    if (length(offset) > best.distance * (1 + 1e-15)) {
      [ds, dt] = [ds / 4, dt / 4];
      continue;
    }
    best = { s, t, distance: length(offset) };
    const [e, f, g] = [dot(du, du), dot(du, dv), dot(dv, dv)];
    const [l, m, n] = [dot(offset, duu), dot(offset, duv), dot(offset, dvv)];
    // Where the distance is not convex, leaving out the terms that make it so keeps the step downhill.
    const isConvex = e + l > 0 && (e + l) * (g + n) > (f + m) ** 2;
    const [a, b, c] = isConvex ? [e + l, f + m, g + n] : [e + Math.max(l, 0), f, g + Math.max(n, 0)];
    const damping = 1e-14 * (e + g);
    const room: Rect = [s0 - s, t0 - t, s1 - s, t1 - t];
    [ds, dt] = leastWithin(room, [a + damping, b, c + damping], dot(offset, du), dot(offset, dv));
  }
  return best;
}

/**
 * Where (a s² + 2 b s t + c t²) / 2 + x s + y t, which is convex, is least within a rectangle. Clamping the free minimum
 * would not do: the two parameters of a thin trimmed patch run almost the same way.
 */
function leastWithin([s0, t0, s1, t1]: Rect, [a, b, c]: Vec3, x: number, y: number): number[] {
  const determinant = a * c - b * b;
  const [s, t] = [(b * y - c * x) / determinant, (b * x - a * y) / determinant];
  if (s >= s0 && s <= s1 && t >= t0 && t <= t1) return [s, t];
  const valueAt = ([s, t]: number[]): number => s * ((a * s) / 2 + b * t + x) + t * ((c * t) / 2 + y);
  return [
    ...[s0, s1].map((side) => [side, clamp(-(y + b * side) / c || 0, t0, t1)]),
    ...[t0, t1].map((side) => [clamp(-(x + b * side) / a || 0, s0, s1), side]),
  ].reduce((least, next) => (valueAt(next) < valueAt(least) ? next : least), [0, 0]);
}
