import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { expectNear } from '../support/expect.js';
import { FIVE, grid, plateObj } from '../support/plates.js';

const { path, write, patchloom } = useWorkspace();
const plate = (line) => patchloom('plate', ...`${line} --young 1e8 --poisson 0.25 --thickness 1e-3`.split(' '));
write('five.obj', plateObj(FIVE));
write('dart.obj', plateObj(grid(2, (i, j) => (i === 1 && j === 1 ? [0.9, 0.9] : [i / 2, j / 2]))));

test('the patch test, with edges by vertex and by place, gives its energy and a file that loads', async () => {
  const { stdout } = await plate(
    'five.obj --edge 1,2=simple --edge 0,0,0,1=simple --force 1,1,-1 --at 0.5,0.5 -o bent.json --json',
  );
  const { strainEnergy, samples } = JSON.parse(stdout);
  expectNear([strainEnergy, samples[0].deflection, samples[0].moments], [37.5, -18.75, 0, 0, 0.5], 1e-9);
  expect((await patchloom('inspect', 'bent.json')).stdout).toMatch(/5 coons-gregory|coons-gregory\D+5/);
});

test('a clamped square under pressure, in words', async () => {
  const { stdout } = await plate('five.obj --support clamped --pressure 1 --divisions 8');
  expect(stdout).toMatch(/^five.obj: 320 elements, .*\nstrain energy: 0\.021887/);
});

test.each([
  ['five.obj --pressure 1', 1, /five.obj: the plate is unsupported/],
  ['dart.obj --support simple --pressure 1', 1, /dart.obj: face 4 \(line 13\): not convex/],
  ['five.obj --support simple --pressure 1 --at 2,2', 1, /five.obj: the point at .* is not on the plate/],
  ['five.obj --support simple', 2, /give a load/],
  ['five.obj --pressure 1 --edge 1,2=glued', 2, /3,7=clamped/],
])('%s is refused, and writes nothing', async (line, code, message) => {
  const { status, stderr } = await plate(`${line} -o refused.json`);
  expect([status, stderr, existsSync(path('refused.json'))]).toEqual([code, expect.stringMatching(message), false]);
});
