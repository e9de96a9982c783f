import { expect, test } from 'vitest';
import { loadModel } from '../../src/index.ts';
import { expectShape } from '../support/cad-checks.js';
import { failure } from '../support/expect.js';

const { PI, SQRT1_2 } = Math;
const lines = (keyword, rows) => rows.map((row) => `${keyword} ${row.join(' ')}\n`).join('');
const bilinear = (indices, body = '', range = '0 1 0 1') =>
  `cstype bezier\ndeg 1 1\nsurf ${range} ${indices}\nparm u 0 1\nparm v 0 1\n${body}end\n`;
const SHEET = lines('v', [
  [0, 0, 0],
  [4, 0, 0],
  [0, 2, 0],
  [4, 2, 0],
]);
const ROUND = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [1, 0],
].map((xy, i) => [...xy, i % 2 ? SQRT1_2 : 1]);
const LAST_NINE = '-9 -8 -7 -6 -5 -4 -3 -2 -1';
const circle = (u, v, radius) =>
  lines(
    'vp',
    ROUND.map(([x, y, w]) => [u + radius * x, v + radius * y, w]),
  ) + `cstype rat bspline\ndeg 2\ncurv2 ${LAST_NINE}\nparm u 0 0 0 1 1 2 2 3 3 4 4 4\nend\n`;

test.each([
  ['within its range', bilinear('1/1/1 2 3 4', '', '0 0.5 0.5 1'), 2],
  ['with a hole', circle(0.5, 0.5, 0.25) + bilinear('1 2 3 4', 'hole 0 4 1\n'), 8 - PI / 2],
  ['trimmed backwards, in two pieces', circle(0.5, 0.5, 0.5) + bilinear('1 2 3 4', 'trim 4 1 -1 1 0 -1\n'), 2 * PI],
  [
    'with two regions',
    circle(0.25, 0.5, 0.2) +
      circle(0.25, 0.5, 0.1) +
      circle(0.75, 0.5, 0.1) +
      bilinear('1 2 3 4', 'trim 0 4 1\nhole 0 4 2\ntrim 0 4 3\n'),
    8 * PI * 0.04,
  ],
])('a surface %s has its area', (_, text, area) => expectShape(SHEET + text, { area }));

test('surfaces are sewn across their groups, which stay', async () => {
  const cap = (z) =>
    lines('v', [
      [-1, -1, z],
      [1, -1, z],
      [-1, 1, z],
      [1, 1, z],
    ]) + bilinear('-4 -3 -2 -1', 'trim 0 4 1\n');
  const wall =
    lines(
      'v',
      [0, 3].flatMap((z) => ROUND.map(([x, y, w]) => [-y, x, z, w])),
    ) +
    `cstype rat bezier\ndeg 2 1\nsurf 0 4 0 1 ${Array.from({ length: 18 }, (_, i) => i - 18).join(' ')}\n` +
    'parm u 0 1 2 3 4\nparm v 0 1\nend\n';
  const text = `mtllib can.mtl\n${circle(0.5, 0.5, 0.5)}g ends\nusemtl tin\n${cap(0)}${cap(3)}g wall\nusemtl paper\n${wall}`;
  const { structure } = await expectShape(text, { area: 8 * PI, volume: 3 * PI });
  expect(structure.groups).toEqual([
    { name: 'ends', material: 'tin' },
    { name: 'wall', material: 'paper' },
  ]);
  expect(structure.materialLibraries).toEqual(['can.mtl']);
});

test('of polygons and surfaces in one file, those left out are named', async () => {
  const text = `${SHEET}f 1 2 4 3\n${bilinear('1 2 3 4', '', '0 0.5 0 1')}`;
  expect((await expectShape(text, { area: 4 })).warnings).toEqual([expect.stringMatching(/ignored 1 polygon/)]);
  const { warnings } = await expectShape(text, { area: 8 }, { surface: 'gregory' });
  expect(warnings).toEqual([expect.stringMatching(/ignored 1 free-form surface/)]);
});

test.each([
  ['bad-knots', /2 × 2 vertices, and it has 3/, bilinear('1 2 3')],
  ['bad-index', /no curv2 7/, bilinear('1 2 3 4', 'trim 0 1 7\n')],
  ['unsupported', /surfaces of type "taylor"/, bilinear('1 2 3 4').replace('bezier', 'taylor')],
])('a bad surface is named, or is a %s error when strict', async (code, cause, bad) => {
  const text = SHEET + bad + bilinear('1 2 3 4');
  const { warnings } = await expectShape(text, { area: 8 });
  expect(warnings).toEqual([expect.stringMatching(`left out the surface on line 7: .*${cause.source}`)]);
  await expect(loadModel(text, { strict: true })).rejects.toEqual(failure(code, cause));
});

test.each([
  ['bad-index', /line 7: there is no vertex 9/, bilinear('1 2 3 9')],
  ['syntax', /line 10: a loop needs/, bilinear('1 2 3 4', 'trim 0 1\n')],
  ['syntax', /line 5: hole must stand within a surf/, `hole 0 1 1\n${bilinear('1 2 3 4')}`],
])('%s: %s', (code, message, text) => expect(loadModel(SHEET + text)).rejects.toEqual(failure(code, message)));
