import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut, planFrame } from '../../src/tessellation/plan.ts';
import { tilingOf } from '../../src/tessellation/tiling.ts';
import { uniformLayout } from '../../src/tessellation/uniform-layout.ts';
import { CLOSED } from '../support/shapes.js';

test.each(Object.entries(CLOSED))('counting %s at a rate gives what planning it does', async (_, load) => {
  const model = await load();
  const agrees = (rate, cuts) => {
    const tiling = tilingOf(model, cuts);
    expect(uniformLayout(tiling, rate)).toEqual(layOut(tiling, planFrame(model, tiling, { rate })));
  };
  const examples = [1, 2, 3].map((rate) => [rate, 1]);
  const property = fc.property(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 3 }), agrees);
  fc.assert(property, { seed: 1, numRuns: 8, examples });
});
