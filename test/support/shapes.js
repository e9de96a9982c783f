// Shapes with closed forms, and seeded random ones, as the text of files.
import { customModel, loadModel, modelFromCurves, saveModel } from '../../src/index.ts';
import { SOLIDS, trimmedSheet } from './brep-solids.js';
import { GENERALIZED_KINDS } from './kinds/generalized.js';
import { LOCAL_KINDS } from './kinds/local.js';
import { MINIMUM_NORM_KINDS } from './kinds/minimum-norm.js';
import { SKETCH_KINDS } from './kinds/sketch.js';
import { TENSION_KINDS } from './kinds/tension.js';

const { cos, sin, PI, SQRT1_2 } = Math;

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const jsonOf = (...patches) => JSON.stringify({ format: 'patchloom', version: 1, patches });
export const loadPatches = (...patches) => loadModel(jsonOf(...patches), { name: 'patches.json' });
export const objOf = ({ points, faces }) =>
  [
    ...points.map((point) => `v ${point.join(' ')}`),
    ...faces.map((face) => `f ${face.map((i) => i + 1).join(' ')}`),
    '',
  ].join('\n');
export const loadCage = (cage, options) => loadModel(objOf(cage), { name: 'cage.obj', surface: 'gregory', ...options });

const CIRCLE = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [1, 0],
].map(([x, y], i) => [x, y, i % 2 ? SQRT1_2 : 1]);
const CIRCLE_KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4];

/** A profile of [radius, z, weight] turned about the z axis. */
export function revolved(profile, degree, knots, centre = [0, 0, 0]) {
  return {
    kind: 'nurbs',
    degree: [2, degree],
    knots: [CIRCLE_KNOTS, knots],
    points: profile.flatMap(([radius, z]) =>
      CIRCLE.map(([x, y]) => [centre[0] + radius * x, centre[1] + radius * y, centre[2] + z]),
    ),
    weights: profile.flatMap(([, , weight]) => CIRCLE.map(([, , w]) => weight * w)),
  };
}

export const sphere = (radius = 1, centre = undefined) =>
  revolved(
    CIRCLE.slice(0, 5).map(([x, y, w]) => [radius * y, -radius * x, w]),
    2,
    [0, 0, 0, 1, 1, 2, 2, 2],
    centre,
  );
export const torus = (major, minor) =>
  revolved(
    CIRCLE.map(([x, y, w]) => [major + minor * x, minor * y, w]),
    2,
    CIRCLE_KNOTS,
  );
export const cylinder = (radius, height) =>
  revolved(
    [
      [radius, 0, 1],
      [radius, height, 1],
    ],
    1,
    [0, 0, 1, 1],
  );
/** A cone on a flat base: two poles, and a crease along a knot. */
export const cone = () =>
  revolved(
    [
      [0, 0, 1],
      [1, 0, 1],
      [0, 2, 1],
    ],
    1,
    [0, 0, 1, 2, 2],
  );

/** Surfaces whose principal curvatures at a point are known. */
export const CURVED = {
  sphere: { patch: sphere(2), principal: () => [0.5, 0.5] },
  cylinder: { patch: cylinder(0.5, 3), principal: () => [2, 0] },
  torus: { patch: torus(2, 0.5), principal: ([x, y]) => [2, (Math.hypot(x, y) - 2) / 0.5 / Math.hypot(x, y)] },
};

export function gridOf(columns, rows, pointAt) {
  return range(rows).flatMap((j) => range(columns).map((i) => pointAt(i / (columns - 1), j / (rows - 1))));
}

export const bezierOf = (p, q, pointAt) => ({ kind: 'bezier', degree: [p, q], points: gridOf(p + 1, q + 1, pointAt) });

export const CUBE = {
  points: range(8).map((i) => [i & 1, (i >> 1) & 1, i >> 2].map((bit) => 2 * bit - 1)),
  faces: [
    [4, 5, 7, 6],
    [0, 2, 3, 1],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ],
};

export const OCTAHEDRON = {
  points: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ],
  faces: range(8).map((i) => {
    const face = [0, 1, 2].map((k) => k + 3 * ((i >> k) & 1));
    return (i ^ (i >> 1) ^ (i >> 2)) & 1 ? face.reverse() : face;
  }),
};

export function torusCage(around, across) {
  const index = (i, j) => (i % around) * across + (j % across);
  const places = range(around).flatMap((i) => range(across).map((j) => [i, j]));
  const pointAt = (a, b) => [(2 + 0.75 * cos(b)) * cos(a), (2 + 0.75 * cos(b)) * sin(a), 0.75 * sin(b)];
  return {
    points: places.map(([i, j]) => pointAt((2 * PI * i) / around, (2 * PI * j) / across)),
    faces: places.map(([i, j]) => [index(i, j), index(i + 1, j), index(i + 1, j + 1), index(i, j + 1)]),
  };
}

/** A prism with a pyramid on top: quads, triangles and an n-gon, so its surface has T-nodes. */
export function house(sides) {
  const ring = (z) => range(sides).map((i) => [cos((2 * PI * i) / sides), sin((2 * PI * i) / sides), z]);
  const walls = range(sides).flatMap((i) => {
    const next = (i + 1) % sides;
    return [
      [i, next, sides + next, sides + i],
      [sides + i, sides + next, 2 * sides],
    ];
  });
  return { points: [...ring(0), ...ring(1), [0, 0, 1.7]], faces: [...walls, range(sides).reverse()] };
}

const jittered = (random, amount) => (u, v) => [u, v, 0].map((x, k) => x + (k === 2 ? 0.6 : amount) * (random() - 0.5));
const weightsOf = (points, random) => points.map(() => 2 ** (2 * random() - 1));

