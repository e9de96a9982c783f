import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { closestPoint, loadModel } from '../src/index.ts';
import { edgesOf } from '../test/support/cages.js';
import { useWorkspace } from '../test/support/cli.js';
import { useChrome } from '../test/support/in-chrome.js';
import { greatest } from '../test/support/measure.js';
import { house, objOf, seeded, torusCage } from '../test/support/shapes.js';
import { checkMesh, limitOf, sharedFiles, sharedPath, sharedText } from './shared.js';

const { path, write, patchloom } = useWorkspace();
const inChrome = useChrome();
const CAGES = [...sharedFiles('outside/opensubdiv', /\.obj$/), ...sharedFiles('outside/cages', /\.obj$/)];
const isCompared = (name) => /opensubdiv\/(?!nonman)|spot|blub|maya/.test(name);

// The oracle's Bfr interface, as of 3.5, drops the finite creases between this file's two hexagons. Far keeps them.
const comparable = (name) =>
  name.includes('val2_interior') ? sharedText(name).replace(/^t crease.* 5\.0\s*$/gm, '') : sharedText(name);

describe.each(CAGES)('%s', (name) => {
  test('is sound on the GPU, closed if its patches are, and within the tolerance of OpenSubdiv', async () => {
    const text = comparable(name);
    write('cage.obj', text);
    const points = isCompared(name) ? (await limitOf(path('cage.obj'), text.length > 2e4 ? 5 : 17)).points : [];
    const frames = await inChrome(
      async (page, cage, limit) => {
        const model = await page.loadModel(cage);
        const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles: 2e6 });
        const results = [];
        for (const share of limit.length > 0 ? [3e-4, 1e-4] : [1e-3]) {
          const mesh = await page.frameOf(tessellator, { tolerance: share * model.size });
          const error = Math.max(0, page.pointsToMesh(limit, mesh)) / (share * model.size);
          results.push({ ...page.faultsOf(mesh), error, isClosed: page.openEdgesOf(model) === 0 });
        }
        tessellator.destroy();
        return results;
      },
      text,
      points,
    );
    if (points.length > 0)
      console.log(`${name}: ${frames.map(({ error }) => error.toFixed(2)).join(' and ')} of the tolerance`);
    for (const { error, notFinite, badNormals, open, isClosed } of frames) {
      expect([notFinite, badNormals, open === 0]).toEqual([0, 0, isClosed]);
      expect(error).toBeLessThanOrEqual(1);
    }
  });
});

// Under Chaikin's rule, where one half of an edge goes smooth early, Bfr's faces disagree with each other and with Far.
// Sharpnesses that lie close together keep clear of that.
test.each([
  ['normal', 0, 4],
  ['chaikin', 2, 1.2],
])('random sharpness with %s creasing gives the surface of OpenSubdiv', async (method, least, spread) => {
  for (const [seed, cage] of [house(5), torusCage(5, 4), house(7)].entries()) {
    const random = seeded(seed);
    const creases = edgesOf(cage)
      .filter(() => random() < 0.6)
      .map((edge) => `t crease 2/1/0 ${edge.join(' ')} ${(least + spread * random()).toFixed(2)}\n`);
    write('random.obj', `${objOf(cage)}${creases.join('')}t corner 1/1/0 2 1.5\nt creasemethod 0/0/1 ${method}\n`);
    const [model, { points }] = [
      await loadModel(readFileSync(path('random.obj'))),
      await limitOf(path('random.obj'), 6),
    ];
    expect(greatest(points.map((point) => closestPoint(model, point).distance))).toBeLessThan(1e-5 * model.size);
  }
});

test('the command line makes spot closed, by default', async () => {
  expect(
    (
      await patchloom(
        'mesh',
        sharedPath('outside/cages/spot.obj'),
        '-o',
        'spot.obj',
        '--tolerance',
        '3e-4',
        '--uv-rule',
        'corners',
      )
    ).status,
  ).toBe(0);
  write('limit.obj', objOf({ points: (await limitOf(sharedPath('outside/cages/spot.obj'), 7)).points, faces: [] }));
  const facts = await checkMesh(path('spot.obj'), path('limit.obj'));
  expect(facts).toMatchObject({ openEdges: 0, nonManifoldEdges: 0, misorientedEdges: 0, badNormals: 0 });
  expect(facts.referenceDistance.max).toBeLessThan(3e-4);
});
