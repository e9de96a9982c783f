import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';

const LIST = new URL('api.txt', import.meta.url);
const without = (lines, others) => [...lines].filter((line) => !others.has(line));

export const isPrinted = (line) => line.includes(' prints ');

/** Holds `lines` to their share of api.txt. Even with PATCHLOOM_PROMISE set, none of that may be lost. */
export function expectPromised(lines, isShare) {
  const all = readFileSync(LIST, 'utf8').split(/\r?\n/).filter(Boolean);
  const [promised, present] = [new Set(all.filter(isShare)), new Set(lines)];
  expect(without(promised, present), 'promised, and lost').toEqual([]);
  const added = without(present, promised);
  if (process.env.PATCHLOOM_PROMISE) writeFileSync(LIST, `${[...all, ...added].sort().join('\n')}\n`);
  else expect(added, 'new: hide it, or promise it with PATCHLOOM_PROMISE=1').toEqual([]);
}
