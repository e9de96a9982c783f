// The spans of NURBS surfaces, and of those that a curve sweeps.
import { smallArray } from '../../math/slab.js';
import type { BezierArc } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { checkDegree, checkKnots, knotSpans } from '../../math/bspline.js';
import { spanInPlace } from '../../math/flat-bezier.js';
import { addScaled, cross, dot, scale, sub, type Vec3 } from '../../math/vec3.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import { Grid } from './sheet.js';

/** A knot interval below this share of the range is a repeated knot that was rounded. */
const LEAST_SPAN = 1e-9;

export function nurbsGrid({ degree, knots, points, weights }: NurbsSurface): Grid {
  const [p, q] = [degree[0] | 0, degree[1] | 0];
  const spans = [0, 1].map((axis) => {
    checkDegree(degree[axis]);
    checkKnots(degree[axis], knots[axis]);
    const all = knotSpans(degree[axis], knots[axis]);
    return all.filter(({ from, to }) => to - from > LEAST_SPAN * (all[all.length - 1].to - all[0].from));
  });
  const [columns, rows] = [knots[0].length - p - 1, knots[1].length - q - 1];
  if (points.length !== 3 * columns * rows)
    throw new PatchloomError('bad-knots', `its knots need ${columns} x ${rows} points, not ${points.length / 3}`);
  if (weights && (weights.length !== columns * rows || !Array.from(weights).every((weight) => weight > 0)))
    throw new PatchloomError('bad-weight', 'each point of its surface needs a positive weight');

  return new Grid([spans[0].length, spans[1].length], (column, row) => {
    const alongU = spans[0][column];
    const alongV = spans[1][row];
    const width = 4 * (p + 1);
    const values = smallArray(width * (q + 1));
    for (let j = 0; j <= q; j++) {
      for (let i = 0, point = (alongV.index - q + j) * columns + alongU.index - p; i <= p; i++, point++) {
        const weight = (values[j * width + 4 * i + 3] = weights ? weights[point] : 1);
        for (let k = 0; k < 3; k++) values[j * width + 4 * i + k] = weight * points[3 * point + k];
      }
      for (let k = 0; k < 4; k++) spanInPlace(values, j * width + k, 4, p, knots[0], alongU);
    }
    for (let at = 0; at < width; at++) spanInPlace(values, at, width, q, knots[1], alongV);
    return { p, q, values };
  });
}

const controlOf = (net: Float64Array, at: number): Vec3 => scale([net[at], net[at + 1], net[at + 2]], 1 / net[at + 3]);

/** Four quarter turns along x, and the profile along y. */
export const revolvedGrid = (origin: Vec3, axis: Vec3, profile: readonly BezierArc[]): Grid =>
  new Grid([4, profile.length], (quarter, row) => {
    const { net } = profile[row];
    const values = smallArray(3 * net.length);
    for (let at = 0; at < net.length; at += 4) {
      const point = controlOf(net, at);
      const centre = addScaled(origin, axis, dot(sub(point, origin), axis));
      let start = sub(point, centre);
      for (let turn = 0; turn < quarter; turn++) start = cross(axis, start);
      const end = cross(axis, start);
      const weight = (values[3 * at + 3] = values[3 * at + 11] = net[at + 3]);
      const middle = (values[3 * at + 7] = weight * Math.SQRT1_2);
      for (let k = 0; k < 3; k++) {
        values[3 * at + k] = weight * (centre[k] + start[k]);
        values[3 * at + 4 + k] = middle * (centre[k] + (start[k] + end[k]));
        values[3 * at + 8 + k] = weight * (centre[k] + end[k]);
      }
    }
    return { p: 2, q: (net.length >> 2) - 1, values };
  });

/** The profile along x, moved from `low` to `high` times the direction along y. */
export const extrudedGrid = (profile: readonly BezierArc[], direction: Vec3, low: number, high: number): Grid =>
  new Grid([profile.length, 1], (column) => {
    const { net } = profile[column];
    const values = smallArray(2 * net.length);
    for (let to = 0; to < values.length; to++) {
      const at = to % net.length;
      values[to] = net[at] + ((at & 3) < 3 ? net[at | 3] * direction[at & 3] * (at === to ? low : high) : 0);
    }
    return { p: (net.length >> 2) - 1, q: 1, values };
  });
