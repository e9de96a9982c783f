import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { ROOT } from './chrome.js';

export const CLI = join(ROOT, 'dist/cli.js');

export function run(program, args, options) {
  return new Promise((resolve) => {
    execFile(program, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** A folder that lasts for one test file, and the built command line running in it. */
export function useWorkspace() {
  const folder = mkdtempSync(join(tmpdir(), 'patchloom-test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  return {
    folder,
    path,
    write: (name, content) => writeFileSync(path(name), content),
    patchloom: (...args) => run(process.execPath, [CLI, ...args], { cwd: folder }),
  };
}
