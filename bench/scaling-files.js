// Ordinary and awkward files of any size. Each entry is a file name, the smaller of its two sizes, its text and its options.
import { igesOf, largeIges } from '../test/support/iges.js';
import { largeStep, StepText, stepOf } from '../test/support/step.js';
import { csvOf, scattered } from '../test/support/terrain.js';

const { ceil, cos, floor, sin, sqrt, PI } = Math;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const lines = (count, make) => `${times(count, make).join('\n')}\n`;
const json = (content) => JSON.stringify({ format: 'patchloom', version: 1, ...content });
const hill = (x, y) => [x, y, 0.3 * sin(x / 2) * cos(y / 3)];
const onRing = (i, count, z = 0) => [cos((2 * PI * i) / count), sin((2 * PI * i) / count), z];
const ring = (count) => lines(count, (i) => `v ${onRing(i, count).join(' ')}`);
const upTo = (count) => times(count, (i) => i + 1).join(' ');
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

/** The cells of a square grid, each as its column and row. */
function cells(count) {
  const side = ceil(sqrt(count));
  return times(count, (i) => [i % side, floor(i / side)]);
}

function grid(count, before = () => '') {
  const side = ceil(sqrt(count)) + 1;
  const face = ([x, y], at = y * side + x + 1) => `f ${at} ${at + 1} ${at + side + 1} ${at + side}`;
  const points = cells(side * side).map(([x, y]) => `v ${hill(x, y).join(' ')}`);
  return `${[...points, ...cells(count).map((cell, i) => before(i) + face(cell))].join('\n')}\n`;
}

const hugeFace = (count) => `${ring(count)}f ${upTo(count)}\n`;
const fan = (count) => `${ring(count)}v 0 0 1\n${lines(count, (i) => `f ${i + 1} ${((i + 1) % count) + 1} -1`)}`;
const corners = ([x, y], size = 1) => times(4, (k) => hill(x + size * (k & 1), y + size * (k >> 1)));
const bpt = (nets) =>
  `${nets.length}\n${nets.map((net) => `1 1\n${net.map((p) => p.join(' ')).join('\n')}\n`).join('')}`;
const squareOf = ([x, y]) => [0, 1, 3, 2].map((k) => [x + 0.5 * (k & 1), y + 0.5 * (k >> 1), 0]);
const holesOf = (count) => cells(count).map(([x, y]) => [x + 1, y + 1, 0.25]);

function curveGrid(count) {
  const side = ceil(sqrt(count / 2));
  const curves = cells(side * side).flatMap(([x, y]) => [
    ...(x + 1 < side ? [{ points: [hill(x, y), hill(x + 0.5, y), hill(x + 1, y)] }] : []),
    ...(y + 1 < side ? [{ points: [hill(x, y), hill(x, y + 0.5), hill(x, y + 1)] }] : []),
  ]);
  return json({ curves });
}

function gores(count) {
  const points = (i) => [[0, 0, -1], [0, 0, -1], onRing(i, count), onRing(i + 1, count), [0, 0, 1], [0, 0, 1]];
  return json({ patches: times(count, (i) => ({ kind: 'bezier', degree: [1, 2], points: points(i) })) });
}

function nurbs(columns, rows) {
  const knots = [columns, rows].map((count) => times(count + 4, (i) => i));
  const points = times(columns * rows, (i) => hill(i % columns, floor(i / columns)));
  return json({ patches: [{ kind: 'nurbs', degree: [3, 3], knots, points }] });
}

function stepAssembly(count) {
  const step = new StepText();
  const part = step.product('plate', [
    step.solid('plate', step.plate([0, 0, 0], [0.5, 0.5, 0.5], [[0.25, 0.25, 0.1]])),
  ]);
  step.assembly(
    'all',
    cells(count).map(([x, y], i) => [`plate ${i}`, part, step.frame([x, y, 0])]),
  );
  return step.text();
}

function stepProducts(count) {
  const step = new StepText();
  const part = (i) => step.product(`part ${i}`, [step.solid('block', step.plate([0, 0, 0], [0.5, 0.5, 0.5]))]);
  step.assembly(
    'all',
    cells(count).map(([x, y], i) => [`part ${i}`, part(i), step.frame([x, y, 0])]),
  );
  return step.text();
}

const igesSubfigures = (count) =>
  igesOf((file) => {
    const faces = file.box([0, 0, 0], [0.5, 0.5, 0.5]);
    const figure = file.add(308, [0, 'box', faces.length, faces]);
    for (const [x, y] of cells(count)) file.add(408, [figure, x, y, 0, 1]);
  });

/** As many faces in the part as it has placements, so that the placed faces grow as the square of the file. */
const igesTurned = (count) =>
  igesOf((file) => {
    const faces = cells(count).map((cell, _, __, [a, b, c, d] = corners(cell)) =>
      file.patch([
        [a, b],
        [c, d],
      ]),
    );
    const figure = file.add(308, [0, 'sheet', count, faces]);
    for (const [c, s] of times(count, (i) => onRing(i, count)))
      file.add(408, [figure, 0, 0, 0, 1], { matrix: file.matrix([c, -s, 0, 0, s, c, 0, 0, 0, 0, 1, 0]) });
  });

const igesPatches = (count) =>
  igesOf((file) =>
    cells(count).forEach((cell, _, __, [a, b, c, d] = corners(cell)) =>
      file.patch([
        [a, b],
        [c, d],
      ]),
    ),
  );

