// Curve networks for tests, and judges of the surfaces on them.
import { evaluate } from '../../src/index.ts';
import { areaVector, cross, dot, lerp, unit } from '../../src/math/vec3.ts';
import { pointsOf } from './measure.js';
import { range } from './shapes.js';

export const line = (a, b) => ({ points: [a, b] });

/** The cubic from (x0, y0) to (x1, y1) on the bowl z = -(x² + y²) / 10, which holds it exactly. */
export function onBowl(a, b) {
  const height = (p, q) => -(p[0] * q[0] + p[1] * q[1]) / 10;
  const [start, middle, end] = [
    [...a, height(a, a)],
    [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, height(a, b)],
    [...b, height(b, b)],
  ];
  return { points: [start, lerp(start, middle, 2 / 3), lerp(end, middle, 2 / 3), end] };
}

export const loopOnBowl = (corners) => corners.map((corner, i) => onBowl(corner, corners[(i + 1) % corners.length]));
export const regularPolygon = (sides, radius = 1) =>
  range(sides).map((i) => [Math.cos, Math.sin].map((wave) => radius * wave((2 * Math.PI * i) / sides)));

/** Long curves that cross each other, and so make `size` x `size` faces. */
export const gridOnBowl = (size) =>
  range(size + 1)
    .map((i) => (2 * i) / size - 1)
    .flatMap((t) => [onBowl([t, -1], [t, 1]), onBowl([-1, t], [1, t])]);

/** The least area element along the overall normal, over the mean, at the centres of 64 x 64 cells of each patch. */
export function jacobianOf(model) {
  const cells = range(64 * 64).map((at) => [((at & 63) + 0.5) / 64, ((at >> 6) + 0.5) / 64]);
  const outline = range(64).map((k) =>
    [
      [k, 0],
      [16, k - 16],
      [48 - k, 16],
      [0, 64 - k],
    ][k >> 4].map((x) => x / 16),
  );
  return Math.min(
    ...range(model.patchCount).map((patch) => {
      const at = (places) =>
        evaluate(
          model,
          places.flatMap((place) => [patch, ...place]),
        );
      const [normal, { du, dv }] = [unit(areaVector(pointsOf(at(outline).positions))), at(cells)];
      const across = pointsOf(dv);
      const areas = pointsOf(du).map((along, i) => dot(cross(along, across[i]), normal));
      return Math.min(...areas) / (areas.reduce((a, b) => a + b) / areas.length);
    }),
  );
}

/** The greatest angle in radians between the normals on the two sides of any break inside a patch. */
export function innerKinkOf(model) {
  let worst = 0;
  for (const patch of range(model.patchCount)) {
    model.spans(patch).breaks.forEach((breaks, axis) => {
      for (const [at, across] of breaks
        .slice(1, -1)
        .flatMap((t) => [0.03, 0.3, 0.55, 0.97].map((other) => [t, other]))) {
        const [a, b] = pointsOf(
          evaluate(
            model,
            [at - 1e-13, at + 1e-13].flatMap((t) => (axis ? [patch, across, t] : [patch, t, across])),
          ).normals,
        );
        worst = Math.max(worst, Math.hypot(...cross(a, b)));
      }
    });
  }
  return worst;
}
