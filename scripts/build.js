// Builds dist/: the library with its types, the command line, and the viewer that it serves.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'vite';

const logLevel = 'warn';

/** Shaders are strings, which an app's minifier cannot shorten. */
const shortWgsl = {
  name: 'short-wgsl',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith('.wgsl?raw')) return null;
    const code = readFileSync(id.slice(0, -'?raw'.length), 'utf8').replace(/\/\/.*/g, '');
    return `export default ${JSON.stringify(code.replace(/\s+/g, ' ').replace(/ ?([,;:{}()[\]*]) ?/g, '$1'))};`;
  },
};

/** The app's own bundler must find the worker's address, so it is hidden from this one. */
const WORKER = "new Worker(new URL('./thread.js', import.meta.url)";
const plainWorker = {
  name: 'plain-worker',
  enforce: 'pre',
  transform: (code) => (code.includes(WORKER) ? code.replace(WORKER, 'new Worker(WORKER_ADDRESS') : null),
  renderChunk: (code) => code.replace('new Worker(WORKER_ADDRESS', WORKER),
};

const bundle = (entry, outDir, output) =>
  build({
    logLevel,
    plugins: [shortWgsl, plainWorker],
    build: {
      outDir,
      emptyOutDir: false,
      minify: false,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        external: [/^node:/, 'commander', 'delaunator', 'three', 'webgpu', 'wgpu-matrix'],
        checks: { ineffectiveDynamicImport: false },
        output,
      },
    },
  });

rmSync('dist', { recursive: true, force: true });
// One file for each module lets an app's bundler leave out all that it does not use.
const entries = ['index', 'three/index', 'worker/index', 'worker/thread'].map((name) => [name, `src/${name}.ts`]);
await bundle(Object.fromEntries(entries), 'dist/lib', { preserveModules: true, preserveModulesRoot: 'src' });
await bundle({ cli: 'src/cli/main.ts' }, 'dist', { codeSplitting: false });
chmodSync('dist/cli.js', 0o755);
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'],
  { stdio: 'inherit' },
);
await build({
  logLevel,
  build: { outDir: 'dist/viewer', rolldownOptions: { input: ['index.html', 'benchmark.html'] } },
});
