import { loadModel } from 'patchloom';
import type { Entry } from '../entry.js';

/** Three closed polylines that cross at the corners of an uneven octahedron, with one more point between crossings. */
const NETWORK = `
v 1.3 0 0
v 0 1 0
v 0 0 1.1
v -1.3 0 0
v 0 -0.8 0
v 0 0 -1.1
v 0.85 0.7 0
v -0.85 0.7 0
v -0.95 -0.6 0
v 0.95 -0.6 0
v 0 0.7 0.75
v 0 -0.6 0.8
v 0 -0.6 -0.8
v 0 0.7 -0.75
v 0.9 0 0.8
v 0.9 0 -0.8
v -0.9 0 -0.8
v -0.9 0 0.8
l 1 7 2 8 4 9 5 10 1
l 2 11 3 12 5 13 6 14 2
l 3 15 1 16 6 17 4 18 3
`;

export const TENSION_DEMOS: Record<string, Entry> = {
  tension: {
    label: 'Tension: a rational network',
    controls: {
      interval: { label: 'interval tension', value: 2, min: 1.2, max: 20 },
      point: { label: 'point tension', value: 1, min: 1, max: 10 },
      top: { label: 'at the top', value: 4, min: 1, max: 20 },
    },
    load: (options, { interval, point, top }) =>
      loadModel(NETWORK, {
        ...options,
        name: 'tension.obj',
        surface: 'tension',
        intervalTension: Number(interval),
        pointTension: [Number(point), [1, Number(top)]],
      }),
  },
};
