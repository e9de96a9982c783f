import { existsSync, readFileSync } from 'node:fs';
import { openLab } from '../test/support/chrome.js';
import { CAR } from './frames.js';

const ROUNDS = Number(process.env.PATCHLOOM_ROUNDS ?? 3);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const CASES = [
  ['torus', 'catmull-clark'],
  ['torus, 1% triangles', 'catmull-clark'],
  ['car, with vt and vn', 'catmull-clark'],
  ['car, with vt and vn', 'gregory'],
];

/** Cages of 100,000 faces from text to the first frame, against the time that three.js takes to parse the same text. */
export async function benchCage() {
  const hasCar = existsSync(CAR);
  if (!hasCar) console.log(`${CAR} is missing, so the real cage is left out.`);
  const [times, ratios] = [[], []];
  let adapter;
  for (const [cage, surface] of CASES.filter(([name]) => hasCar || !name.startsWith('car'))) {
    // Each case has a browser of its own, so that its first run finds no kernel compiled.
    const lab = await openLab('/bench/cage-page.js');
    try {
      await lab.run((page, ...args) => page.writeCage(...args), cage, hasCar ? readFileSync(CAR, 'utf8') : '');
      adapter = await lab.run((page) => page.adapterName());
      const runs = [];
      for (let round = 0; round <= ROUNDS; round++)
        runs.push(await lab.run((page, name) => page.firstFrames(name), surface));
      for (const [kernels, own] of Object.entries({ cold: runs.slice(0, 1), compiled: runs.slice(1) })) {
        const typical = (key) => Math.round(median(own.map((run) => run[key])));
        const [parse, load, create, uniform, adaptive] = ['parse', 'load', 'create', 'uniform', 'adaptive'].map(
          typical,
        );
        const [names, share] = [{ cage, surface, kernels }, (time) => Number((time / parse).toFixed(1))];
        times.push({ ...names, OBJLoader: parse, load, create, 'frame, rate 2': uniform, 'frame, 0.5 px': adaptive });
        ratios.push({
          ...names,
          'load and create': share(load + create),
          'to rate 2': share(load + create + uniform),
          'to 0.5 px': share(load + create + adaptive),
        });
      }
    } finally {
      await lab.close();
    }
  }
  console.log(`Cages of 100,000 faces, on ${adapter}. Milliseconds, each frame being a Tessellator's first:`);
  console.table(times);
  console.log("As multiples of OBJLoader's time:");
  console.table(ratios);
}
