// Builds dist/: the library with its types, the command line, and the viewer that it serves.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'vite';

const logLevel = 'warn';
const bundle = (entry, outDir, output) =>
  build({
    logLevel,
    build: {
      outDir,
      emptyOutDir: false,
      minify: false,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: { external: [/^node:/, 'commander', 'webgpu', 'wgpu-matrix'], output },
    },
  });

rmSync('dist', { recursive: true, force: true });
await bundle({ index: 'src/index.ts' }, 'dist/lib', {});
await bundle({ cli: 'src/cli/main.ts' }, 'dist', { codeSplitting: false });
chmodSync('dist/cli.js', 0o755);
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'],
  { stdio: 'inherit' },
);
await build({ logLevel, build: { outDir: 'dist/viewer' } });
