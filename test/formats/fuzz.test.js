import { expect, test } from 'vitest';
import { plainFixtures } from '../support/fuzz/fixtures.js';
import { fuzz } from '../support/fuzz/run.js';
import { range } from '../support/shapes.js';

test('a damaged file of any format gives a finite model or a PatchloomError', async () => {
  const { models, refusals, faults } = await fuzz(plainFixtures(), range(160));
  expect(faults).toEqual([]);
  expect(Math.min(models, refusals)).toBeGreaterThan(30);
});
