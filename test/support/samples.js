// A small file for each reader, as a program would write it.
import { igesOf } from './iges.js';
import { bezierOf, CUBE, objOf } from './shapes.js';
import { stepOf } from './step.js';
import { csvOf, scattered } from './terrain.js';

const wave = (x0) => bezierOf(2, 1, (u, v) => [x0 + u, 1.5 * v, 0.25 * (u === 0.5)]);
const bptOf = (patches) =>
  `${patches.length}\n${patches.map(({ points }) => `1 2\n${points.map((point) => `${point.join(' ')}\n`).join('')}`).join('')}`;

/** `name` is that of the file's one group or body, where the format has names. */
export const SAMPLES = {
  'cage.obj': (name = 'cube') =>
    `# A cube\ng ${name}\n${objOf({ ...CUBE, points: CUBE.points.map((point) => point.map((x) => 1.25 * x)) })}` +
    't crease 2/1/0 0 1 2.5\n',
  'loop.obj': (name = 'loop') =>
    `o ${name}\nv 0 0 0\nv 1 -0.5 0.5 0.75\nv 2 0 0\nv 2 2 0.25\nv 0 2 0\n` +
    'cstype rat bezier\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 1\nend\nl 3 4\nl 4 5\nl 5 1\n',
  'sheet.obj': (name = 'sheet') =>
    `g ${name}\nv 0 0 0\nv 4 0 0\nv 0 2 0\nv 4 2 1.5\nvp 0.25 0.25\nvp 0.75 0.25\nvp 0.5 0.75\n` +
    'cstype bspline\ndeg 1\ncurv2 1 2 3 1\nparm u 0 0 1 2 3 3\nend\n' +
    'cstype bezier\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nparm u 0 1\nparm v 0 1\nhole 0 3 1\nend\n',
  'waves.bpt': () => bptOf([wave(0), wave(1)]),
  'waves.json': (name = 'waves') =>
    `${JSON.stringify({ format: 'patchloom', version: 1, groups: [{ name }], patches: [wave(0), wave(1)] }, null, 1)}\n`,
  'survey.csv': () => csvOf(scattered(9).map((point) => point.map((x) => Number((50 * x).toFixed(2))))),
  'block.step': (name = 'block') => stepOf((step) => step.solid(name, step.plate([0, 0, 0], [1.5, 2, 2.5e-1]))),
  'block.igs': (name = 'block') =>
    igesOf(
      (file) => {
        const faces = file.box([0, 0, 0], [1.5, 2, 0.25]);
        file.add(402, [faces.length, faces, file.named(name)], { form: 7 });
      },
      { number: (x) => x.toExponential().toUpperCase() },
    ),
};
