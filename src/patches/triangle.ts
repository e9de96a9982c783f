// A triangle with the corners A, B and C is a patch whose side v = 1 has shrunk to C: (u, v) has the barycentric
// coordinates ((1 - u)(1 - v), u (1 - v), v). So side 0 runs from A to B, side 1 from B to C and side 3 from C to A,
// and side 2 takes a COLLAPSED edge.
import { smallArray } from '../math/slab.js';
import { pointAt } from '../math/vec3.js';
import { WHOLE, type Patch, type PatchKind } from './kind.js';
import { GAPS, gregoryTriangleProgram, triangleProgram } from './triangle-program.js';

export const trianglePointCount = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

/** The number of the point that is i steps towards B and j steps towards C. */
export const triangleIndex = (degree: number, i: number, j: number): number => (j * (2 * degree + 3 - j)) / 2 + i;

/** The inner points of a quartic, next to A, B and C. */
export const INNER_POINTS = [6, 7, 10];

const PARAMS: Float64Array[] = [];

/**
 * A Bézier triangle of degree 1 to 25. Its points come in rows parallel to AB, each from the side CA to the side BC:
 * first the n + 1 from A to B, then n, and last C alone. A Float64Array is kept, not copied. `params`: the degree.
 */
export function trianglePatch(degree: number, points: ArrayLike<number>): Patch {
  const params = (PARAMS[degree] ??= Float64Array.of(degree));
  return { kind: triangle, points: points instanceof Float64Array ? points : Float64Array.from(points), params };
}

/**
 * A quartic Gregory triangle: the 15 points of a quartic, then the twins of its inner points. The inner point at a
 * corner belongs to the side that leaves that corner counter-clockwise, and its twin to the side that arrives.
 */
export const gregoryTrianglePatch = (points: Float64Array): Patch => trianglePatch(4, points);

export const hasTwins = ({ points, params }: Patch): boolean => points.length > 3 * trianglePointCount(params[0]);

/** The points of a flat triangle as a quadratic, each the middle of two corners. */
const RAISED = [0, 0, 0, 1, 1, 1, 0, 2, 1, 2, 2, 2];
const raised = (corners: Float64Array): Float64Array =>
  new Float64Array(18).map((_, at) => {
    const [pair, k] = [2 * Math.floor(at / 3), at % 3];
    return (corners[3 * RAISED[pair] + k] + corners[3 * RAISED[pair + 1] + k]) / 2;
  });

export const triangle: PatchKind = {
  name: 'triangle',

  /** The record is A and the degree, the net with any twins inside, then each inner point less its twin. */
  spans(patch) {
    const points = patch.params[0] === 1 ? raised(patch.points) : patch.points;
    const isGregory = hasTwins(patch);
    const record = smallArray(4 + (4 * points.length) / 3);
    record[3] = Math.max(2, patch.params[0]);
    for (let k = 0; k < 3; k++) {
      record[k] = points[k];
      for (let i = 0; 3 * i < points.length; i++) record[4 + 4 * i + k] = points[3 * i + k] - points[k];
      for (let corner = 0; isGregory && corner < 3; corner++) {
        const [inner, gap] = [4 + 4 * INNER_POINTS[corner] + k, GAPS + 4 * corner + k];
        const twin = record[gap];
        record[gap] = record[inner] - twin;
        record[inner] = twin;
      }
    }
    const program = isGregory ? gregoryTriangleProgram : triangleProgram;
    return { breaks: WHOLE.breaks, creases: WHOLE.creases, program, records: [record] };
  },

  mirror(patch) {
    const [degree] = patch.params;
    const order: number[] = [];
    for (let j = 0; j <= degree; j++) for (let i = degree - j; i >= 0; i--) order.push(triangleIndex(degree, i, j));
    if (hasTwins(patch)) {
      order.push(...INNER_POINTS.map((at) => order[at]));
      [16, 15, 17].forEach((twin, corner) => (order[INNER_POINTS[corner]] = twin));
    }
    return trianglePatch(
      degree,
      order.flatMap((at) => pointAt(patch.points, at)),
    );
  },
};
