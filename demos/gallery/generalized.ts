import type { LoadOptions, Model } from 'patchloom';
import type { Entry } from '../entry.js';
import { loadSaved } from './common.js';

const { cos, sin, exp, PI } = Math;

const grid = (columns: number, rows: number, pointAt: (i: number, j: number) => number[]): number[][][] =>
  Array.from({ length: rows }, (_, j) => Array.from({ length: columns }, (_, i) => pointAt(i, j)));

const load = (name: string, patch: object, options: LoadOptions): Promise<Model> =>
  loadSaved(name, { patches: [{ kind: 'generalized', ...patch }] }, options);

/** Four points in a square make a circle in this space. */
const CIRCLE = { order: 3, closed: true, spaces: { trigonometric: PI / 2 } };

/** The radius and the height of each ring of the vase's net. */
const PROFILE = [
  [0, -1.3],
  [1, -1.3],
  [0.55, -1],
  [1.9, -0.1],
  [1.5, 0.55],
  [0.45, 0.75],
  [0.55, 1.3],
  [1.05, 1.5],
];

export const GENERALIZED_DEMOS: Record<string, Entry> = {
  vase: {
    label: 'Vase: generalized splines',
    controls: {
      frequencyScale: { label: 'frequency', value: 1, min: 0, max: 1.9, step: 0.01 },
      growthScale: { label: 'tension', value: 2, min: 0, max: 25, step: 0.1 },
      bias: { value: 1, min: 0.25, max: 4, step: 0.05 },
      splitSpans: { label: 'split spans', value: 1, min: 1, max: 4, step: 1 },
      raiseOrder: { label: 'raise order', value: 0, min: 0, max: 3, step: 1 },
    },
    load(options, { bias, ...scales }) {
      const matrix = [[+bias], [0, (+bias) ** 2]];
      const u = { order: 4, closed: true, spaces: { trigonometric: PI / 2 } };
      const v = { order: 4, spaces: { hyperbolic: 1 }, connections: [{ matrix }] };
      const points = grid(4, PROFILE.length, (i, j) => {
        const [radius, height] = PROFILE[j];
        return [radius * sin((i * PI) / 2), height, radius * cos((i * PI) / 2)];
      });
      return load('vase.json', { u, v, points }, { ...options, ...scales });
    },
  },

  conch: {
    label: 'Conch: an exact spiral',
    controls: {
      growth: { value: 0.11, min: 0, max: 0.25, step: 0.005 },
      drop: { value: 1.8, min: 0, max: 8, step: 0.1 },
      width: { value: 0.85, min: 0.2, max: 0.95, step: 0.01 },
      turns: { value: 6, min: 1, max: 8, step: 0.25 },
    },
    load(options, values) {
      const [growth, drop, width, turns] = ['growth', 'drop', 'width', 'turns'].map((key) => Number(values[key]));
      // A span is a quarter turn. Without growth the space is that of a helix, and the surface is a spring.
      const [rate, rows] = [(growth * PI) / 2, 4 * turns + 3];
      const knots = Array.from({ length: rows + 4 }, (_, i) => i);
      const v = { order: 4, knots, spaces: { exponential: rate, spiral: [rate, PI / 2] } };
      const points = grid(4, rows, (i, j) => {
        const [angle, steps] = [(j * PI) / 2, j - rows + 2];
        const size = exp(rate * steps);
        const fall = rate > 0 ? Math.expm1(rate * steps) / rate : steps;
        const [out, up] = [sin((i * PI) / 2), cos((i * PI) / 2)].map((x) => x * width * Math.SQRT2);
        const radius = (size * (1 + out) * PI) / 2;
        return [radius * sin(angle), size * up - (drop * fall) / 4, radius * cos(angle)];
      });
      return load('conch.json', { u: CIRCLE, v, points }, options);
    },
  },
};
