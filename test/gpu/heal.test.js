import { expect, test } from 'vitest';
import { cubeFaces, jittered } from '../support/heal.js';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';

const inChrome = useChrome();

test('a healed ball, saved and loaded, has no cracks on the GPU', async () => {
  const patches = jittered(
    cubeFaces(1, {
      inner: [
        [0.25, 0.5, 0.75],
        [0.2, 0.4, 0.6, 0.8],
      ],
    }),
    6,
    0.01,
  );
  const { states, faults, differences } = await inChrome(
    async (page, text) => {
      const healed = await page.heal(await page.loadModel(text, { name: 'ball.json' }));
      const model = await page.loadModel(await page.saveModel(healed.model), { name: 'healed.json' });
      const mesh = await page.gpuMesh(model, { rate: 2 });
      return {
        states: healed.seams.map(({ state, crease }) => (crease ? 'crease' : state)),
        faults: page.faultsOf(mesh),
        differences: page.difference(mesh, page.tessellate(model, { rate: 2 }), model.size),
      };
    },
    JSON.stringify({ format: 'patchloom', version: 1, patches }),
  );
  expect(states).toEqual(new Array(12).fill('healed'));
  expect(faults).toEqual(SOUND);
  expect(differences.sameIndices).toBe(true);
  expect(differences.position).toBeLessThan(1e-6);
});
