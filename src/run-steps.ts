import type { Steps } from './steps.js';

/** How a long operation is watched and stopped. */
export interface RunOptions {
  /** Called during slow steps, with the share that is done. */
  onProgress?: (done: number, step: string) => void;
  /** Stops the work at its next pause, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const PAUSE_EVERY = 50;

/** Runs work with a pause every so many milliseconds, so that a page can redraw and a signal can arrive. */
export async function runSteps<T>(steps: Steps<T>, { onProgress, signal }: RunOptions): Promise<T> {
  for (let paused = performance.now(); ;) {
    signal?.throwIfAborted();
    const { done, value } = steps.next();
    if (done) return value;
    onProgress?.(value.done, value.step);
    if (performance.now() - paused < PAUSE_EVERY) continue;
    await new Promise((resume) => setTimeout(resume));
    paused = performance.now();
  }
}
