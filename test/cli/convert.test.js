import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { CUBE, jsonOf, objOf, sphere } from '../support/shapes.js';

const { path, write, patchloom } = useWorkspace();
write('cube.obj', objOf(CUBE));
write('ball.json', jsonOf(sphere()));

test.each([
  ['STP', 'step', /^ISO-10303-21;/],
  ['igs', 'iges', /^.{72}S {6}1\n/],
])('convert to .%s fits within the accuracy, and reports the error', async (extension, format, start) => {
  const flags = ['-o', `cube.${extension}`, '--surface', 'gregory', '--accuracy', '0.002', '--json'];
  const result = JSON.parse((await patchloom('convert', 'cube.obj', ...flags)).stdout);
  expect(result).toMatchObject({ format, faces: 6, fitted: 6, accuracy: 0.002, warnings: [] });
  expect(result.worstError).toBeGreaterThan(1e-4);
  expect(result.worstError).toBeLessThanOrEqual(0.002);
  expect(readFileSync(path(`cube.${extension}`), 'utf8')).toMatch(start);
});

test('convert says when it is exact', async () => {
  expect((await patchloom('convert', 'ball.json', '-o', 'ball.iges')).stdout).toBe('ball.iges: 1 face, exact\n');
});
