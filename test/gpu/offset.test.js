import { expect, test } from 'vitest';
import { offset, saveModel } from '../../src/index.ts';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { CUBE, loadCage } from '../support/shapes.js';

const inChrome = useChrome();

test('a saved offset is closed on the GPU', async () => {
  const { model } = await offset(await loadCage(CUBE), { distance: 0.1 });
  const faults = await inChrome(
    async (page, text) => page.faultsOf(await page.gpuMesh(await page.loadModel(text), { rate: 3 })),
    await saveModel(model),
  );
  expect(faults).toEqual(SOUND);
});
