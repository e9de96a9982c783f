import { expect } from 'vitest';
import { run } from './cli.js';
import { failure } from './expect.js';
import { PAST_LIMITS, PROGRAM } from './past-limits.js';

/** Loads the named files in a process that dies if its heap passes 128 MB. */
export async function expectRefusals(labels) {
  const { status, stdout, stderr } = await run(process.execPath, ['--max-old-space-size=128', PROGRAM, ...labels]);
  expect(status, stderr).toBe(0);
  const errors = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(errors).toEqual(labels.map((label) => failure('limit', PAST_LIMITS[label][2])));
}
