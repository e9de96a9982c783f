import type { LoadOptions, Model } from 'patchloom';
import type { Lines } from '../src/render/lines.js';
import type { Show } from './show.js';

/** A slider, a list or a switch, with its first value. */
export type Control = { label?: string } & (
  | { value: number; min: number; max: number; step?: number }
  | { value: string; choices: readonly string[] }
  | { value: boolean }
);

export type Values = Record<string, Control['value']>;

export const firstValues = (controls: Record<string, Control> = {}): Values =>
  Object.fromEntries(Object.entries(controls).map(([key, { value }]) => [key, value]));

/** Curves that are drawn over a model until it is edited, and a few words about them. */
export interface Drawing {
  lines: Lines[];
  caption: string;
}

/** A demo in the gallery. */
export interface Entry {
  label: string;
  /** Moving one loads the demo again, with the camera where it is. */
  controls?: Record<string, Control>;
  load(options: LoadOptions, values: Values): Promise<Model>;
  draw?(model: Model, options: LoadOptions, values: Values): Promise<Drawing>;
  show?(device: GPUDevice, model: Model): Promise<Show>;
}
