import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/index.ts';
import { inspect } from '../../src/operations/inspect.ts';
import { useWorkspace } from '../support/cli.js';
import { jsonOf, sphere } from '../support/shapes.js';

const { path, write, patchloom } = useWorkspace();
write('ball.json', jsonOf(sphere()));

test('offsets a ball inwards', async () => {
  const flags = ['--distance', '-0.5', '--tolerance', '1e-4', '-o', 'core.json', '--json'];
  const result = JSON.parse((await patchloom('offset', 'ball.json', ...flags)).stdout);
  expect(result).toMatchObject({ patches: 1, distance: -0.5, tolerance: 1e-4, warnings: [] });
  expect(result.worstError).toBeLessThan(1e-4);
  expect(inspect(await loadModel(readFileSync(path('core.json')))).volume).toBeCloseTo(Math.PI / 6, 3);
});

test('too long a distance is bad input, and nothing is written', async () => {
  const { status, stderr } = await patchloom('offset', 'ball.json', '--distance', '-2', '-o', 'none.json');
  expect([status, existsSync(path('none.json'))]).toEqual([1, false]);
  expect(stderr).toMatch(/ball\.json: an offset by -2 folds at .* must be above -1/);
});
