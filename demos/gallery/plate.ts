import { bendPlate, type PlateOptions, type Polygons } from 'patchloom';
import type { Entry } from '../entry.js';
import { captions, drawCaption } from './common.js';

type Place = [x: number, z: number];

/** Blocks of n x n quads on the ground, each a map from the unit square. Welding joins them. */
function meshOf(blocks: ((s: number, t: number) => Place)[], n: number): Polygons {
  const [points, faces] = [[] as number[], [] as number[][]];
  for (const block of blocks) {
    for (let j = 0; j <= n; j++) {
      for (let i = 0; i <= n; i++) {
        const [x, z] = block(i / n, j / n);
        const at = points.push(x, 0, z) / 3 - 1;
        if (i < n && j < n) faces.push([at, at + 1, at + n + 2, at + n + 1]);
      }
    }
  }
  return { points, faces };
}

const tile =
  (x: number, z: number) =>
  (s: number, t: number): Place => [x + s, z + t];

/** Outlines, by their side at x > 0, for s from 0 to 1. */
const circle = (radius: number) => (s: number) =>
  [Math.cos, Math.sin].map((f) => radius * f((s - 0.5) * (Math.PI / 2))) as Place;
const square =
  (half: number) =>
  (s: number): Place => [half, half * (2 * s - 1)];

/** The four blocks between two outlines. */
const ring = (inner: (s: number) => Place, outer: (s: number) => Place): ((s: number, t: number) => Place)[] =>
  [0, 1, 2, 3].map((turns) => (s, t) => {
    let [x, z] = inner(t).map((own, k) => own + s * (outer(t)[k] - own));
    for (let k = 0; k < turns; k++) [x, z] = [-z, x];
    return [x, z];
  });

/** Each has a far and a near edge that can be held on their own. */
const EDGES: [Place, Place][] = [
  [
    [-1, -1],
    [1, -1],
  ],
  [
    [-1, 1],
    [1, 1],
  ],
];
const SHAPES = {
  'square with a hole': { blocks: ring(circle(0.3), square(1)), edges: EDGES },
  square: { blocks: [tile(-1, -1), tile(0, -1), tile(-1, 0), tile(0, 0)], edges: EDGES },
  'L shape': {
    blocks: [tile(-1, -1), tile(0, -1), tile(-1, 0)],
    edges: [
      EDGES[0],
      [
        [-1, 1],
        [0, 1],
      ],
    ] as typeof EDGES,
  },
  disc: {
    blocks: [(s: number, t: number): Place => [0.9 * s - 0.45, 0.9 * t - 0.45], ...ring(square(0.45), circle(1))],
    edges: EDGES.map((ends) => ends.map(([x, z]) => [x * Math.SQRT1_2, z * Math.SQRT1_2])) as typeof EDGES,
  },
};

const SUPPORTS: Record<string, (edges: typeof EDGES) => Partial<PlateOptions>> = {
  'clamped at two ends': (edges) => ({ edges: edges.map(([from, to]) => ({ from, to, support: 'clamped' })) }),
  'resting on two ends': (edges) => ({ edges: edges.map(([from, to]) => ({ from, to, support: 'simple' })) }),
  'clamped at one end': ([[from, to]]) => ({ edges: [{ from, to, support: 'clamped' }] }),
  'clamped all round': () => ({ support: 'clamped' }),
  'resting all round': () => ({ support: 'simple' }),
};

/** In metres and newtons: 10 mm of steel, under what 1 kPa would put on the whole square. */
const [STEEL, LOAD] = [{ young: 210e9, thickness: 0.01 }, 4000];

export const PLATE_DEMOS: Record<string, Entry> = {
  plate: {
    label: 'A bent steel plate',
    controls: {
      shape: { value: 'square with a hole', choices: Object.keys(SHAPES) },
      support: { value: 'clamped at two ends', choices: Object.keys(SUPPORTS) },
      force: { label: 'load in a point', value: 0, min: 0, max: 1 },
      place: { label: 'its place', value: 0.5, min: 0, max: 1 },
      poisson: { label: "Poisson's ratio", value: 0.3, min: -0.9, max: 0.5 },
      elements: { label: 'elements a block', value: 16, min: 3, max: 32, step: 1 },
    },
    async load({ onProgress, signal }, { shape, support, force, place, poisson, elements }) {
      const { blocks, edges } = SHAPES[shape as keyof typeof SHAPES];
      const { model, scale, greatestDeflection, greatestMoment } = await bendPlate(meshOf(blocks, Number(elements)), {
        ...SUPPORTS[String(support)](edges),
        ...STEEL,
        poisson: Number(poisson),
        // The load points down, and is shared with a force that moves along a line that lies on every shape.
        pressure: (LOAD * (Number(force) - 1)) / 4,
        forces: [[-0.65, 1.4 * Number(place) - 0.7, -LOAD * Number(force)]],
        weld: true,
        onProgress,
        signal,
      });
      const [depth, moment] = [-1000 * greatestDeflection.value, Math.abs(greatestMoment.value)];
      captions.set(
        model,
        `sags ${depth.toFixed(2)} mm, shown × ${Math.round(scale)} · moment from 0 (blue) to ${Math.round(moment)} N·m/m (red)`,
      );
      return model;
    },
    draw: drawCaption,
  },
};
