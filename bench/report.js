// `npm run bench` runs all of these, and `npm run bench -- NAME` one.
import { benchCad } from './cad.js';
import { benchExport } from './export.js';
import { benchFrames } from './frames.js';
import { benchNetworks } from './networks.js';
import { benchSubdivision } from './subdivision.js';
import { benchWorker } from './worker.js';

const BENCHMARKS = {
  frames: benchFrames,
  subdivision: benchSubdivision,
  worker: benchWorker,
  networks: benchNetworks,
  cad: benchCad,
  export: benchExport,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
for (const name of names) {
  if (!Object.hasOwn(BENCHMARKS, name)) throw new Error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  await BENCHMARKS[name]();
}
