import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { FIVE, UNIT } from '../support/plates.js';

const inChrome = useChrome();

test('a bent plate has no cracks on the GPU, and matches f64 in shape and colour', async () => {
  const { differences, faults, color } = await inChrome(
    async (page, plate, options) => {
      const { model } = await page.bendPlate(plate, options);
      const [mesh, reference] = [await page.gpuMesh(model, { rate: 4 }), page.tessellate(model, { rate: 4 })];
      return {
        differences: page.difference(mesh, reference, model.size),
        faults: page.faultsOf(mesh),
        color: page.greatest(Array.from(reference.colors, (value, at) => Math.abs(value - mesh.colors[at]))),
      };
    },
    FIVE,
    { ...UNIT, support: 'clamped', pressure: 1, divisions: 2 },
  );
  expect(faults).toEqual({ ...SOUND, open: 32 });
  expect(differences.sameIndices).toBe(true);
  expect(differences.position).toBeLessThan(1e-6);
  expect(differences.normal).toBeLessThan(0.05);
  expect(color).toBeGreaterThanOrEqual(0);
  expect(color).toBeLessThan(1e-5);
});
