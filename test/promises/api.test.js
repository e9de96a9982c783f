// The first promise: a program that was written against a release keeps working.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { flagLines, resultLines, viewerLines } from './commands.js';
import { libraryLines } from './declared.js';

const LIST = new URL('api.txt', import.meta.url);
const { patchloom } = useWorkspace();
const without = (lines, others) => [...lines].filter((line) => !others.has(line));

test('all that api.txt promises is there, and nothing else is public', async () => {
  const parts = [libraryLines(), flagLines(), resultLines(patchloom), viewerLines()];
  const present = new Set((await Promise.all(parts)).flat());
  const promised = new Set(readFileSync(LIST, 'utf8').split(/\r?\n/).filter(Boolean));
  expect(without(promised, present), 'promised, and lost').toEqual([]);
  if (process.env.PATCHLOOM_PROMISE) writeFileSync(LIST, `${[...present].sort().join('\n')}\n`);
  else expect(without(present, promised), 'new: hide it, or promise it with PATCHLOOM_PROMISE=1').toEqual([]);
});
