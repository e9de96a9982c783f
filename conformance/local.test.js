import { describe, expect, test } from 'vitest';
import { tessellate } from '../src/index.ts';
import { inspect } from '../src/operations/inspect.ts';
import { jumpsOf } from '../test/support/local.js';
import { faultsOf, SOUND } from '../test/support/measure.js';
import { loadShared } from './shared.js';

describe.each(['local-g1', 'local-g2'])('%s', (surface) => {
  async function closedAndSmooth(name) {
    const model = await loadShared(name, { surface });
    const jumps = jumpsOf(model);
    expect(jumps).toMatchObject({ open: 0, creases: 0 });
    expect(jumps.gap).toBeLessThan(1e-12);
    expect(jumps.normal).toBeLessThan(1e-10);
    if (surface === 'local-g2') expect(jumps.curvature).toBeLessThan(1e-8);
    expect(faultsOf(tessellate(model, { rate: 8 }))).toEqual(SOUND);
    return model;
  }

  test.each(['torus', 'toroidal_tet'])('%s.obj is closed, smooth and free of folds', async (name) => {
    const model = await closedAndSmooth(`outside/opensubdiv/${name}.obj`);
    expect(model.warnings).toEqual([]);
    expect(inspect(model).worstFold).toBeLessThan(20);
  });

  test('blub.obj is closed and smooth, and names the two twisted faces that still fold', async () => {
    const { warnings } = await closedAndSmooth('outside/cages/blub.obj');
    expect(warnings).toEqual(['the surface folds on 2 faces: 19 (line 273), 75 (line 329)']);
  });
});
