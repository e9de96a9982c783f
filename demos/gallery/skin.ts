import { loadModel } from 'patchloom';
import type { Entry } from '../entry.js';
import figure from '../models/figure.json?raw';
import { loadSaved } from './common.js';

const CURVATURE = { label: 'Curvature', value: 1, min: 0.1, max: 1.5, step: 0.05 };

/** A foot and two branches on a hub. `tip` is the curvature parameter at the lowest vertex. */
function fork(shape: string, spread: number, radius: number, curvature: number, tip: number): object {
  const [x, y] = [Math.sin, Math.cos].map((part) => 4.5 * part((spread * Math.PI) / 360));
  const solids = [
    { shape },
    {
      shape: 'octahedron',
      centre: [0, -4, 0],
      curvature: [curvature, curvature, tip, curvature, curvature, curvature],
    },
    { shape, centre: [x, y, 0], radius },
    { shape, centre: [-x, y, 0], radius },
  ];
  return {
    curvature,
    solids,
    links: [
      [1, 0, 2],
      [0, 3],
    ],
  };
}

export const SKIN_DEMOS: Record<string, Entry> = {
  figure: {
    label: 'Figure: a skin round 12 solids',
    controls: { curvature: CURVATURE },
    load: (options, { curvature }) =>
      loadModel(figure, { ...options, name: 'figure.json', curvature: Number(curvature) }),
  },
  fork: {
    label: 'Fork: a skin round a branch',
    controls: {
      shape: {
        label: 'Solids',
        value: 'cube',
        choices: ['tetrahedron', 'cube', 'octahedron', 'icosahedron', 'dodecahedron'],
      },
      spread: { label: 'Spread', value: 90, min: 45, max: 200, step: 5 },
      radius: { label: 'Branch radius', value: 0.7, min: 0.3, max: 1.2, step: 0.05 },
      curvature: CURVATURE,
      tip: { ...CURVATURE, label: 'Curvature at the foot', value: 0.3 },
    },
    load: (options, { shape, spread, radius, curvature, tip }) =>
      loadSaved(
        'fork.json',
        fork(String(shape), Number(spread), Number(radius), Number(curvature), Number(tip)),
        options,
      ),
  },
};
