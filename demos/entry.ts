import type { LoadOptions, Model } from 'patchloom';
import type { Show } from './show.js';

/** A slider, a list or a switch, with its first value. */
export type Control = { label?: string } & (
  | { value: number; min: number; max: number; step?: number }
  | { value: string; choices: readonly string[] }
  | { value: boolean }
);

export type Values = Record<string, Control['value']>;

/** A demo in the gallery. */
export interface Entry {
  label: string;
  /** Moving one loads the demo again, with the camera where it is. */
  controls?: Record<string, Control>;
  load(options: LoadOptions, values: Values): Promise<Model>;
  show?(device: GPUDevice, model: Model): Promise<Show>;
}
