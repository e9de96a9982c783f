import { loadModel } from 'patchloom';
import { range } from '../../src/math/lists.js';
import type { Entry } from '../entry.js';

/** A flask: rings of quads, a band of triangles at the shoulder, and a polygon at each end. */
const RINGS = [
  { radius: 0.7, height: -1.1, twist: 0 },
  { radius: 1.05, height: -0.35, twist: 0 },
  { radius: 0.55, height: 0.4, twist: 0.5 },
  { radius: 0.62, height: 1.1, twist: 0.5 },
];

function flask(sides: number, isOpen: boolean): string {
  const around = range(sides);
  const vertex = (ring: number, i: number): number => ring * sides + (i % sides) + 1;
  const points = RINGS.flatMap(({ radius, height, twist }) =>
    around.map((i) => {
      const angle = (2 * Math.PI * (i + twist)) / sides;
      return [radius * Math.sin(angle), height, radius * Math.cos(angle)];
    }),
  );
  const walls = [0, 1, 2].flatMap((ring) =>
    around.flatMap((i) => {
      const [a, b, c, d] = [vertex(ring, i), vertex(ring, i + 1), vertex(ring + 1, i + 1), vertex(ring + 1, i)];
      // prettier-ignore
      return ring === 1 ? [[a, b, d], [b, c, d]] : [[a, b, c, d]];
    }),
  );
  const caps = [around.map((i) => vertex(0, i)).reverse(), ...(isOpen ? [] : [around.map((i) => vertex(3, i))])];
  const lines = (tag: string, rows: number[][]): string[] => rows.map((row) => `${tag} ${row.join(' ')}\n`);
  return [...lines('v', points), ...lines('f', [...walls, ...caps])].join('');
}

export const MINIMUM_NORM_DEMOS: Record<string, Entry> = {
  flask: {
    label: 'Flask: a minimum-norm network',
    controls: {
      vertexTension: { label: 'vertex tension', value: 0, min: 0, max: 10 },
      rimTension: { label: 'edge tension at the ends', value: 1, min: 0.1, max: 10 },
      sides: { value: 6, min: 3, max: 12, step: 1 },
      open: { value: false },
      keepQuads: { label: 'keep quads', value: false },
    },
    load(options, values) {
      const sides = Number(values.sides);
      const edgeTension = [0, 3 * sides].flatMap((first) =>
        Array.from(
          { length: sides },
          (_, i) => [first + i, first + ((i + 1) % sides), Number(values.rimTension)] as const,
        ),
      );
      return loadModel(flask(sides, Boolean(values.open)), {
        surface: 'minimum-norm',
        ...options,
        name: 'flask.obj',
        vertexTension: Number(values.vertexTension),
        edgeTension,
        keepQuads: Boolean(values.keepQuads),
      });
    },
  },
};
