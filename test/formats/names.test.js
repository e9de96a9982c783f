// A name is the user's text. It must never become a statement of a file, or steer a terminal.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportCad, exportMesh, loadModel, saveModel } from '../../src/index.ts';
import { useWorkspace } from '../support/cli.js';
import { brepText, placed, SOLIDS } from '../support/saved-solids.js';

const NAMES = [
  `<b a="1">'&amp;`,
  'a\nv 9 9 9\r\nf 1 2 3\rend_header',
  '\x1b[2J\x00\x7f\x9b\u2028\u202e',
  "');\nENDSEC;/*,3H",
  'a\\',
  'a\\ ',
  '\ud800 __proto__ $& é😀',
];
const UNPRINTABLE = /[^\P{Cc}\n]|[\u2028\u202e]/u;
const { path, write, patchloom } = useWorkspace();

/** The name stands for a part, a placement, a group, a material and a material library. */
function fileNamed(name) {
  const placements = [0, 9].map((x) => placed(name, [1, 0, 0, 0, 1, 0, 0, 0, 1, x, 0, 0]));
  const part = { ...SOLIDS.cylinder.part, name, bodies: [{ name, material: name }], placements };
  return JSON.stringify({ ...JSON.parse(brepText(part)), materialLibraries: [name] });
}

async function meshBytes(model, format) {
  const chunks = [];
  for await (const chunk of exportMesh(model, { rate: 1 }, { format })) chunks.push(chunk);
  return Buffer.concat(chunks);
}

test.each(NAMES)('%j stays a name in every format', async (name) => {
  const [model, plain] = await Promise.all([name, 'plain'].map((own) => loadModel(fileNamed(own))));
  for (const format of ['ply', 'stl']) expect(await meshBytes(model, format)).toEqual(await meshBytes(plain, format));

  const [obj, plainObj] = [String(await meshBytes(model, 'obj')), String(await meshBytes(plain, 'obj'))];
  expect(obj.replace(/^(g|usemtl|mtllib) .*/gm, '$1 plain')).toBe(plainObj);
  expect(obj).not.toMatch(/[^\P{Cc}\n]|\\\s*$/mu);

  const glb = await meshBytes(model, 'glb');
  const { nodes, materials } = JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12)));
  expect([nodes[0].name, materials[0].name]).toEqual([name, name]);

  const saved = await loadModel(Buffer.from(await saveModel(model)));
  expect([saved.groups, saved.parts]).toEqual([model.groups, model.parts]);

  for (const format of ['step', 'iges']) {
    const { text } = await exportCad(model, { format, name });
    expect(text).toMatch(/^[ -~\n]+$/);
    const read = await loadModel(text, { name: `a.${format}` });
    expect([read.warnings, read.patchCount, read.parts[0].placements.length]).toEqual([[], plain.patchCount, 2]);
  }
});

test('names cannot steer the terminal, and are not in the curves of intersect', async () => {
  const name = NAMES.join();
  const file = process.platform === 'win32' ? 'a.json' : '\x1b[2J\nv 9 9 9\x9b.json';
  write(file, fileNamed(name));
  const results = [
    await patchloom('inspect', file, '--json'),
    await patchloom('inspect', file),
    await patchloom('intersect', file, '--plane', 'z=1', '-o', 'curves.obj'),
    await patchloom('inspect', file, '--surface', file),
  ];
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 2]);
  for (const { stdout, stderr } of results) {
    expect(stdout + stderr).not.toMatch(UNPRINTABLE);
    expect(stdout + stderr).not.toMatch(/^v 9/m);
  }
  expect(JSON.parse(results[0].stdout).assembly.list[0].name).toBe(name);
  expect(readFileSync(path('curves.obj'), 'utf8')).toMatch(/^((#[\w ]+|o branch-\d|[vl] [-+.\de ]+)\n)+$/);
});
