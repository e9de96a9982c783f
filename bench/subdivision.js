import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { median } from '../demos/benchmark/race.ts';
import { CAR } from './frames.js';
import { inLab } from './lab.js';

const PEER = process.env.PATCHLOOM_OPENSUBDIV ?? '../shared/peers/opensubdiv';
const ROUNDS = 3;

/** Animated Catmull-Clark frames at rate 16, against OpenSubdiv on the same cores. The two take turns. */
export async function benchSubdivision() {
  if (![CAR, PEER].every(existsSync)) return console.log(`${CAR} or ${PEER} is missing, so Catmull-Clark is left out.`);
  await inLab(async (lab, adapter) => {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      const peer = (level) => {
        const { patches, setupMs, frameMs } = JSON.parse(execFileSync(PEER, ['speed', CAR, '16', String(level)]));
        return { name: `OpenSubdiv, level ${level}`, patches, load: setupMs, frame: frameMs };
      };
      rounds.push([
        peer(6),
        peer(2),
        ...(await lab.run((page, text) => page.animationSpeed(text), readFileSync(CAR, 'utf8'))),
      ]);
    }
    const typical = (row, key) => median(rounds.map((rows) => rows[row][key]));
    console.log(`car.obj as Catmull-Clark, animated, on ${adapter}`);
    console.table(
      rounds[0].map(({ name, patches }, row) => ({
        name,
        patches,
        'ms to load': Math.round(typical(row, 'load')),
        'ms a frame': Number(typical(row, 'frame').toFixed(1)),
        'times as fast as level 6': Number((typical(0, 'frame') / typical(row, 'frame')).toFixed(2)),
      })),
    );
  });
}
