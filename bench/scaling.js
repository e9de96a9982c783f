import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { loadModel } from '../dist/lib/index.js';
import { FILES } from './scaling-files.js';

const SELF = fileURLToPath(import.meta.url);

/** Loads each file at two sizes, ten times apart. Each kind of file has a process of its own. */
export function benchScaling() {
  const run = (label) => JSON.parse(execFileSync(process.execPath, ['--expose-gc', '--single-threaded', SELF, label]));
  console.log('Loading, on the CPU: the larger file, and its cost against that of one a tenth the size');
  console.table(Object.fromEntries(Object.keys(FILES).map((label) => [label, run(label)])));
}

async function inUse() {
  await new Promise((resume) => setTimeout(resume));
  // The last match of a regular expression keeps its whole text alive, and buffers are freed one collection late.
  /./.test('.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The least time of some runs, and the last model. */
async function timed([name, , textOf, options], size, runs) {
  const bytes = Buffer.from(textOf(size));
  const result = { seconds: Infinity };
  for (let run = 0; run < runs; run++) {
    const start = process.cpuUsage();
    result.model = await loadModel(bytes, { name, ...options });
    result.size = result.model.size;
    const { user, system } = process.cpuUsage(start);
    result.seconds = Math.min(result.seconds, (user + system) / 1e6);
  }
  return result;
}

/** The memory that is freed with a model. It is measured last, as a forced collection discards compiled code. */
async function keptBy(result) {
  const before = await inUse();
  delete result.model;
  return before - (await inUse());
}

async function measure(label) {
  const file = FILES[label];
  // The first runs are mostly compiling, which would flatter the ratio.
  const [small, large] = [await timed(file, file[1], 6), await timed(file, 10 * file[1], 1)];
  const { patchCount } = large.model;
  const [little, much] = [await keptBy(small), await keptBy(large)];
  return {
    size: 10 * file[1],
    patches: patchCount,
    'CPU s': Number(large.seconds.toFixed(2)),
    'time, times': Number((large.seconds / small.seconds).toFixed(1)),
    'kept MB': Number((much / 1e6).toFixed(1)),
    'kept, times': little > 1e5 ? Number((much / little).toFixed(1)) : '',
    'peak MB': Math.round(process.resourceUsage().maxRSS / 1e3),
  };
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await measure(process.argv[2])));