export const FILES = {
  'OBJ: quads': ['a.obj', 2000, grid],
  'OBJ: triangles': [
    'a.obj',
    200,
    (n) => grid(n / 2).replace(/^f (\d+) (\d+) (\d+) (\d+)/gm, 'f $1 $2 $3\nf $1 $3 $4'),
  ],
  'OBJ: quads, gregory': ['a.obj', 1000, grid, { surface: 'gregory' }],
  'OBJ: one huge face': ['a.obj', 300, hugeFace],
  'OBJ: one huge face, gregory': ['a.obj', 300, hugeFace, { surface: 'gregory' }],
  'OBJ: a high valence': ['a.obj', 300, fan],
  'OBJ: a high valence, gregory': ['a.obj', 300, fan, { surface: 'gregory' }],
  'OBJ: a high valence, minimum-norm': ['a.obj', 500, fan, { surface: 'minimum-norm', repair: false }],
  'OBJ: a high valence, local-g1': ['a.obj', 100, fan, { surface: 'local-g1', repair: false }],
  'OBJ: many faces on one edge': [
    'a.obj',
    300,
    (n) => `${ring(n)}v 0 0 0\nv 0 0 1\n${lines(n, (i) => `f ${i + 1} -1 -2`)}`,
  ],
  'OBJ: many groups': ['a.obj', 2000, (n) => grid(n, (i) => `g part ${i}\nusemtl paint ${i}\n`)],
  'OBJ: many creases': ['a.obj', 500, (n) => grid(n, (i) => `t crease 2/1/0 ${i} ${i + 1} 10\n`)],
  'OBJ: long lines': ['a.obj', 1e6, (n) => `#${'-'.repeat(n)}\ng a${' '.repeat(n)}b\n${TRIANGLE}`],
  'OBJ: a line continued': ['a.obj', 50_000, (n) => `${TRIANGLE}s ${'1 \\\n'.repeat(n)}1\n`],
  'OBJ: blank rows': ['a', 500_000, (n) => `${'\n'.repeat(n)}${TRIANGLE}${' \n'.repeat(n)}`],
  'OBJ: a long polyline': ['a.obj', 300, (n) => `${ring(n)}l ${upTo(n)} 1\n`],
  'OBJ: a chain of lines': ['a.obj', 300, (n) => ring(n) + lines(n, (i) => `l ${i + 1} ${((i + 1) % n) + 1}`)],
  'BPT: joined patches': ['a.bpt', 1000, (n) => bpt(cells(n).map((cell) => corners(cell)))],
  'BPT: loose patches': ['a.bpt', 1000, (n) => bpt(cells(n).map((cell) => corners(cell, 0.5)))],
  'BPT: patches round a pole': [
    'a.bpt',
    300,
    (n) => bpt(times(n, (i) => [[0, 0, 1], [0, 0, 1], onRing(i, n), onRing(i + 1, n)])),
  ],
  'JSON: gores of a globe': ['a.json', 100, gores],
  'BPT: copies of one patch': ['a.bpt', 200, (n) => bpt(times(n, () => corners([0, 0])))],
  'JSON: patches': [
    'a.json',
    1000,
    (n) => json({ patches: cells(n).map((cell) => ({ kind: 'bezier', degree: [1, 1], points: corners(cell) })) }),
  ],
  'JSON: one large NURBS': ['a.json', 2000, (n) => nurbs(ceil(sqrt(n)), ceil(sqrt(n)))],
  'JSON: one long NURBS': ['a.json', 1000, (n) => nurbs(n, 4)],
  'JSON: many curves': ['a.json', 200, curveGrid],
  'CSV: points': ['a.csv', 1000, (n) => csvOf(scattered(n))],
  'CSV: repeated points': ['a.csv', 10_000, (n) => csvOf(times(n, (i) => hill(i % 5, floor(i / 5) % 5)))],
  'CSV: wide rows': [
    'a.csv',
    2000,
    (n) => csvOf(scattered(20).map((point) => [...point, ...times(n, () => 1)])).replace('z', `z${',a'.repeat(n)}`),
  ],
  'STEP: solids': ['a.step', 300_000, largeStep],
  'STEP: many products': ['a.step', 50, stepProducts],
  'STEP: many placements': ['a.step', 1000, stepAssembly],
  'STEP: a face with many holes': [
    'a.step',
    40,
    (n) => stepOf((step) => step.solid('a', step.plate([0, 0, 0], [sqrt(n) + 2, sqrt(n) + 2, 1], holesOf(n)))),
  ],
  'IGES: solids': ['a.igs', 300_000, largeIges],
  'IGES: joined patches': ['a.igs', 300, igesPatches],
  'IGES: loose faces': [
    'a.igs',
    300,
    (n) =>
      igesOf((file) =>
        cells(n).forEach((cell) => file.trimmed(file.plane([0, 0, 1], 0), file.polygon(squareOf(cell)))),
      ),
  ],
  'IGES: one huge face': [
    'a.igs',
    300,
    (n) => igesOf((file) => file.trimmed(file.plane([0, 0, 1], 0), file.polygon(times(n, (i) => onRing(i, n))))),
  ],
  'IGES: a large part, often turned': ['a.igs', 300, igesTurned],
  'IGES: many placements': ['a.igs', 2000, igesSubfigures],
};
