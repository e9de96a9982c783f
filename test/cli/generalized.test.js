import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';

const { path, write, patchloom } = useWorkspace();
const manual = readFileSync(new URL('../../docs/generalized.md', import.meta.url), 'utf8');
write('torus.json', /```json\n([^`]+)```/.exec(manual)[1]);

test("the manual's torus keeps its volume in a finer net of a higher order", async () => {
  await patchloom('convert', 'torus.json', '--split-spans', '2', '--raise-order', '1', '-o', 'finer.json');
  const [{ u, points }] = JSON.parse(readFileSync(path('finer.json'), 'utf8')).patches;
  expect([u.order, points.length]).toEqual([4, 12]);
  const { volume } = JSON.parse((await patchloom('inspect', 'finer.json', '--json')).stdout);
  expect(volume).toBeCloseTo(6 * Math.PI ** 2, 7);
});

test('a frequency that is unfit for design is bad input', async () => {
  const { status, stderr } = await patchloom('inspect', 'torus.json', '--frequency-scale', '2.5');
  expect(status).toBe(1);
  expect(stderr).toMatch(/patch 1: u: .*unfit for design.*shorter than 0\.8 /);
});
