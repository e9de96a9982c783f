import { loadModel, type LoadOptions, type Model } from 'patchloom';
import type { Drawing } from '../entry.js';

/** The model of a saved file that has these fields. */
export const loadSaved = (name: string, fields: object, options: LoadOptions = {}): Promise<Model> =>
  loadModel(JSON.stringify({ format: 'patchloom', version: 1, ...fields }), { ...options, name });

/** What a demo found out while it made a model. */
export const captions = new WeakMap<Model, string>();

export const drawCaption = async (model: Model): Promise<Drawing> => ({
  lines: [],
  caption: captions.get(model) ?? '',
});
