// PATCHLOOM_FUZZ=5000-9000 runs those seeds instead, and PATCHLOOM_FUZZ=5123 one, whose mutant it writes to out/.
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allFixtures } from '../test/support/fuzz/fixtures.js';
import { fuzz, mutantOf } from '../test/support/fuzz/run.js';
import { range } from '../test/support/shapes.js';

const [first, last = first] = (process.env.PATCHLOOM_FUZZ ?? '0-599').split('-').map(Number);

test(`mutants ${first} to ${last} each give a finite model or a PatchloomError`, { timeout: 0 }, async () => {
  const fixtures = await allFixtures();
  if (first === last) {
    const { text, options } = mutantOf(fixtures, first);
    mkdirSync('out', { recursive: true });
    writeFileSync(`out/mutant-${options.name}`, text);
  }
  const seeds = range(last - first + 1).map((i) => first + i);
  const { models, refusals, faults } = await fuzz(fixtures, seeds);
  expect(faults).toEqual([]);
  expect(models + refusals).toBe(seeds.length);
});
