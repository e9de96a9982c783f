import { within } from './errors.js';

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

/** Runs steps, and puts `place` in front of any error that they raise. */
export function* stepsWithin<T>(place: string, steps: Steps<T>): Steps<T> {
  for (;;) {
    const { done, value } = within(place, () => steps.next());
    if (done) return value;
    yield value;
  }
}
