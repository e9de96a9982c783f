import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { describe, expect, test } from 'vitest';
import { tessellate } from '../src/index.ts';
import { measuresOf } from '../test/support/brep-solids.js';
import { faceErrors } from '../test/support/cad-error.js';
import { ROOT } from '../test/support/chrome.js';
import { useWorkspace } from '../test/support/cli.js';
import { faultsOf, SOUND } from '../test/support/measure.js';
import { checkMesh, loadShared, sharedPath, sharedText } from './shared.js';

const { files } = JSON.parse(sharedText('outside/cad/expected.json'));
const workspace = useWorkspace();

/** The triangles of the solids. One file also has a loose disc, which is a group of its own. */
function solidsOf(mesh, { meshes, closedMeshes }) {
  if (meshes === closedMeshes) return [mesh];
  const groups = mesh.groups.map(({ start, count }) => ({
    ...mesh,
    indices: mesh.indices.subarray(start, start + count),
  }));
  return groups.sort((a, b) => b.indices.length - a.indices.length).slice(0, closedMeshes);
}

/** Solids that touch share points, so only an edge without its opposite is a fault of the whole. */
const cracksOf = (mesh) => ({ ...faultsOf(mesh), nonManifold: 0 });

describe.each(Object.entries(files))('%s', (name, expected) => {
  const loading = loadShared(`outside/cad/${name}`, { strict: true });

  test('has all its faces, its area and its volume', async () => {
    const model = await loading;
    const faces = model.source.brep.parts.map((part) => part.faces.length * part.placements.length);
    expect(faces.reduce((a, b) => a + b)).toBe(expected.faces);
    expect(model.warnings).toEqual([]);
    const mesh = tessellate(model, { tolerance: 3e-5 * model.size });
    expect(Math.abs(measuresOf(mesh).area / expected.area - 1)).toBeLessThan(0.003);
    for (const solid of solidsOf(mesh, expected))
      expect(Math.abs(measuresOf(solid).volume / expected.volume - 1)).toBeLessThan(0.003);
  });

  if (expected.closedMeshes > 0)
    test('is closed at any detail', async () => {
      const model = await loading;
      for (const detail of [{ rate: 2 }, ...[1, 1e-2, 1e-3, 1e-4].map((share) => ({ tolerance: share * model.size }))])
        for (const solid of solidsOf(tessellate(model, detail), expected)) expect(cracksOf(solid)).toEqual(SOUND);
    });

  test('keeps the tolerance on every face', async () => {
    const model = await loading;
    const tolerance = 5e-4 * model.size;
    expect(
      faceErrors(model.source.brep, tolerance).filter(({ surface, edge }) => Math.max(surface, edge) > tolerance),
    ).toEqual([]);
  });
});

test('as1-nurbs.stp is 5 parts in 18 places', async () => {
  const { parts } = await loadShared('outside/cad/as1-nurbs.stp');
  expect([parts.length, parts.flatMap(({ placements }) => placements).length]).toEqual([5, 18]);
});

test.each(['nist-ctc05-ap242.stp', 'euclid-screw.step', 'as1-nurbs.stp', 'euclid-hammer.iges', 'rounded-cube.iges'])(
  "the GPU's mesh of %s is closed by an independent judge",
  async (name) => {
    const tolerance = String(1e-4 * (await loadShared(`outside/cad/${name}`)).size);
    const args = ['-o', 'cad.obj', '--tolerance', tolerance, '--backend', 'gpu'];
    expect((await workspace.patchloom('mesh', sharedPath(`outside/cad/${name}`), ...args)).status).toBe(0);
    const facts = await checkMesh(workspace.path('cad.obj'));
    expect(facts).toMatchObject({ openEdges: 0, misorientedEdges: 0, notFinite: 0, badNormals: 0 });
    expect(Math.abs(facts.area / files[name].area - 1)).toBeLessThan(0.003);
  },
);

test.each(['step', 'iges'])('the %s reader, with all that trims its faces, is under 100 kB', async (format) => {
  const input = [`formats/${format}/read.js`, 'surfacing/trimming/index.js'].map((file) => `${ROOT}/dist/lib/${file}`);
  const options = { write: false, rolldownOptions: { input, preserveEntrySignatures: 'strict' } };
  const { output } = await build({ configFile: false, logLevel: 'error', build: options });
  const size = output.reduce((total, { code }) => total + gzipSync(code).length, 0);
  console.log(`The ${format} reader is ${size} bytes of gzipped JavaScript.`);
  expect(size).toBeLessThan(100_000);
});
