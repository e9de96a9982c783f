import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { loadModel } from '../dist/lib/index.js';
import { csvOf, errorsOf, heightsOf, scattered } from '../test/support/terrain.js';
import { timed } from './timing.js';

const SELF = fileURLToPath(import.meta.url);

/** Loads scattered heights of Franke's function. Each size has its own process, so that its peak memory is its own. */
export function benchTerrain() {
  const runs = [100, 1000, 10_000, 50_000].map((count) => JSON.parse(execFileSync(process.execPath, [SELF, count])));
  const timeOf = ({ seconds, points }) => seconds / points;
  console.log('Terrain from a CSV file, on the CPU');
  console.table(
    runs.map((run) => ({
      points: run.points,
      triangles: run.triangles,
      'CPU s': Number(run.seconds.toFixed(2)),
      'time a point, against 10,000': Number((timeOf(run) / timeOf(runs[2])).toFixed(2)),
      'peak MB': Math.round(run.bytes / 1e6),
      'max error': run.max.toExponential(2),
      'RMS error': run.rms.toExponential(2),
    })),
  );
}

async function measure(points) {
  await loadModel(csvOf(scattered(100)), { name: 'warm-up.csv' });
  const text = csvOf(scattered(points));
  const { value: model, cpu } = await timed(() => loadModel(text, { name: 'franke.csv' }));
  const bytes = 1024 * process.resourceUsage().maxRSS;
  return { points, triangles: model.patchCount, seconds: cpu / 1000, bytes, ...errorsOf(heightsOf(model)) };
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await measure(Number(process.argv[2]))));
