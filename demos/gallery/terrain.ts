import { loadModel } from 'patchloom';
import type { Entry } from '../entry.js';

/** Franke's (1979) two hills and a hollow, on the unit square. */
function hills(x: number, y: number): number {
  const [u, v] = [9 * x, 9 * y];
  return (
    0.75 * Math.exp(-((u - 2) ** 2 + (v - 2) ** 2) / 4) +
    0.75 * Math.exp(-((u + 1) ** 2) / 49 - (v + 1) / 10) +
    0.5 * Math.exp(-((u - 7) ** 2 + (v - 3) ** 2) / 4) -
    0.2 * Math.exp(-((u - 4) ** 2) - (v - 7) ** 2)
  );
}

function surveyOf(count: number, relief: number): string {
  let seed = 12345;
  const random = (): number => (seed = (48271 * seed) % 2147483647) / 2147483647;
  const rows = Array.from({ length: count }, (_, i) => {
    const [east, south] = i < 4 ? [i & 1, i >> 1] : [random(), random()];
    return [east, relief * hills(east, south), south].join(',');
  });
  return ['x,y,z', ...rows].join('\n');
}

/** Rings round a volcano with ridges, and a spot height in its crater. */
function volcanoOf(levels: number, ridges: number): string {
  const STEPS = 72;
  const lines: string[] = [];
  for (let level = 0; level < levels; level++) {
    const share = level / (levels - 1);
    for (let k = 0; k < STEPS; k++) {
      const turn = (2 * Math.PI * k) / STEPS;
      const wave = 0.12 * Math.sin(5 * turn + share) + 0.08 * Math.sin(3 * turn);
      const radius = 0.2 ** share * (1 + ridges * (1 - 0.7 * share) * wave);
      lines.push(`v ${radius * Math.cos(turn)} ${0.55 * share} ${radius * Math.sin(turn)}`);
    }
    lines.push(`l ${Array.from({ length: STEPS + 1 }, (_, k) => level * STEPS + (k % STEPS) + 1).join(' ')}`);
  }
  const corners = [0, 1, 2, 3].map((k) => `v ${k & 1 ? 1.3 : -1.3} -0.1 ${k & 2 ? 1.3 : -1.3}`);
  return [...lines, ...corners, 'v 0 0.45 0', ''].join('\n');
}

export const TERRAIN_DEMOS: Record<string, Entry> = {
  terrain: {
    label: 'Terrain from scattered heights',
    controls: {
      points: { value: 100, min: 5, max: 1000, step: 1 },
      relief: { value: 0.4, min: 0, max: 1 },
      borderSegments: { label: 'border segments', value: 5, min: 1, max: 20, step: 1 },
      mergeDistance: { label: 'merge distance', value: 0.001, min: 0.001, max: 0.1 },
    },
    load: (options, { points, relief, borderSegments, mergeDistance }) =>
      loadModel(surveyOf(Number(points), Number(relief)), {
        ...options,
        name: 'hills.csv',
        surface: 'terrain',
        heightAxis: 'y',
        borderSegments: Number(borderSegments),
        mergeDistance: Number(mergeDistance),
      }),
  },
  contours: {
    label: 'Terrain from contour lines',
    controls: {
      levels: { value: 6, min: 2, max: 12, step: 1 },
      ridges: { value: 0.8, min: 0, max: 1 },
      contourSpacing: { label: 'contour spacing', value: 0.08, min: 0.04, max: 0.5 },
    },
    load: (options, { levels, ridges, contourSpacing }) =>
      loadModel(volcanoOf(Number(levels), Number(ridges)), {
        ...options,
        name: 'volcano.obj',
        surface: 'terrain',
        contourSpacing: Number(contourSpacing),
      }),
  },
};
