import { describe, expect, test } from 'vitest';
import { loadModel, tessellate } from '../src/index.ts';
import { inspect } from '../src/operations/inspect.ts';
import { useChrome } from '../test/support/in-chrome.js';
import { facetAngles, faultsOf, greatest, SOUND } from '../test/support/measure.js';
import { loadShared, sharedText } from './shared.js';

const surface = 'minimum-norm';
const inChrome = useChrome();

describe.each(['opensubdiv/torus', 'opensubdiv/toroidal_tet', 'cages/blub'])('%s', (stem) => {
  const name = `outside/${stem}.obj`;

  test.each([false, true])(
    'is closed and smooth, and folds only where it says, with keepQuads %s',
    async (keepQuads) => {
      // A group for each face tells which face a triangle belongs to.
      let count = 0;
      const text = sharedText(name).replace(/^f /gm, () => `g ${count++}\nf `);
      const model = await loadModel(text, { surface, keepQuads });
      const reported = [...model.warnings.join().matchAll(/(\d+) \(line/g)].map(([, face]) => Number(face) - 1);
      expect(reported.length).toBeLessThanOrEqual(stem === 'cages/blub' ? 2 : 0);
      expect((inspect(model).worstKink * Math.PI) / 180).toBeLessThan(1e-10);
      const mesh = tessellate(model, { rate: 24 });
      expect(faultsOf(mesh)).toEqual(SOUND);
      const angles = facetAngles(mesh);
      const folded = mesh.groups.filter(
        ({ start, count }) => greatest(angles.slice(start / 3, (start + count) / 3)) > 90,
      );
      expect(folded.map((group) => Number(group.name))).toEqual(reported);
    },
  );

  test('is closed on the GPU', async () => {
    const faults = await inChrome(async (page, text) => {
      const model = await page.loadModel(text, { surface: 'minimum-norm' });
      return page.faultsOf(await page.gpuMesh(model, { tolerance: 1e-3 * model.size }));
    }, sharedText(name));
    expect(faults).toEqual(SOUND);
  });
});

test('without the repair, the folds of blub are reported', async () => {
  const model = await loadShared('outside/cages/blub.obj', { surface, repair: false });
  expect(model.warnings.join()).toMatch(/folds on 16 faces/);
  expect(inspect(model)).toMatchObject({ openEdges: 0, worstFold: expect.toSatisfy((degrees) => degrees > 90) });
});
