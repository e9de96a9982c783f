import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readObj } from '../src/formats/obj/read.ts';
import { decodeText } from '../src/formats/decode.ts';
import { evaluate, saveModel, tessellate } from '../src/index.ts';
import { pointAt } from '../src/math/vec3.ts';
import { inspect } from '../src/operations/inspect.ts';
import { useWorkspace } from '../test/support/cli.js';
import { useChrome } from '../test/support/in-chrome.js';
import { facetAngles, labelled, pointsOf } from '../test/support/measure.js';
import { objOf, range } from '../test/support/shapes.js';
import { checkMesh, loadShared, sharedFiles, sharedPath, sharedText } from './shared.js';

const CAGES = [...sharedFiles('outside/cages', /\.obj$/), ...sharedFiles('outside/opensubdiv', /\.obj$/)];
const OTHERS = [
  ...sharedFiles('outside/patches', /\.bpt$/),
  'cases/networks/nbg-arcs-4.obj',
  ...sharedFiles('cases/bsplines', /\.json$/),
  ...sharedFiles('cases/intersect', /-[ab]\.json$/),
];
/** The folded faces that a reference implementation leaves. */
const FOLDS = {
  spot: 0,
  blub: 0,
  'maya-character': 6,
  'zbrush-cut-sphere': 0,
  'blender-suzanne-colours': 0,
  'wings-rabbit': 0,
  torus: 0,
  toroidal_tet: 0,
  helmet: 0,
  pawn: 0,
  car: 0,
  bishop: 0,
};

const { path, patchloom } = useWorkspace();
const inChrome = useChrome();

/** The faces on which, at rate 8 or 32, a triangle is over 90 degrees from the normal at one of its corners. */
function foldedFaces(model) {
  const { topology, patchShare } = model.structure;
  // The patches of a split face all have its centre as their third corner.
  const faceOf = (patch) =>
    patchShare[patch] < 1 ? -1 - topology.edgeCorners[topology.useEdge[topology.sideStart[4 * patch + 2]]] : patch;
  const faces = new Set();
  for (const mesh of [8, 32].map((rate) => tessellate(labelled(model), { rate }))) {
    facetAngles(mesh).forEach((degrees, triangle) => {
      const [column, row] = [0, 1].map((k) => Math.floor((mesh.uvs[2 * mesh.indices[3 * triangle] + k] + 0.5) / 2));
      if (degrees > 90) faces.add(faceOf(column + 64 * row));
    });
  }
  return faces.size;
}

function isClosed({ faceStart, cornerPoint, holes }) {
  const uses = new Map();
  for (let face = 0; face + 1 < faceStart.length; face++) {
    cornerPoint.subarray(faceStart[face], faceStart[face + 1]).forEach((point, i, loop) => {
      const key = [point, loop.at(i - 1)].sort().join();
      uses.set(key, (uses.get(key) ?? 0) + 1);
    });
  }
  return holes.length === 0 && [...uses.values()].every((count) => count === 2);
}

describe.each([...CAGES, ...OTHERS])('%s', (name) => {
  const stem = /([^/]+)\.\w+$/.exec(name)[1];
  const surface = CAGES.includes(name) ? 'gregory' : undefined;
  let loading;
  const load = () => (loading ??= loadShared(name, { surface }));

  test('meshes on the GPU, closed if its cage is, and through its vertices', async () => {
    const result = await patchloom(
      'mesh',
      sharedPath(name),
      '-o',
      'mesh.obj',
      '--backend',
      'gpu',
      ...(surface ? ['--surface', surface] : []),
    );
    expect(result.status, result.stderr).toBe(0);
    if (!surface)
      return expect(await checkMesh(path('mesh.obj'))).toMatchObject({
        notFinite: 0,
        badNormals: 0,
        nonManifoldEdges: 0,
        misorientedEdges: 0,
      });
    const { cage } = readObj(decodeText(sharedText(name)), []);
    const drawn = range(cage.faceLine.length)
      .filter((face) => !cage.holes.includes(face))
      .flatMap((face) => [...cage.cornerPoint.subarray(cage.faceStart[face], cage.faceStart[face + 1])]);
    writeFileSync(
      path('points.obj'),
      objOf({ points: [...new Set(drawn)].map((point) => pointAt(cage.points, point)), faces: [] }),
    );
    const facts = await checkMesh(path('mesh.obj'), path('points.obj'));
    expect(facts).toMatchObject({
      notFinite: 0,
      badNormals: 0,
      ...(isClosed(cage) && { openEdges: 0, nonManifoldEdges: 0, misorientedEdges: 0 }),
    });
    expect(facts.referenceDistance.max).toBeLessThan(1e-5 * facts.size);
  });

  test('is the same on the GPU as in f64', async () => {
    const model = await load();
    const { sameIndices, position, normal } = await inChrome(
      async (page, text) => {
        const saved = await page.loadModel(text);
        return page.difference(await page.gpuMesh(saved, { rate: 8 }), page.tessellate(saved, { rate: 8 }), saved.size);
      },
      await saveModel(model),
    );
    expect(sameIndices).toBe(true);
    expect(position).toBeLessThan(1e-5);
    expect(normal).toBeLessThan(0.05);
  });

  if (stem in FOLDS) {
    test('is G1, and folds no more than the reference', async () => {
      expect(inspect(await load()).worstKink).toBeLessThan(1e-6);
      expect(foldedFaces(await load())).toBeLessThanOrEqual(FOLDS[stem]);
    });
  }
});

test("the teapot's poles have vertical normals", async () => {
  const model = await loadShared('outside/patches/teapot.bpt');
  const { positions, normals } = evaluate(
    model,
    range(model.patchCount).flatMap((patch) => range(4).flatMap((corner) => [patch, corner & 1, corner >> 1])),
  );
  const atPoles = pointsOf(normals).filter((_, i) => Math.hypot(positions[3 * i], positions[3 * i + 2]) < 1e-9);
  expect(atPoles.length).toBeGreaterThanOrEqual(8);
  for (const [, y] of atPoles) expect(Math.abs(y)).toBeCloseTo(1, 6);
});
