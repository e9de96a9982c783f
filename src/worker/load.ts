import { PatchloomError } from '../errors.js';
import type { Input } from '../formats/jobs.js';
import type { LoadOptions } from '../formats/load-options.js';
import { load } from '../formats/load.js';
import type { Content } from '../formats/decode.js';
import type { Model } from '../model/model.js';
import { unpackModel } from './pack.js';
import type { Reply } from './thread.js';

/**
 * `loadModel` on a thread of its own, which a signal stops at once. Where no worker can start, it loads on this thread.
 *
 * @example
 * const model = await loadModelInWorker(bytes, { name: 'city.obj', onProgress, signal });
 */
export const loadModelInWorker = (content: Content, options: LoadOptions = {}): Promise<Model> =>
  loadInWorker({ content }, options);

export async function loadInWorker(input: Input, given: LoadOptions): Promise<Model> {
  const { onProgress, signal, ...options } = given;
  signal?.throwIfAborted();
  let worker: Worker;
  try {
    worker = new Worker(new URL('./thread.js', import.meta.url), { type: 'module' });
  } catch {
    return load(input, given);
  }
  const listening = new AbortController();
  const outcome = new Promise<object | undefined>((resolve, reject) => {
    let hasStarted = false;
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
    worker.onerror = ({ message }) =>
      hasStarted ? reject(new PatchloomError('out-of-memory', `the worker stopped: ${message}`)) : resolve(undefined);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      hasStarted = true;
      if ('model' in data) resolve(data.model);
      else if ('step' in data) onProgress?.(data.done, data.step);
      else reject(data.code ? new PatchloomError(data.code, data.message) : new Error(data.message));
    };
    worker.postMessage({ input, options });
  });
  const message = await outcome.finally(() => {
    worker.terminate();
    listening.abort();
  });
  return message ? unpackModel(message) : load(input, given);
}
