// Files just past each limit of docs/limits.md. Run as a program, it loads the named ones and prints what refused them.
import { fileURLToPath } from 'node:url';
import { loadModel, tessellate } from '../../dist/lib/index.js';
import { igesOf } from './iges.js';
import { StepText } from './step.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
/** As bytes, which lie outside the heap. */
const repeated = (head, unit, count, tail = '') =>
  Buffer.concat([Buffer.from(head), Buffer.alloc(unit.length * count, unit), Buffer.from(tail)]);
const json = (content) => JSON.stringify({ format: 'patchloom', version: 1, ...content });
const ring = (count) =>
  times(count, (i) => `v ${Math.cos((6.283 * i) / count)} ${Math.sin((6.283 * i) / count)} 0\n`).join('');
const fan = (count) =>
  `${ring(count)}v 0 0 1\n${times(count, (i) => `f ${i + 1} ${((i + 1) % count) + 1} -1\n`).join('')}`;
const face = (count) => `${ring(count)}f ${times(count, (i) => i + 1).join(' ')}\n`;
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const STEP_HEAD = 'ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n';

/** Assemblies within each other, each of which holds `copies` of the next. */
function nestedStep(depth, copies) {
  const step = new StepText();
  let inner = step.product('part', [step.solid('block', step.plate([0, 0, 0], [1, 1, 1]))]);
  for (let level = 0; level < depth; level++)
    inner = step.assembly(
      'level',
      times(copies, (i) => ['copy', inner, step.frame([2 * i, level, 0])]),
    );
  return step.text();
}

const nestedIges = (depth, copies) =>
  igesOf((file) => {
    let members = file.box([0, 0, 0], [1, 1, 1]);
    for (let level = 0; level < depth; level++) {
      const figure = file.add(308, [level, 'level', members.length, members]);
      members = times(copies, (i) => file.add(408, [figure, 2 * i, level, 0, 1]));
    }
  });

function nestedLists() {
  const [head, tail] = nestedStep(0, 0).split(/(?<=MANIFOLD_SOLID_BREP\()/);
  return repeated(head, '(', 1e6, tail);
}

function highDegreeNurbs(side) {
  const knots = times(side + 26, (i) => i);
  const points = times(side * side, (i) => [i % side, Math.floor(i / side), 0]);
  return json({ patches: [{ kind: 'nurbs', degree: [25, 25], knots: [knots, knots], points }] });
}

const manyPoints = (count) => times(count, (i) => `${i % 400},${Math.floor(i / 400)},0\n`).join('');
const valence = (surface) => ['a.obj', () => fan(10_001), /vertex 10002 has over 10,?000 edges/, { surface }];
const corners = (surface) => ['a.obj', () => face(10_001), /over 10,?000 (vertices|edges)/, { surface }];

/** A file's name, its content, the refusal and any options. */
export const PAST_LIMITS = {
  size: ['a.step', () => new Uint8Array(500e6 + 1), /larger than 500 MB/],
  'OBJ faces': ['a.obj', () => repeated(TRIANGLE, 'f 1 2 3\n', 1e6 + 1), /line 1000004: .*1,000,000 faces/],
  'subdivided triangles': ['a.obj', () => repeated(TRIANGLE, 'f 1 2 3\n', 333_334), /more than 1,000,000 patches/],
  'OBJ vertices': ['a.obj', () => repeated('', 'v 1 2 3\n', 5e6 + 1), /5,000,000 vertices/],
  'CSV values': ['a.csv', () => repeated('', `1${','.repeat(1000)}\n`, 100_001), /100,000,000 values/],
  'OBJ lines': ['a.obj', () => repeated(TRIANGLE, '\n', 20e6), /20,000,000 lines/],
  'OBJ line': ['a.obj', () => repeated(`${TRIANGLE}f`, ' 1', 11e6), /line 4: it is longer than 20,000,000/],
  'CSV rows': ['a.csv', () => repeated('', '1,2,3\n', 2e6 + 1), /2,000,000 rows/],
  'CSV line': ['a.csv', () => repeated('x,y,z\n', '1,', 1e6), /line 2: it is longer than 100,000/],
  'terrain points': ['a.csv', () => manyPoints(150_001), /up to 150,000 points/],
  'BPT patches': ['a.bpt', () => repeated('1000001\n', '1 1 0 0 0 1 0 0 0 1 0 1 1 0\n', 1e6 + 1), /1,000,000 patches/],
  degree: ['a.bpt', () => repeated('1\n1000 1000\n', '0 0 0\n', 1001 ** 2), /line 2: the degree .* 25/],
  'JSON patches': [
    'a.json',
    () => repeated('{"patches":[', '{"kind":"bezier"},', 1e6, '{"kind":0}]}'),
    /1,000,000 patches/,
  ],
  'JSON depth': ['a.json', () => repeated('', '[', 10e6), /nested more than 64 deep/],
  'JSON lists': ['a.json', () => repeated('[', '[],', 20e6, '0]'), /20,000,000 lists/],
  'NURBS spans': ['a.json', () => highDegreeNurbs(300), /20,000,000 points/],
  'STEP entities': ['a.step', () => repeated(STEP_HEAD, '#1=A;', 10e6), /10,000,000 entities/],
  'STEP lists': ['a.step', nestedLists, /nested more than 32 deep/, { strict: true }],
  'STEP depth': ['a.step', () => nestedStep(101, 1), /nested more than 100 deep/],
  'STEP placements': ['a.step', () => nestedStep(40, 2), /200,000 occurrences/],
  'IGES depth': ['a.igs', () => nestedIges(102, 1), /nested over 100 deep/],
  'IGES placements': ['a.igs', () => nestedIges(40, 2), /200,?000 places/],
  'placed triangles': ['a.step', () => nestedStep(4, 10), /too many for one mesh/, {}, { rate: 1000 }],
  rate: ['a.obj', () => fan(100), /too many for one mesh/, {}, { rate: 4000 }],
  ...Object.fromEntries(
    ['catmull-clark', 'gregory', 'minimum-norm', 'local-g1'].flatMap((surface) => [
      [`valence for ${surface}`, valence(surface)],
      [`corners for ${surface}`, corners(surface)],
    ]),
  ),
};

export const PROGRAM = fileURLToPath(import.meta.url);

if (process.argv[1] === PROGRAM) {
  for (const label of process.argv.slice(2)) {
    const [name, content, , options, detail = { rate: 1 }] = PAST_LIMITS[label];
    const { code, message } = await loadModel(content(), { name, ...options })
      .then((model) => tessellate(model, detail))
      .catch((error) => error);
    console.log(JSON.stringify({ code, message }));
  }
}
