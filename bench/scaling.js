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

function inUse() {
  // The last match of a regular expression keeps its whole text alive, and buffers are freed one collection late.
  /./.test('.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function cost([name, , textOf, options], size) {
  const bytes = Buffer.from(textOf(size));
  // Otherwise the last model may live on until this turn of the event loop ends.
  await new Promise((resume) => setTimeout(resume));
  const [before, start] = [inUse(), process.cpuUsage()];
  const model = await loadModel(bytes, { name, ...options });
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, kept: inUse() - before, patches: model.patchCount };
}

async function measure(label) {
  const file = FILES[label];
  // The first runs are mostly compiling, which would flatter the ratio.
  let small;
  for (let run = 0; run < 6; run++) {
    const next = await cost(file, file[1]);
    if (!(small?.seconds < next.seconds)) small = next;
  }
  const large = await cost(file, 10 * file[1]);
  return {
    size: 10 * file[1],
    patches: large.patches,
    'CPU s': Number(large.seconds.toFixed(2)),
    'time, times': Number((large.seconds / small.seconds).toFixed(1)),
    'kept MB': Number((large.kept / 1e6).toFixed(1)),
    'kept, times': small.kept > 1e5 ? Number((large.kept / small.kept).toFixed(1)) : '',
    'peak MB': Math.round(process.resourceUsage().maxRSS / 1e3),
  };
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await measure(process.argv[2])));
