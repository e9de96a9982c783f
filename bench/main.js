// Runs the benchmarks through Vite, which reads the TypeScript and WGSL sources.
import { createServer } from 'vite';

const vite = await createServer({
  logLevel: 'error',
  server: { middlewareMode: true, ws: false, watch: null },
  optimizeDeps: { noDiscovery: true },
});
try {
  await vite.ssrLoadModule('/bench/report.js');
} finally {
  await vite.close();
}
