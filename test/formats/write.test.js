import { validateBytes } from 'gltf-validator';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { exportMesh, loadModel, tessellate } from '../../src/index.ts';
import { expectNear, failure } from '../support/expect.js';
import { faultsOf, pointsOf, SOUND } from '../support/measure.js';
import { CLOSED, CUBE, loadPatches, objOf, range, sphere } from '../support/shapes.js';

async function bytesOf(...args) {
  const chunks = [];
  for await (const chunk of exportMesh(...args)) chunks.push(chunk);
  return new Blob(chunks).arrayBuffer();
}

const meshesIn = (scene) => scene.getObjectsByProperty('isMesh', true);
const placed = (mesh) => mesh.updateWorldMatrix(true) ?? mesh.geometry.clone().applyMatrix4(mesh.matrixWorld);

/** three.js reads each format back. */
const READERS = {
  glb: async (bytes) => meshesIn((await new GLTFLoader().parseAsync(bytes, '')).scene).map(placed),
  obj: (bytes) => meshesIn(new OBJLoader().parse(new TextDecoder().decode(bytes))).map(placed),
  stl: (bytes) => [new STLLoader().parse(bytes)],
  ply: (bytes) => [new PLYLoader().parse(bytes)],
};

async function soupOf(format, bytes) {
  const parts = (await READERS[format](bytes)).map(
    (geometry) => (geometry.index ? geometry.toNonIndexed() : geometry).attributes,
  );
  const [positions, normals] = ['position', 'normal'].map((name) =>
    parts.flatMap((part) => Array.from(part[name].array)),
  );
  return { positions, normals, indices: range(positions.length / 3) };
}

describe.each(Object.keys(READERS))('%s', (format) => {
  test('holds the triangles of tessellate', async () => {
    const model = await loadPatches(sphere(1, [1, 2, 3]));
    const { positions, normals, indices } = tessellate(model, { rate: 16 });
    const read = await soupOf(format, await bytesOf(model, { rate: 16 }, { format }));
    const spread = (xyz, points = pointsOf(xyz)) => Array.from(indices, (vertex) => points[vertex]);
    expectNear(read.positions, spread(positions), 1e-6);
    expectNear(read.normals, spread(normals), format === 'stl' ? 0.1 : 1e-6);
  });

  test.each([{ rate: 25 }, { tolerance: 2e-3 }])('stays closed when written in many pieces at %j', async (detail) => {
    const progress = [];
    const options = { format, pieceTriangles: 300, onProgress: (...args) => progress.push(args) };
    const read = await soupOf(format, await bytesOf(await CLOSED['box with T-junctions'](), detail, options));
    expect(faultsOf(read)).toEqual(SOUND);
    expect(progress.length).toBeGreaterThan(5);
    expect(progress.at(-1)).toEqual([1, 'meshing', read.indices.length / 3]);
  });
});

test('a signal stops an export', async () => {
  const stop = new AbortController();
  const options = { format: 'stl', signal: stop.signal, onProgress: () => stop.abort('enough') };
  await expect(bytesOf(await loadModel(objOf(CUBE)), { rate: 2 }, options)).rejects.toBe('enough');
});

test('GLB is valid, with its groups and materials', async () => {
  const text = objOf(CUBE).replace('f ', 'g lid "é"\nusemtl tin\nf ').replace(/f 1 3/, 'g box\nusemtl oak\n$&');
  const bytes = await bytesOf(await loadModel(text), { rate: 4 }, { format: 'glb', pieceTriangles: 100 });
  expect((await validateBytes(new Uint8Array(bytes))).issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
  const { json } = (await new GLTFLoader().parseAsync(bytes, '')).parser;
  expect([json.nodes.map(({ name }) => name), json.materials.map(({ name }) => name)]).toEqual([
    ['lid "é"', 'box'],
    ['tin', 'oak'],
  ]);
});

test.each([
  ['on v lines', objOf(CUBE).replace(/^v.*/gm, '$& 1 0.5 0')],
  ['from 0 to 255', objOf(CUBE).replace(/^v.*/gm, '$& 255 127.5 0')],
  ["in ZBrush's block", objOf(CUBE).replace('f ', `#MRGB ${'00ff8000'.repeat(8)}\nf `)],
])('vertex colours %s reach GLB as linear light, and OBJ as they were', async (_, text) => {
  const bytesIn = async (format) => bytesOf(await loadModel(text), { rate: 2 }, { format });
  expect((await validateBytes(new Uint8Array(await bytesIn('glb')))).issues).toMatchObject({
    numErrors: 0,
    numWarnings: 0,
  });
  const { geometry } = (await new GLTFLoader().parseAsync(await bytesIn('glb'), '')).scene.children[0];
  expectNear(geometry.attributes.color.array.subarray(9, 12), [1, 0.215, 0], 0.002);
  expectNear(
    /^v (.*)/m
      .exec(new TextDecoder().decode(await bytesIn('obj')))[1]
      .split(' ')
      .slice(3)
      .map(Number),
    [1, 0.5, 0],
    0.002,
  );
});

test('OBJ keeps every digit far from the origin, and joins seams by index', async () => {
  const model = await loadPatches(sphere(1, [6378137, 0, 0]));
  const lines = new TextDecoder().decode(await bytesOf(model, { rate: 4 }, { format: 'obj' })).split('\n');
  const points = lines.filter((line) => line.startsWith('v ')).map((line) => line.split(' ').slice(1).map(Number));
  expectNear(
    points.map(([x, y, z]) => Math.hypot(x - 6378137, y, z)),
    points.map(() => 1),
    1e-8,
  );
  expect(points.length - lines.filter((line) => line.startsWith('f ')).length / 2).toBe(2);
});

test.each([
  [{ tolerance: 1e-300 }, 'stl', 'limit'],
  [{ rate: 50000 }, 'stl', 'limit'],
  [{ rate: 2 }, 'fbx', 'bad-option'],
])('an export of %j as %s is refused', async (detail, format, code) => {
  await expect(bytesOf(await loadPatches(sphere()), detail, { format })).rejects.toEqual(failure(code, /./));
});
