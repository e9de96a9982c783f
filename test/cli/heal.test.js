import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/index.ts';
import { useWorkspace } from '../support/cli.js';
import { jittered, joinsOf, panels, star } from '../support/heal.js';

const { path, write, patchloom } = useWorkspace();
write('in.json', JSON.stringify({ format: 'patchloom', version: 1, patches: jittered(panels(star(3)), 1, 0.005) }));

test('heal needs no flag but the output', async () => {
  const { status, stdout } = await patchloom('heal', 'in.json', '-o', 'out.json');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/3 seams .*: 3 healed, 0 sound, 0 failed/)]);
  const joins = joinsOf(await loadModel(readFileSync(path('out.json')), { name: 'out.json' }));
  expect(joins.shared).toBe(3);
  expect(joins.kink).toBeLessThan(1e-6);
});

test('--crease counts patches from 1, and --json lists the seams', async () => {
  const { stdout } = await patchloom(
    'heal',
    'in.json',
    '-o',
    'out.json',
    '--crease',
    '3,1',
    '--strip',
    '0.3',
    '--json',
  );
  const { seams, strip, after } = JSON.parse(stdout);
  expect(seams.filter(({ crease }) => crease)).toMatchObject([{ patches: [0, 2], state: 'healed' }]);
  expect(strip).toBe(0.3);
  expect(after.gap).toBeLessThan(1e-12);
});

test('a patch that is not there is bad usage', async () => {
  const { status, stderr } = await patchloom('heal', 'in.json', '-o', 'no.json', '--crease', '1,4');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/names patch 4/)]);
  expect(existsSync(path('no.json'))).toBe(false);
});
