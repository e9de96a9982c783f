// A name is the user's text. It must never become a statement of a file.
import { expect, test } from 'vitest';
import { exportCad, exportMesh, loadModel, saveModel } from '../../src/index.ts';
import { fileNamed, NAMES } from '../support/names.js';

async function meshBytes(model, format) {
  const chunks = [];
  for await (const chunk of exportMesh(model, { rate: 1 }, { format })) chunks.push(chunk);
  return Buffer.concat(chunks);
}

test.each([NAMES.join(), 'a\\', 'a\\ '])('name %# stays a name in every format', async (name) => {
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
    // A control character of the upper half is also what another code page looks like.
    const warnings = read.warnings.filter((warning) => !(name.includes('\x9b') && warning.includes('code page')));
    expect([warnings, read.patchCount, read.parts[0].placements.length]).toEqual([[], plain.patchCount, 2]);
  }
});
