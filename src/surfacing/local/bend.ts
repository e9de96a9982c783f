import type { Handle } from '../../curves/local-basis.js';
import { dampedSolver } from '../../math/least-squares.js';
import { addScaled, cross, dot, perpendicular, unit, type Vec3 } from '../../math/vec3.js';

/** A surface at a point: its normal, and its second fundamental form (xx, xy, yy) on two orthonormal tangents. */
export interface Bend {
  normal: Vec3;
  x: Vec3;
  y: Vec3;
  form: readonly number[];
}

/** Ps, Pt, Pss, Pst and Ptt. */
export type VertexJet = readonly Vec3[];

export function secondForm({ x, y, form }: Bend, a: Vec3, b: Vec3): number {
  const [ax, ay, bx, by] = [dot(a, x), dot(a, y), dot(b, x), dot(b, y)];
  return form[0] * ax * bx + form[1] * (ax * by + ay * bx) + form[2] * ay * by;
}

export function bendOfJet([ps, pt, ...seconds]: VertexJet): Bend {
  const [x, normal] = [unit(ps), unit(cross(ps, pt))];
  const y = cross(normal, x);
  const [a, c] = [dot(ps, x), dot(pt, y)];
  const shear = dot(pt, x) / a;
  const [l, m, n] = seconds.map((second) => dot(second, normal));
  const form = [l / (a * a), (m - l * shear) / (a * c), (n - 2 * m * shear + l * shear * shear) / (c * c)];
  return { normal, x, y, form: a * c > 0 ? form : [0, 0, 0] };
}

/**
 * The bend that comes nearest to the normal curvatures of some curves, and holds those of `kept` exactly. What they
 * leave open is as on a sphere.
 */
export function fitBend(normal: Vec3, handles: readonly Handle[], kept: readonly Handle[] = []): Bend {
  const x = perpendicular(normal);
  const y = cross(normal, x);
  const curvatureOf = ([first, second]: Handle): number => dot(second, normal) / dot(first, first);
  // The curvature at an angle t is the sum of these times 1, cos 2t and sin 2t.
  let terms = [handles.reduce((total, handle) => total + curvatureOf(handle), 0) / handles.length, 0, 0];
  for (const some of kept.length > 0 ? [handles, kept] : [handles]) {
    const rows = some
      .map(([first]) => 2 * Math.atan2(dot(first, y), dot(first, x)))
      .map((twice) => [1, Math.cos(twice), Math.sin(twice)]);
    const misses = some.map((handle, i) => rows[i].reduce((rest, c, k) => rest - c * terms[k], curvatureOf(handle)));
    terms = dampedSolver(rows)(misses).map((step, k) => terms[k] + step);
  }
  return { normal, x, y, form: [terms[0] + terms[1], terms[2], terms[0] - terms[1]] };
}

/** The handle with the normal curvature that the surface has in its direction. */
export const onBend = (bend: Bend, [first, second]: Handle): Handle => [
  first,
  addScaled(second, bend.normal, secondForm(bend, first, first) - dot(second, bend.normal)),
];
