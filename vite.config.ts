import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** The tests that conformance runs again, in full; see test/support/sweep.js. */
const SWEEPS = readdirSync(new URL('test', import.meta.url), { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter(
    (path) => path.endsWith('.test.js') && readFileSync(new URL(path, import.meta.url), 'utf8').includes('/sweep.js'),
  );

const project = (name: string, more: string[] = [], env = {}) => ({
  extends: true as const,
  test: {
    name,
    include: [`${name}/**/*.test.js`, ...more],
    env,
    isolate: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});

export default defineConfig({
  base: './',
  resolve: {
    alias: [
      { find: /^patchloom(\/\w+)?$/, replacement: `${fileURLToPath(new URL('src', import.meta.url))}$1/index.ts` },
    ],
  },
  build: { rolldownOptions: { checks: { ineffectiveDynamicImport: false } } },
  worker: { format: 'es' },
  server: { host: '127.0.0.1' },
  test: {
    // By default a machine with two cores would get one worker.
    maxWorkers: Math.min(8, availableParallelism()),
    projects: [project('test'), project('conformance', SWEEPS, { PATCHLOOM_THOROUGH: '1' })],
  },
});
