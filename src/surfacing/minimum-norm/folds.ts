import { cross, dot, length, pointAt, scale, sub, type Vec3 } from '../../math/vec3.js';
import { newJet, type Patch } from '../../patches/kind.js';
import { INNER_POINTS, triangleIndex } from '../../patches/triangle.js';
import { PATCH_SIZE, type Net } from './net.js';

/** A facet at more than 75° to the normal at one of its corners is taken for a fold, since finer ones may turn over. */
const LEAST_COSINE = 0.26;
const STEPS = 16;
/** How far a step of the net may lean towards the other direction. Any two steps under 1 keep their orientation. */
const MOST_LEAN = 0.8;

/** The ten upright triangles of a quartic's net. */
const CELLS = [0, 1, 2, 3].flatMap((j) =>
  Array.from({ length: 4 - j }, (_, i) => [triangleIndex(4, i, j), triangleIndex(4, i, j + 1)]),
);
const flat = new Float64Array(36);

/** Whether the net, with either set of inner points, is close to a flat one. Most patches pass, and need no samples. */
function isPlain(points: Float64Array): boolean {
  const origin = pointAt(points, 0);
  const [base, side] = [sub(pointAt(points, 4), origin), sub(pointAt(points, 14), origin)];
  const normal = cross(base, side);
  const over = scale(normal, 1 / dot(normal, normal));
  const [s, t] = [cross(side, over), cross(over, base)];
  for (let i = 0; i < 18; i++) {
    const offset = sub(pointAt(points, i), origin);
    flat[2 * i] = dot(offset, s);
    flat[2 * i + 1] = dot(offset, t);
  }
  for (let set = 0; set < 2; set++) {
    for (const [at, above] of CELLS) {
      const [x, y] = [flat[2 * at], flat[2 * at + 1]];
      if (!(Math.abs(flat[2 * at + 3] - y) < MOST_LEAN * (flat[2 * at + 2] - x))) return false;
      if (!(Math.abs(flat[2 * above] - x) < MOST_LEAN * (flat[2 * above + 1] - y))) return false;
    }
    INNER_POINTS.forEach((at, k) => flat.copyWithin(2 * at, 30 + 2 * k, 32 + 2 * k));
  }
  return true;
}

const jet = newJet();

/** The least cosine between a facet of a grid on a patch and the normal at one of its corners. */
function leastCosine(patch: Patch, steps: number): number {
  const { program, records } = patch.kind.spans(patch);
  const [places, normals]: Vec3[][] = [[], []];
  for (let at = 0; at < (steps + 1) ** 2; at++) {
    (program.carrier ?? program).evaluate(
      records[0],
      (at % (steps + 1)) / steps,
      Math.floor(at / (steps + 1)) / steps,
      jet,
    );
    const area = cross(pointAt(jet, 1), pointAt(jet, 2));
    places.push(pointAt(jet, 0));
    normals.push(scale(area, 1 / length(area)));
  }
  let least = 1;
  for (let cell = 0; cell < steps * steps; cell++) {
    const at = cell + Math.floor(cell / steps);
    const above = at + steps + 1;
    const facet = cross(sub(places[above + 1], places[at]), sub(places[above], places[at + 1]));
    const lower = Math.min(dot(facet, normals[at]), dot(facet, normals[at + 1]));
    least = Math.min(
      least,
      Math.min(lower, dot(facet, normals[above]), dot(facet, normals[above + 1])) / length(facet),
    );
  }
  // Where there is no area there is no normal either.
  return Number.isNaN(least) ? -1 : least;
}

/** Whether a patch folds. A coarse grid that is nearly flat saves the fine one. */
export const hasFold = (patch: Patch): boolean =>
  leastCosine(patch, 5) < 0.9 && leastCosine(patch, STEPS) < LEAST_COSINE;

const scratch = new Float64Array(PATCH_SIZE);

export const isFolded = (net: Net, face: number): boolean =>
  net.layout.loops[face].some((corner) => {
    const patch = net.patch(corner, scratch);
    return !isPlain(patch.points) && hasFold(patch);
  });
