import { distanceToBox } from '../math/box.js';
import { clamp, cross, dot, length, perpendicular, pointAt, sub, unit, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import type { Rect } from '../patches/kind.js';
import { checkVector, jetFrom, searchSurface, type Span, type SurfacePoint } from './span-tree.js';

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

/** Newton's method on the squared distance within a cell. A parameter that presses against a side stays on it. */
function descend(span: Span, [s0, t0, s1, t1]: Rect, target: Vec3): { s: number; t: number; distance: number } {
  let best = { s: (s0 + s1) / 2, t: (t0 + t1) / 2, distance: Infinity };
  let [ds, dt] = [0, 0];
  // Cut short by a side, Newton's step may lead uphill. The step that treats the parameters apart never does.
  let apart: number[] | undefined;
  for (let tries = 0; tries === 0 || (tries < 80 && Math.abs(ds) + Math.abs(dt) > 1e-15); tries++) {
    const [s, t] = [clamp(best.s + ds, s0, s1), clamp(best.t + dt, t0, t1)];
    const jet = jetFrom(span, s, t, target);
    const [offset, du, dv, duu, duv, dvv] = [0, 1, 2, 3, 4, 5].map((term) => pointAt(jet, term));
    if (length(offset) > best.distance * (1 + 1e-15)) {
      [ds, dt] = apart ?? [(s - best.s) / 4, (t - best.t) / 4];
      apart = undefined;
      continue;
    }
    best = { s, t, distance: length(offset) };
    const free = (at: number, low: number, high: number, slope: number): number =>
      Number(!(at === low && slope > 0) && !(at === high && slope < 0));
    const [freeS, freeT] = [free(s, s0, s1, dot(offset, du)), free(t, t0, t1, dot(offset, dv))];
    const [x, y] = [freeS * dot(offset, du), freeT * dot(offset, dv)];
    // Where the distance is not convex, a shift of the Hessian's eigenvalues keeps the step downhill.
    const [a, b, c] = [
      dot(du, du) + dot(offset, duu),
      freeS * freeT * (dot(du, dv) + dot(offset, duv)),
      dot(dv, dv) + dot(offset, dvv),
    ];
    const [freeA, freeC] = [freeS ? a : Math.abs(a), freeT ? c : Math.abs(c)];
    const shift = Math.max(0, Math.hypot(freeA - freeC, 2 * b) - freeA - freeC) + 1e-14 * (dot(du, du) + dot(dv, dv));
    apart = [-x / (freeA + shift) || 0, -y / (freeC + shift) || 0];
    const determinant = (freeA + shift) * (freeC + shift) - b * b;
    [ds, dt] = [(b * y - (freeC + shift) * x) / determinant || 0, (b * x - (freeA + shift) * y) / determinant || 0];
  }
  return best;
}
