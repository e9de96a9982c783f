// Builds the viewer and the browser examples as a static site, in site/ or in the folder that is named.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';

const [outDir = 'site'] = process.argv.slice(2);
const input = ['index.html', 'benchmark.html', 'demos/examples/three.html', 'demos/examples/webgpu.html'];
await build({
  logLevel: 'warn',
  build: { outDir, emptyOutDir: false, chunkSizeWarningLimit: 2000, rolldownOptions: { input } },
});
copyFileSync('demos/models/lantern.obj', join(outDir, 'demos/examples/lantern.obj'));
