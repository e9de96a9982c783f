// A part of a rational Bézier span, its carrier. The patch's (u, v) goes to the carrier's
// (1 - r) bottom(u) + r top(u) + (b, 0), with (r, b) = (1 - u) left(v) + u right(v): how far up a side has come, and how
// far it bows. All four are quintics, so that each side keeps step with the edge that it shares with another face.
import { smallArray } from '../math/slab.js';
import { WHOLE, type Patch, type PatchKind } from './kind.js';
import { NET, program, RAILS, RISES } from './trimmed-program.js';

/** The control values of the map: six pairs each of `bottom`, `top`, `left` and `right`. */
export const TRIM_SIZE = 48;
const [TOP, LEFT, RIGHT] = [12, 24, 36];

/** `params`: p, q, the map, the weights. `points`: the carrier's net, in rows along its first parameter. */
export function trimmedPatch(
  degree: readonly number[],
  points: Float64Array,
  weights: ArrayLike<number>,
  trim: ArrayLike<number>,
): Patch {
  const params = smallArray(2 + TRIM_SIZE + weights.length);
  params[0] = degree[0];
  params[1] = degree[1];
  params.set(trim, 2);
  params.set(weights, 2 + TRIM_SIZE);
  return { kind: trimmed, points, params };
}

export const trimmed: PatchKind = {
  name: 'trimmed',

  spans({ points, params }) {
    const count = points.length / 3;
    const record = smallArray(NET + 4 * count);
    for (let k = 0; k < 3; k++) record[k] = (points[k] + points[3 * count - 3 + k]) / 2;
    record[3] = params[0] + 32 * params[1];
    for (let i = 0; i < 6; i++) {
      for (let k = 0; k < 2; k++) {
        record[RAILS + 4 * i + k] = params[2 + 2 * i + k];
        record[RAILS + 4 * i + 2 + k] = params[2 + TOP + 2 * i + k];
        record[RISES + 4 * i + k] = params[2 + LEFT + 2 * i + k];
        record[RISES + 4 * i + 2 + k] = params[2 + RIGHT + 2 * i + k];
      }
    }
    for (let i = 0; i < count; i++) {
      const weight = (record[NET + 4 * i + 3] = params[2 + TRIM_SIZE + i] / params[2 + TRIM_SIZE]);
      for (let k = 0; k < 3; k++) record[NET + 4 * i + k] = weight * (points[3 * i + k] - record[k]);
    }
    return { breaks: WHOLE.breaks, creases: WHOLE.creases, program, records: [record] };
  },

  mirror({ points, params }) {
    const [columns, trim] = [params[0] + 1, params.subarray(2)];
    const opposite = (i: number): number => i + columns - 1 - 2 * (i % columns);
    const rail = (at: number): number[] =>
      [5, 4, 3, 2, 1, 0].flatMap((i) => [1 - trim[at + 2 * i], trim[at + 2 * i + 1]]);
    const side = (at: number): Float64Array => trim.slice(at, at + 12).map((value, k) => (k & 1 ? 0 - value : value));
    return trimmedPatch(
      [params[0], params[1]],
      points.map((_, at) => points[3 * opposite(Math.floor(at / 3)) + (at % 3)]),
      trim.subarray(TRIM_SIZE).map((_, i, weights) => weights[opposite(i)]),
      [...rail(0), ...rail(TOP), ...side(RIGHT), ...side(LEFT)],
    );
  },
};
