// The first promise: a program that was written against a release keeps working.
import { test } from 'vitest';
import { flagLines, viewerLines } from './commands.js';
import { libraryLines } from './declared.js';
import { expectPromised, isPrinted } from './list.js';

test('all that api.txt promises is there, and nothing else is public', async () =>
  expectPromised([...libraryLines(), ...flagLines(), ...(await viewerLines())], (line) => !isPrinted(line)));
