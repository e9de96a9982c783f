import { intersect, loadModel, type Intersection, type LoadOptions, type Model } from 'patchloom';
import { counted } from '../../src/errors.js';
import { centre } from '../../src/math/box.js';
import { DEGREE, dot, type Vec3 } from '../../src/math/vec3.js';
import type { Drawing, Entry, Values } from '../entry.js';
import flange from '../models/flange.step?raw';
import { branchLines, starLines } from '../overlays.js';

const { cos, sin, PI } = Math;

/** A cage that closes both ways, as an OBJ object. Its indices count back, so that it can follow another. */
function ringCage(name: string, around: number, across: number, pointAt: (a: number, b: number) => Vec3): string {
  const count = around * across;
  const places = Array.from({ length: count }, (_, at) => [Math.floor(at / across), at % across]);
  const vertex = (i: number, j: number): number => (i % around) * across + (j % across) - count;
  return [
    `o ${name}\nusemtl ${name}`,
    ...places.map(([i, j]) => `v ${pointAt((2 * PI * i) / around, (2 * PI * j) / across).join(' ')}`),
    ...places.map(([i, j]) => `f ${vertex(i, j)} ${vertex(i, j + 1)} ${vertex(i + 1, j + 1)} ${vertex(i + 1, j)}`),
    '',
  ].join('\n');
}

/** A plain ring, and a wavy one that weaves through it. */
function rings({ shift, tilt, waves }: Values): string[] {
  const [c, s] = [cos(Number(tilt) * DEGREE), sin(Number(tilt) * DEGREE)];
  const plain = ringCage('plain', 10, 6, (a, b) => {
    const radius = 1.1 + 0.34 * cos(b);
    return [radius * cos(a), 0.34 * sin(b), radius * sin(a)];
  });
  const wavy = ringCage('wavy', 4 * Number(waves), 5, (a, b) => {
    const radius = 1.05 + 0.2 * cos(b) + 0.4 * cos(Number(waves) * a);
    const [x, y] = [radius * cos(a), 0.2 * sin(b) + 0.4 * sin(Number(waves) * a)];
    return [c * x - s * y + Number(shift), s * x + c * y, radius * sin(a)];
  });
  return [plain, wavy];
}

const loadRings = (text: string, options: LoadOptions, { surface }: Values): Promise<Model> =>
  loadModel(text, { surface: surface as LoadOptions['surface'], ...options, name: 'rings.obj' });

function drawingOf(results: Intersection[], { size }: Model): Drawing {
  const [branches, contacts] = [results.flatMap((own) => own.branches), results.flatMap((own) => own.contacts)];
  const length = branches.reduce((sum, branch) => sum + branch.length, 0);
  const marks = contacts.flatMap(({ points }) => points);
  return {
    lines: [branchLines(branches, [1, 0.05, 0.2]), starLines(marks, size / 100, [0.1, 0.9, 1])],
    caption: `${counted(branches.length, 'branch', 'branches')} of length ${length.toPrecision(7)}, ${counted(contacts.length, 'contact')}`,
  };
}

export const INTERSECT_DEMOS: Record<string, Entry> = {
  intersect: {
    label: 'Intersect: two rings',
    controls: {
      shift: { value: 0.05, min: -1, max: 2.8 },
      tilt: { value: 3, min: 0, max: 90 },
      waves: { value: 5, min: 2, max: 8, step: 1 },
      surface: { value: 'catmull-clark', choices: ['catmull-clark', 'gregory'] },
    },
    load: (options, values) => loadRings(rings(values).join(''), options, values),
    async draw(model, options, values) {
      const [a, b] = await Promise.all(rings(values).map((text) => loadRings(text, options, values)));
      return drawingOf([await intersect(a, b, options)], model);
    },
  },
  sections: {
    label: 'Intersect: sections of an assembly',
    controls: {
      planes: { value: 9, min: 1, max: 25, step: 1 },
      tilt: { value: 60, min: 0, max: 90 },
    },
    load: (options) => loadModel(flange, { ...options, name: 'flange.step' }),
    async draw(model, { signal, onProgress }, { planes, tilt }) {
      const normal: Vec3 = [sin(Number(tilt) * DEGREE), 0, cos(Number(tilt) * DEGREE)];
      const { min, max } = model.bounds;
      const [count, depth] = [Number(planes), dot(normal, max) - dot(normal, min)];
      const results = [];
      for (let i = 0; i < count; i++) {
        onProgress?.(i / count, 'cutting');
        const offset = dot(normal, centre(model.bounds)) + depth * ((i + 1) / (count + 1) - 0.5);
        results.push(await intersect(model, { normal, offset }, { signal }));
      }
      return drawingOf(results, model);
    },
  },
};
