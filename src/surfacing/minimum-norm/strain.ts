// How far a patch is from a fair, unfolded one. Unlike a test for folds, this falls steadily as a fold comes undone.
import { combine, cross, length, pointAt, sub, unit, type Vec3 } from '../../math/vec3.js';
import { newJet } from '../../patches/kind.js';
import { gregoryTrianglePatch, triangle, triangleIndex, trianglePointCount } from '../../patches/triangle.js';
import { PATCH_SIZE } from './net.js';

const STEPS = 7;
const SAMPLES = trianglePointCount(STEPS);
/** The share of its mean under which the area at a sample is penalised, and how heavily. */
const [THIN, THIN_COST] = [0.3, 20];
const KINK_COST = 6;

const PLACES = Array.from({ length: STEPS + 1 }, (_, j) =>
  Array.from({ length: STEPS + 1 - j }, (_, i) => [i, j]),
).flat();

/** Pairs of neighbouring samples. */
const LINKS = PLACES.flatMap(([i, j], at) => {
  const above = triangleIndex(STEPS, i, j + 1);
  return i + j < STEPS ? [at, at + 1, at + 1, above, above, at] : [];
});

/** For each sample and each of the 18 points, its weights in the two derivatives. */
function slopeWeights(): Float64Array {
  const [weights, jet] = [new Float64Array(36 * SAMPLES), newJet()];
  for (let point = 0; point < 18; point++) {
    const impulse = new Float64Array(PATCH_SIZE).fill(1, 3 * point, 3 * point + 1);
    const { program, records } = triangle.spans(gregoryTrianglePatch(impulse));
    PLACES.forEach(([i, j], at) => {
      program.carrier!.evaluate(records[0], j < STEPS ? i / (STEPS - j) : 0, j / STEPS, jet);
      weights.set([jet[3], jet[6]], 36 * at + 2 * point);
    });
  }
  return weights;
}

let known: Float64Array | undefined;
const normals = new Float64Array(3 * SAMPLES);

/** `upward` are the normals at the patch's corners, which tell which way it should face. */
export function strainOf(points: Float64Array, upward: Vec3[]): number {
  const weights = (known ??= slopeWeights());
  const [a, b, c] = [pointAt(points, 0), pointAt(points, 4), pointAt(points, 14)];
  const meanArea = Math.max(length(cross(sub(b, a), sub(c, a))), 1e-3 * length(sub(b, a)) ** 2);
  let total = 0;
  for (let at = 0, k = 0; at < SAMPLES; at++) {
    // prettier-ignore
    let sx = 0, sy = 0, sz = 0, tx = 0, ty = 0, tz = 0;
    for (let i = 0; i < PATCH_SIZE; i += 3, k += 2) {
      sx += weights[k] * points[i];
      sy += weights[k] * points[i + 1];
      sz += weights[k] * points[i + 2];
      tx += weights[k + 1] * points[i];
      ty += weights[k + 1] * points[i + 1];
      tz += weights[k + 1] * points[i + 2];
    }
    const area = cross([sx, sy, sz], [tx, ty, tz]);
    const [i, j] = PLACES[at];
    const up = unit(combine(combine(upward[0], STEPS - i - j, upward[1], i), 1, upward[2], j));
    const size = length(area) || 1;
    let facing = 0;
    for (let axis = 0; axis < 3; axis++) {
      facing += up[axis] * area[axis];
      normals[3 * at + axis] = area[axis] / size;
    }
    total += THIN_COST * Math.max(0, THIN - facing / meanArea) ** 2;
  }
  for (let link = 0; link < LINKS.length; link += 2) {
    const [from, to] = [3 * LINKS[link], 3 * LINKS[link + 1]];
    const turn =
      1 - normals[from] * normals[to] - normals[from + 1] * normals[to + 1] - normals[from + 2] * normals[to + 2];
    total += turn * (1 + KINK_COST * turn);
  }
  return total;
}
