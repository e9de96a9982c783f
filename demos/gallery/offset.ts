import { modelFromPolygons, offset, saveModel, type LoadOptions, type Model } from 'patchloom';
import { range } from '../../src/math/lists.js';
import type { Entry } from '../entry.js';
import { loadSaved } from './common.js';

/** Five rolling petals round one vertex. */
function flower(options: LoadOptions): Promise<Model> {
  const ring = (radius: number, height: (k: number) => number, turn = 0): number[] =>
    range(5).flatMap((k) => {
      const angle = (2 * Math.PI * (k + turn)) / 5;
      return [radius * Math.sin(angle), height(k), radius * Math.cos(angle)];
    });
  const points = [0, 0.9, 0, ...ring(1.3, () => -0.35), ...ring(2, (k) => 0.3 + 0.1 * (k % 2), 0.5)];
  const faces = range(5).map((k) => [0, 1 + k, 6 + k, 1 + ((k + 1) % 5)]);
  return modelFromPolygons({ points, faces }, { ...options, surface: 'catmull-clark', borders: 'corners' });
}

/** A cube's Gregory surface, drawn out and with two faces left open, so that the inside shows. */
function hood(options: LoadOptions): Promise<Model> {
  const points = range(8).flatMap((i) => [2 * (i & 1) - 1, 0.65 * ((i & 2) - 1), 0.8 * (2 * (i >> 2) - 1)]);
  // prettier-ignore
  const faces = [[0, 2, 3, 1], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2]];
  return modelFromPolygons({ points, faces }, { ...options, surface: 'gregory' });
}

const SHAPES = { 'flower: five patches at a corner': flower, 'hood: three at a corner': hood };

const COLORS = [
  [0.9, 0.45, 0.2],
  [0.9, 0.8, 0.35],
  [0.3, 0.65, 0.85],
  [0.4, 0.75, 0.45],
  [0.7, 0.5, 0.85],
];

interface Saved {
  patches: { group?: number }[];
}

/** Several offsets as one model, by way of the saved form. */
async function stacked(layers: Model[], options: LoadOptions): Promise<Model> {
  const saved = await Promise.all(layers.map(async (layer) => JSON.parse(await saveModel(layer)) as Saved));
  const patches = saved.flatMap((own, group) =>
    own.patches.map((patch) => ({ ...patch, group, colors: range(4).map(() => COLORS[group]) })),
  );
  const groups = layers.map((_, k) => ({ name: `layer ${k}`, material: '' }));
  return loadSaved('offsets.json', { groups, patches }, options);
}

export const OFFSET_DEMOS: Record<string, Entry> = {
  offset: {
    label: 'Offset: layers at even distances',
    controls: {
      distance: { value: 0.3, min: -0.4, max: 0.4, step: 0.01 },
      layers: { value: 2, min: 1, max: 4, step: 1 },
      digits: { label: 'tolerance, in digits', value: 4, min: 2, max: 5, step: 0.5 },
      shape: { value: Object.keys(SHAPES)[0], choices: Object.keys(SHAPES) },
      showSource: { label: 'show the source', value: true },
    },
    async load(options, values) {
      const source = await SHAPES[values.shape as keyof typeof SHAPES](options);
      const [distance, count, tolerance] = [
        Number(values.distance),
        Number(values.layers),
        10 ** -Number(values.digits),
      ];
      // At a distance of 0, an offset is the source itself as B-splines.
      const shares = range(count + 1).slice(values.showSource ? 0 : 1);
      const layers: Model[] = [];
      for (const own of new Set(shares.map((k) => (distance * k) / count + 0)))
        layers.push((await offset(source, { distance: own, tolerance, onProgress: options.onProgress })).model);
      return stacked(layers, options);
    },
  },
};
