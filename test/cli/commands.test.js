import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT } from '../support/chrome.js';
import { CLI, run, useWorkspace } from '../support/cli.js';
import { gridOnBowl } from '../support/networks.js';
import { CUBE, jsonOf, objOf, sphere } from '../support/shapes.js';
import { sweep } from '../support/sweep.js';

const { folder, path, write, patchloom } = useWorkspace();
const resultOf = async (...args) => JSON.parse((await patchloom(...args, '--json')).stdout);
const filesLike = (pattern) => readdirSync(folder).filter((name) => pattern.test(name));
write('cube.obj', objOf(CUBE));
write('ball.json', jsonOf(sphere()));

test('mesh gives the same triangles on both backends', async () => {
  for (const backend of ['cpu', 'gpu']) {
    expect(
      await resultOf('mesh', 'cube.obj', '-o', `${backend}.obj`, '--rate', '5', '--backend', backend),
    ).toMatchObject({ backend, triangles: 300 });
  }
  const [cpu, gpu] = ['cpu', 'gpu'].map((name) => readFileSync(path(`${name}.obj`), 'utf8').match(/^f .*/gm));
  expect([gpu, gpu.length]).toEqual([cpu, 300]);
});

test('mesh takes 1e-3 of the size by default, and leaves to the CPU what f32 cannot keep', async () => {
  expect(await resultOf('mesh', 'ball.json', '-o', 'ball.glb')).toMatchObject({
    backend: 'gpu',
    tolerance: expect.closeTo(1e-3 * Math.sqrt(12), 9),
  });
  expect(
    await resultOf('mesh', 'cube.obj', '-o', 'box.stl', '--crease-angle', '30', '--tolerance', '1e-9'),
  ).toMatchObject({ backend: 'cpu', triangles: 12 });
});

test('without Dawn, auto falls back with a notice and gpu fails', async () => {
  cpSync(CLI, path('bare/cli.mjs'));
  for (const name of ['commander', 'delaunator', 'robust-predicates', 'wgpu-matrix'])
    cpSync(`${ROOT}node_modules/${name}`, path(`bare/node_modules/${name}`), { recursive: true });
  const mesh = (backend) =>
    run(process.execPath, ['bare/cli.mjs', 'mesh', 'cube.obj', '-o', `bare-${backend}.ply`, '--backend', backend], {
      cwd: folder,
    });
  expect(await mesh('auto')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/on the CPU.*npm install webgpu/),
  });
  expect(await mesh('gpu')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: .*npm install webgpu"\n$/),
  });
  expect(filesLike(/bare-/)).toEqual(['bare-auto.ply']);
});

test('convert writes patches that inspect finds the same', async () => {
  expect((await patchloom('convert', 'cube.obj', '-o', 'cube.json', '--surface', 'gregory')).status).toBe(0);
  const report = await resultOf('inspect', 'cube.json');
  expect(report).toEqual(await resultOf('inspect', 'cube.obj', '--surface', 'gregory'));
  expect(report).toMatchObject({
    kinds: { gregory: 6 },
    openEdges: 0,
    volume: expect.closeTo(4 * Math.PI * Math.sqrt(3), 1),
  });
});

test('render draws a disc, differently in each shading', async () => {
  const pictures = new Set();
  const shadings = ['lit', 'wire', ...sweep([], ['zebra', 'curvature', 'patches', 'contours', 'checker'])];
  for (const shading of shadings) {
    expect(
      await patchloom(
        'render',
        'ball.json',
        '-o',
        'ball.png',
        '--shading',
        shading,
        '--width',
        '100',
        '--height',
        '100',
      ),
    ).toMatchObject({ status: 0, stderr: '' });
    const png = readFileSync(path('ball.png'));
    const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
    // Rows hold differences from the left, so after its first pixel a row of background is all zeros.
    const isBlank = (row) => rows.subarray(301 * row + 4, 301 * (row + 1)).every((byte) => byte === 0);
    expect([1, 12, 50, 88, 98].map(isBlank)).toEqual([true, false, false, false, true]);
    pictures.add(png.toString('hex'));
  }
  expect(pictures.size).toBe(shadings.length);
});

test.each([
  ['empty.obj', ''],
  ['cut.obj', objOf(CUBE).slice(0, -5)],
  ['index.obj', `${objOf(CUBE)}f 1 2 9\n`],
  ['nan.obj', objOf(CUBE).replace('-1', 'NaN')],
  ['escape.obj', 'v \x1b[2J 0 0\n'],
  ['weight.json', jsonOf({ ...sphere(), weights: sphere().weights.with(3, 0) })],
  ['missing.obj', undefined],
])('%s gives one line and exit 1, and writes nothing', async (name, content) => {
  if (content !== undefined) write(name, content);
  write('kept.stl', 'as it was');
  const result = await patchloom('mesh', name, '-o', 'kept.stl');
  expect(result).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^error: ${name}: [ -~]+\\n$`)),
  });
  expect([filesLike(/kept/), readFileSync(path('kept.stl'), 'utf8')]).toEqual([['kept.stl'], 'as it was']);
});

test.each([
  [[]],
  [['melt', 'cube.obj']],
  [['mesh', 'cube.obj']],
  [['mesh', 'cube.obj', '-o', 'a.fbx']],
  [['mesh', 'cube.obj', '-o', './cube.obj']],
  [['mesh', 'cube.obj', '-o', 'a.obj', '--rate', '0']],
  [['mesh', 'cube.obj', '-o', 'a.obj', '--tolerance', 'fine']],
  [['mesh', 'cube.obj', '-o', 'a.obj', '--rate', '2', '--tolerance', '1']],
  [['inspect', 'cube.obj', '--surface', 'soap']],
])('%j is bad usage', async (args) => expect(await patchloom(...args)).toMatchObject({ status: 2, stdout: '' }));

test('an output that cannot be written is named', async () => {
  expect(await patchloom('convert', 'cube.obj', '-o', 'nowhere/a.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/nowhere\/a.json: cannot write/),
  });
});

test('an interrupt leaves no half-written file', async () => {
  const child = spawn(process.execPath, [CLI, 'mesh', 'ball.json', '-o', 'huge.stl', '--rate', '3000'], {
    cwd: folder,
  });
  while (filesLike(/huge/).length === 0 && child.exitCode === null) await pause(20);
  await pause(100);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(filesLike(/huge/)).toEqual([]);
});

test('flags choose the faces of a network, and round a polyhedron', async () => {
  write('grid.json', JSON.stringify({ format: 'patchloom', version: 1, curves: gridOnBowl(3) }));
  const inspected = (...flags) => resultOf('inspect', 'grid.json', ...flags);
  const plain = await inspected();
  expect([plain.kinds, (await inspected('--remove-face', '3,4,5,6')).kinds]).toEqual([{ nbg: 9 }, { nbg: 8 }]);
  expect((await inspected('--no-find-faces', '--add-face', '3,4,5,6', '--surface', 'gregory')).kinds).toEqual({
    gregory: 1,
  });
  expect((await inspected('--centre', '0.3')).area).toBeGreaterThan(1.2 * plain.area);
  const filleted = await resultOf('inspect', 'cube.obj', '--round', 'keep', '--round-edge', '1,2=0.5');
  expect(filleted).toMatchObject({ openEdges: 0, volume: expect.closeTo(8 - 2 * 0.25 * (1 - Math.PI / 4), 2) });
});
