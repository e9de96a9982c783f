import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../test/support/cli.js';
import { fileNamed, NAMES } from '../test/support/names.js';

const UNPRINTABLE = /[^\P{Cc}\n]|[\u2028\u202e]/u;
const { path, write, patchloom } = useWorkspace();

test('names cannot steer the terminal, and are not in the curves of intersect', async () => {
  const name = NAMES.join();
  const file = process.platform === 'win32' ? 'a.json' : '\x1b[2J\nv 9 9 9\x9b.json';
  write(file, fileNamed(name));
  const results = [
    await patchloom('inspect', file, '--json'),
    await patchloom('inspect', file),
    await patchloom('intersect', file, '--plane', 'z=1', '-o', 'curves.obj'),
    await patchloom('inspect', file, '--surface', file),
  ];
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 2]);
  for (const { stdout, stderr } of results) {
    expect(stdout + stderr).not.toMatch(UNPRINTABLE);
    expect(stdout + stderr).not.toMatch(/^v 9/m);
  }
  expect(JSON.parse(results[0].stdout).assembly.list[0].name).toBe(name);
  expect(readFileSync(path('curves.obj'), 'utf8')).toMatch(/^((#[\w ]+|o branch-\d|[vl] [-+.\de ]+)\n)+$/);
});