function randomBezier(random, p, q, rational) {
  const patch = bezierOf(p, q, jittered(random, 0.4 / Math.max(p, q)));
  return loadPatches(rational ? { ...patch, weights: weightsOf(patch.points, random) } : patch);
}

/** Unclamped knots, one of them double. */
export function randomNurbs(random, degree = [3, 2]) {
  const knots = degree.map((p) => {
    let knot = 0;
    return range(2 * p + 5).map((i) => (knot += i === p + 2 && p > 1 ? 0 : 0.3 + random()));
  });
  const points = gridOf(degree[0] + 4, degree[1] + 4, jittered(random, 0.05));
  return { kind: 'nurbs', degree, knots, points, weights: weightsOf(points, random) };
}

export function randomGregory(random) {
  const points = gridOf(4, 4, jittered(random, 0.1));
  return {
    kind: 'gregory',
    points,
    twins: [5, 6, 9, 10].map((i) => jittered(random, 0.15)(points[i][0], points[i][1])),
  };
}

/** A loop of four rational splines with uneven knots. */
export function randomLoop(random) {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const lines = corners.flatMap(([x, y], side) => {
    const [nextX, nextY] = corners[(side + 1) % 4];
    return range(4).map(
      (i) =>
        `v ${[x + ((nextX - x) * i) / 4, y + ((nextY - y) * i) / 4, 0].map((c, k) => c + (k === 2 ? 0.25 : 0.08) * (random() - 0.5)).join(' ')} ${0.7 + 0.6 * random()}`,
    );
  });
  const curves = range(4).map(
    (side) =>
      `curv 0 1 ${range(5)
        .map((i) => ((4 * side + i) % 16) + 1)
        .join(' ')}\nparm u 0 0 0 0 ${0.3 + 0.4 * random()} 1 1 1 1\nend`,
  );
  return [...lines, 'cstype rat bspline', 'deg 3', ...curves, ''].join('\n');
}

/** Composite sides, overlapping wedges and a moved centre. */
function randomHeptagon(random) {
  const corners = range(7).map((i) =>
    [cos((2 * PI * i) / 7), sin((2 * PI * i) / 7), 0].map((x) => x + 0.15 * (random() - 0.5)),
  );
  const bowed = (a, b) => [a, a.map((x, k) => (x + b[k]) / 2 + (k === 2 ? 0.1 * random() : 0)), b];
  return modelFromCurves(
    corners.map((corner, i) => ({ points: bowed(corner, corners[(i + 1) % 7]) })),
    { faces: [{ centre: 0.2 }] },
  );
}

const randomWave = async (random) =>
  customModel({
    wgsl: 'fn surface(uv: vec2f) -> vec3f { let x = parameter(0) * uv.x - uv.y; return vec3f(uv, parameter(1) / (1 + x * x + uv.y * uv.y)); }',
    evaluate: (u, v, [slope, height]) => [u, v, height / (1 + (slope * u - v) ** 2 + v * v)],
    patches: [[1 + 2 * random(), 0.2 + random()]],
  });

/** A seeded random model for every kind, and for every program that a kind may choose. */
export const RANDOM_KINDS = {
  bicubic: (random) => randomBezier(random, 3, 3, false),
  'rational bezier 2 x 1': (random) => randomBezier(random, 2, 1, true),
  'bezier 7 x 4': (random) => randomBezier(random, 7, 4, false),
  'rational bezier 5 x 6': (random) => randomBezier(random, 5, 6, true),
  'bezier 9 x 25': (random) => randomBezier(random, 9, 25, false),
  'rational bezier 25 x 3': (random) => randomBezier(random, 25, 3, true),
  nurbs: (random) => loadPatches(randomNurbs(random)),
  gregory: (random) => loadPatches(randomGregory(random)),
  nbg: (random) => loadModel(randomLoop(random), { name: 'loop.obj' }),
  'nbg, form H': (random) => loadModel(randomLoop(random), { form: 'H' }),
  'nbg, seven sides': randomHeptagon,
  custom: randomWave,
  ...MINIMUM_NORM_KINDS,
  ...LOCAL_KINDS,
  ...TENSION_KINDS,
  ...SKETCH_KINDS,
  ...GENERALIZED_KINDS,
  trimmed: async (random) => trimmedSheet(random).solid.model(),
};

/** Closed models that between them have poles, seams, creases, T-nodes and two programs. */
export const CLOSED = {
  sphere: () => loadPatches(sphere()),
  cone: () => loadPatches(cone()),
  house: () => loadCage(house(5)),
  'creased house': () => loadCage(house(5), { creaseAngle: 80 }),
  'subdivided house': () => loadModel(`${objOf(house(5))}t crease 4/2/0 0 1 1 2 3.5 10\nt corner 1/1/0 7 2\n`),
  'rod with a hole': async () =>
    loadModel(await saveModel(SOLIDS['a rod with a hole across it'](seeded(1)).solid.model())),
  'box with T-junctions': () => loadPatches(...boxWithJunctions()),
};

/** A box with a domed lid in three unequal strips, of which the middle one has another degree. */
function boxWithJunctions() {
  const walls = CUBE.faces
    .slice(1)
    .map(([a, b, c, d]) => ({ kind: 'bezier', degree: [1, 1], points: [a, b, d, c].map((i) => CUBE.points[i]) }));
  const strip = (from, to, p) =>
    bezierOf(p, 2, (u, v) => {
      const x = from + u * (to - from);
      return [x, 2 * v - 1, v === 0.5 && Math.abs(x) < 1 - 1e-9 ? 2 : 1];
    });
  return [...walls, strip(-1, -0.3, 2), strip(-0.3, 0.5, 5), strip(0.5, 1, 1)];
}
