/** How far a slow step has come, from 0 to 1. */
export interface Progress {
  done: number;
  step: string;
}

/** Work that pauses now and again. It can be run with progress and cancelling, or straight through. */
export type Steps<T> = Generator<Progress, T, void>;

/** Runs work straight through. */
export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
