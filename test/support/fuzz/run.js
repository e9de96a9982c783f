// Runs mutants in a thread of their own, which is replaced if one of them hangs or runs out of memory.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { seeded } from '../shapes.js';
import { mutate } from './mutate.js';

/** The mutant of a seed. Every fixture has its turn. */
export function mutantOf(fixtures, seed) {
  const fixture = fixtures[seed % fixtures.length];
  return { ...fixture, text: mutate(fixture.text, seeded(seed)) };
}

/** `patience` is in seconds, and a thousand times what a usual mutant takes. */
export async function fuzz(fixtures, seeds, patience = 60) {
  const start = () =>
    new Worker(new URL('worker.js', import.meta.url), { resourceLimits: { maxOldGenerationSizeMb: 1024 } });
  const result = { models: 0, refusals: 0, faults: [] };
  let worker = start();
  for (const seed of seeds) {
    const { label, text, options } = mutantOf(fixtures, seed);
    worker.postMessage({ text, options });
    const signal = AbortSignal.timeout(1000 * patience);
    const [{ fault, isModel }] = await once(worker, 'message', { signal }).catch(async (error) => {
      await worker.terminate();
      worker = start();
      return [{ fault: signal.aborted ? 'it hangs' : error.message }];
    });
    if (fault) result.faults.push(`seed ${seed}, ${label}: ${fault}`);
    else result[isModel ? 'models' : 'refusals']++;
  }
  await worker.terminate();
  return result;
}
