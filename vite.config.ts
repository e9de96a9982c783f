import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const project = (name: string) => ({
  extends: true as const,
  test: { name, include: [`${name}/**/*.test.js`], testTimeout: 300_000, hookTimeout: 300_000 },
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
  test: { projects: [project('test'), project('conformance')] },
});
