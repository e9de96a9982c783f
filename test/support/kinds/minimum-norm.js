import { loadModel } from '../../../src/index.ts';

const upTo = (last) => Array.from({ length: last + 1 }, (_, i) => i);

/** The saved form of a Bézier triangle whose points are `pointAt` of the barycentric coordinates of B and C. */
export const triangleOf = (degree, pointAt) => ({
  kind: 'triangle',
  degree,
  points: upTo(degree).flatMap((j) => upTo(degree - j).map((i) => pointAt(i / degree, j / degree))),
});

export function randomTriangle(random, degree, hasTwins = false) {
  const jittered = (x, y) => [x, y, 0].map((c, k) => c + (k === 2 ? 0.4 : 0.3 / degree) * (random() - 0.5));
  const patch = triangleOf(degree, (s, t) => jittered(s + t / 2, t));
  return hasTwins ? { ...patch, twins: [6, 7, 10].map((i) => jittered(...patch.points[i])) } : patch;
}

const load = (patch) => loadModel(JSON.stringify({ format: 'patchloom', version: 1, patches: [patch] }));

export const MINIMUM_NORM_KINDS = {
  'triangle of degree 2 to 12': (random) => load(randomTriangle(random, 2 + Math.floor(11 * random()))),
  'gregory triangle': (random) => load(randomTriangle(random, 4, true)),
};
