// `npm run bench` runs all of these, and `npm run bench -- NAME` one.
import { benchCad } from './cad.js';
import { benchCage } from './cage.js';
import { benchExport } from './export.js';
import { benchFrames, benchPasses } from './frames.js';
import { benchGeneralized } from './generalized.js';
import { benchLocal } from './local.js';
import { benchMinimumNorm } from './minimum-norm.js';
import { benchNetworks } from './networks.js';
import { benchPlate } from './plate.js';
import { benchScaling } from './scaling.js';
import { benchSketch } from './sketch.js';
import { benchSkin } from './skin.js';
import { benchSubdivision } from './subdivision.js';
import { benchTerrain } from './terrain.js';
import { benchWorker } from './worker.js';

const BENCHMARKS = {
  frames: benchFrames,
  passes: benchPasses,
  subdivision: benchSubdivision,
  cage: benchCage,
  worker: benchWorker,
  networks: benchNetworks,
  'minimum-norm': benchMinimumNorm,
  local: benchLocal,
  sketch: benchSketch,
  skin: benchSkin,
  terrain: benchTerrain,
  generalized: benchGeneralized,
  plate: benchPlate,
  cad: benchCad,
  export: benchExport,
  scaling: benchScaling,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
for (const name of names) {
  if (!Object.hasOwn(BENCHMARKS, name)) throw new Error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  await BENCHMARKS[name]();
}
