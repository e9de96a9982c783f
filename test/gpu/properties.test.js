// The three promises of a frame, over random cages, networks, tolerances and cameras.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { BASE_NAMES, EDIT_NAMES } from '../support/random-models.js';
import { sweep } from '../support/sweep.js';

const inChrome = useChrome();
const whole = (min, max) => fc.noBias(fc.integer({ min, max }));
const place = { seed: whole(1, 1e6), scale: fc.constantFrom(1, 1e-4, 3e4), shift: fc.constantFrom(0, 7, 1e5) };

const cages = fc.record({
  ...place,
  base: fc.constantFrom(...BASE_NAMES),
  edits: fc.array(fc.constantFrom(...EDIT_NAMES), { maxLength: 3 }),
  creased: fc.constantFrom(0, 0.2),
  surface: fc.constantFrom('catmull-clark', 'gregory'),
});
const networks = fc.record({
  ...place,
  meridians: whole(2, 3),
  rings: whole(1, 3),
  surface: fc.constantFrom('gregory', ...sweep([], ['nbg'])),
});
const details = fc.record({
  rate: whole(1, 9),
  share: whole(15, 32).map((tenths) => 10 ** (-tenths / 10)),
  pixels: fc.constantFrom(1, 2, 4),
  camera: whole(0, 1e4),
  threadShape: fc.constantFrom('rows', 'vertices'),
});

test.each([
  ['randomCage', cages, sweep(3, 60)],
  ['randomNetwork', networks, sweep(1, 20)],
])(
  'a %s stays closed, keeps its tolerance, and is the same on the GPU and the CPU',
  { timeout: 1_200_000 },
  (maker, recipes, numRuns) =>
    fc.assert(
      fc.asyncProperty(recipes, details, async (...args) => {
        const judged = await inChrome(
          async (page, name, recipe, detail) => page.judgeFrames(await page[name](recipe), detail),
          maker,
          ...args,
        );
        expect(judged).toMatchObject({ faults: Array(4).fill(SOUND), coarsened: false, sameIndices: true });
        expect(judged.position).toBeLessThan(1e-6);
        expect(judged.normal).toBeLessThan(0.05);
        expect(judged.againstCpu).toBeCloseTo(1, 1);
        expect(judged.error).toBeLessThanOrEqual(1);
        expect(judged.pixelError).toBeLessThanOrEqual(1);
      }),
      { seed: 1, numRuns, endOnFailure: true },
    ),
);
