import { loadModel } from '../../../src/index.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);

export const generalizedJson = (...patches) =>
  JSON.stringify({
    format: 'patchloom',
    version: 1,
    patches: patches.map((patch) => ({ kind: 'generalized', ...patch })),
  });

/** Four points in a square make a circle in this space. */
export const CIRCLE = { order: 3, closed: true, spaces: { trigonometric: Math.PI / 2 } };
export const SQUARE = [
  [1, -1],
  [1, 1],
  [-1, 1],
  [-1, -1],
];

/** Turns a profile of radii and heights about z. */
export const revolved = (v, profile) => ({
  u: CIRCLE,
  v,
  points: profile.map(([radius, z]) => SQUARE.map(([x, y]) => [radius * x, radius * y, z])),
});

/** Its radii are 3 and 1. */
export const TORUS = revolved(
  CIRCLE,
  SQUARE.map(([x, y]) => [3 + x, y]),
);

/** Its radius is 1. */
export const SPHERE = revolved({ order: 3, spaces: CIRCLE.spaces }, [[0, -1], ...SQUARE.slice(0, 2), [0, 1]]);

/** A spline of uneven knots with a space of its own on each interval, and one connection. */
export function randomBasis(random, order, count, closed = false) {
  const knots = [random()];
  for (const i of range(closed ? count : count + order - 1))
    knots.push(knots[i] + (order > 3 && i === order ? 0 : 0.4 + 0.6 * random()));
  const rate = () => 0.2 + random();
  const choices = [
    () => ({}),
    () => ({ trigonometric: rate() }),
    () => ({ hyperbolic: 2 * rate() }),
    () => ({ exponential: -rate() }),
    () => ({ spiral: [rate() / 2, rate()] }),
    () => ({ trigonometric: rate(), hyperbolic: rate() }),
  ];
  const spaces = range(new Set(knots).size - 1).map(() => choices[Math.floor(random() * (order > 4 ? 6 : 5))]());
  const matrix = range(order - 2).map((r) =>
    range(r + 1).map((c) => (c === r ? 0.95 + 0.1 * random() : 0.1 * random())),
  );
  return { order, closed, knots, spaces, connections: [{ at: knots[order + 2], matrix }] };
}

function randomSheet(random, m, n) {
  const [columns, rows] = [m + 3, n + 3];
  const points = range(rows).map((j) => range(columns).map((i) => [i + random() / 2, j + random() / 2, 2 * random()]));
  return loadModel(generalizedJson({ u: randomBasis(random, m, columns), v: randomBasis(random, n, rows), points }));
}

export const GENERALIZED_KINDS = {
  'generalized 4 x 3': (random) => randomSheet(random, 4, 3),
  'generalized 6 x 5': (random) => randomSheet(random, 6, 5),
};
