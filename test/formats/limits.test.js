import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { expectRefusals } from '../support/refusals.js';

const { path, write, patchloom } = useWorkspace();

test('files past the limits are refused in little memory', () =>
  expectRefusals(['size', 'OBJ faces', 'CSV line', 'degree', 'JSON depth', 'STEP placements', 'valence for gregory']));

test('the command line refuses a file of 3 GB by its size', async () => {
  write('huge.obj', '');
  truncateSync(path('huge.obj'), 3e9);
  const { status, stderr } = await patchloom('inspect', 'huge.obj');
  expect([status, stderr]).toEqual([1, expect.stringContaining('huge.obj: the file is larger than 500 MB')]);
});
