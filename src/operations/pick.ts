import { checkVector, PatchloomError } from '../errors.js';
import type { Box } from '../math/box.js';
import { clamp, cross, dot, length, perpendicular, pointAt, reject, sub, unit, ZERO } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { DU, DV, POSITION } from '../patches/kind.js';
import { jetFrom, searchSurface, type SurfacePoint } from './span-tree.js';

const DEEPEST = 10;

/**
 * Where a ray first meets the true surface, from either side, or null if it misses.
 *
 * @example
 * const hit = pick(model, [0, 0, 10], [0, 0, -1]);
 */
export function pick(model: Model, origin: ArrayLike<number>, direction: ArrayLike<number>): SurfacePoint | null {
  const [start, ray] = [checkVector("the ray's origin", origin), unit(checkVector("the ray's direction", direction))];
  if (ray === ZERO) throw new PatchloomError('bad-option', "the ray's direction must not be zero");
  const side = perpendicular(ray);
  const up = cross(ray, side);
  // Rounding must not let a ray slip between two patches.
  const nearEnough = 1e-11 * model?.size + 1e-14 * (length(start) + length(model?.bounds?.max ?? ZERO));

  const entryToBox = ({ min, max }: Box): number => {
    let [near, far] = [0, Infinity];
    for (let k = 0; k < 3; k++) {
      const [a, b] = [(min[k] - nearEnough - start[k]) / ray[k], (max[k] + nearEnough - start[k]) / ray[k]];
      [near, far] = [Math.max(near, Math.min(a, b)), Math.min(far, Math.max(a, b))];
    }
    return near > far ? Infinity : near || 0;
  };

  return searchSurface(model, entryToBox, {
    cost({ centre, halfU, halfV, slack }) {
      const offset = sub(centre, start);
      const reach = (axis: typeof ray): number =>
        Math.abs(dot(axis, halfU)) + Math.abs(dot(axis, halfV)) + slack + nearEnough;
      const misses = [side, up, unit(cross(ray, halfU)), unit(cross(ray, halfV))].some(
        (axis) => Math.abs(dot(axis, offset)) > reach(axis),
      );
      return misses || dot(ray, offset) + reach(ray) < 0 ? Infinity : dot(ray, offset) - reach(ray);
    },

    // Seen along the ray, such a cell is so nearly a parallelogram that the ray meets it once at most.
    isLeaf: ({ halfU, halfV, slack }, level) =>
      level === DEEPEST || 20 * slack * (length(halfU) + length(halfV)) < Math.abs(dot(ray, cross(halfU, halfV))),

    solve(span, [s0, t0, s1, t1]) {
      let [s, t] = [(s0 + s1) / 2, (t0 + t1) / 2];
      for (let step = 0; step < 30; step++) {
        const jet = jetFrom(span, s, t, start);
        const [miss, du, dv] = [POSITION, DU, DV].map((term) => reject(pointAt(jet, term), ray));
        const distance = dot(pointAt(jet, POSITION), ray);
        if (length(miss) <= nearEnough) return distance >= 0 ? { s, t, distance } : undefined;
        // Gauss-Newton, damped just enough to pass through a pole.
        const damping = 1e-14 * (dot(du, du) + dot(dv, dv));
        const [a, b, c] = [dot(du, du) + damping, dot(du, dv), dot(dv, dv) + damping];
        const [x, y] = [dot(du, miss), dot(dv, miss)];
        s = clamp(s - ((c * x - b * y) / (a * c - b * b) || 0), s0, s1);
        t = clamp(t - ((a * y - b * x) / (a * c - b * b) || 0), t0, t1);
      }
      return undefined;
    },
  });
}
