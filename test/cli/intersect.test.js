import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { jsonOf, sphere } from '../support/shapes.js';

const { path, write, patchloom } = useWorkspace();
write('a.json', jsonOf(sphere()));
write('b.json', jsonOf(sphere(1, [1.2, 0, 0])));

test('two models give their branches as JSON, and as OBJ polylines with every digit', async () => {
  const { status, stdout } = await patchloom('intersect', 'a.json', 'b.json', '--json', '-o', 'loop.obj');
  const { branches } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(branches).toMatchObject([{ closed: true, length: expect.closeTo(1.6 * Math.PI, 8) }]);
  const rows = (pattern) =>
    readFileSync(path('loop.obj'), 'utf8')
      .match(pattern)
      .map((line) => line.split(' ').slice(1).map(Number));
  expect(rows(/^v .*/gm)).toEqual(branches[0].points);
  expect(rows(/^l .*/gm)).toEqual([[...branches[0].points.map((_, i) => i + 1), 1]]);
});

test('a plane is given by an axis or by four numbers', async () => {
  expect((await patchloom('intersect', 'b.json', '--plane', 'x=1.8')).stdout).toMatch(
    /^1 branch, 1 closed, of length 5\.026548/,
  );
  expect((await patchloom('intersect', 'a.json', '--plane', '-3,4,0,5')).stdout).toMatch(
    /^0 branches\nthe surfaces touch at -0\.[56]/,
  );
});

test.each([
  [['a.json'], 2, /either a second model or --plane/],
  [['a.json', '--plane', '0,0,0,1'], 2, /must not all be 0/],
  [['a.json', 'lost.json', '-o', 'never.obj'], 1, /lost\.json: cannot read it/],
])('%j is refused', async (words, status, message) => {
  expect(await patchloom('intersect', ...words)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(path('never.obj'))).toBe(false);
});
