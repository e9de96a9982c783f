import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';

const inChrome = useChrome();
const FIGURE = readFileSync(new URL('../../demos/models/figure.json', import.meta.url), 'utf8');

test('the skin of the figure is closed on the GPU, and matches f64', async () => {
  const { differences, faults } = await inChrome(async (page, text) => {
    const model = await page.loadModel(text, { curvature: 0.5 });
    const mesh = await page.gpuMesh(model, { rate: 5 });
    return {
      differences: page.difference(mesh, page.tessellate(model, { rate: 5 }), model.size),
      faults: page.faultsOf(mesh),
    };
  }, FIGURE);
  expect(faults).toEqual(SOUND);
  expect(differences.sameIndices).toBe(true);
  expect(differences.position).toBeLessThan(1e-6);
  expect(differences.normal).toBeLessThan(0.05);
});
