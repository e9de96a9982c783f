import type { Curve } from '../curves/curve.js';
import { PatchloomError } from '../errors.js';
import type { Model } from '../model/model.js';
import type { Polygons } from '../model/polygons.js';
import { jobFor, type Input } from './jobs.js';
import { checkLoadOptions, type LoadOptions } from './load-options.js';
import { fetchModule, type ModuleName } from './modules.js';
import { decodeText, type Content } from './decode.js';

/** All that it takes to load a model again, as plain data. */
export interface Recipe {
  input: Input;
  options: LoadOptions;
  /** The modules that the loading used. */
  modules: ModuleName[];
}

/** By the models' structures, which outlive changes of their points. */
export const recipes = new WeakMap<object, Recipe>();

/**
 * Reads an OBJ, STEP, IGES, BPT, CSV or Patchloom JSON file and makes its surface.
 *
 * @example
 * const model = await loadModel(await file.arrayBuffer(), { name: file.name, surface: 'gregory' });
 */
export const loadModel = (content: Content, options: LoadOptions = {}): Promise<Model> => load({ content }, options);

/**
 * The surface on a network of curves, with the options that `loadModel` takes for one.
 *
 * @example
 * const model = await modelFromCurves([curveThrough(rim), { points: arc, weights }], { surface: 'nbg' });
 */
export const modelFromCurves = (curves: readonly Curve[], options: LoadOptions = {}): Promise<Model> =>
  load({ curves }, options);

/**
 * The surface of a polygon cage, with the options that `loadModel` takes for one.
 *
 * @example
 * const model = await modelFromPolygons({ points, faces, creases: [[0, 1, 2.5]] });
 */
export const modelFromPolygons = (polygons: Polygons, options: LoadOptions = {}): Promise<Model> =>
  load({ polygons }, options);

/**
 * A model's patches and topology, or the CAD faces that they were cut from, in Patchloom's JSON form, which `loadModel` reads back exactly.
 *
 * @example
 * await writeFile('spot.json', await saveModel(model));
 */
export async function saveModel(model: Model): Promise<string> {
  return (await import('./json/write.js')).writeJson(model);
}

export async function load(given: Input, { onProgress, signal, ...options }: LoadOptions): Promise<Model> {
  checkLoadOptions(options);
  try {
    // The caller may go on to change its arrays, and the recipe must not change with them.
    const input = 'content' in given ? { content: decodeText(given.content) } : copyOf(given);
    const [job, modules] = [jobFor(input, options), new Set<ModuleName>()];
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = job.next();
      if (done) {
        recipes.set(value.structure, { input, options: copyOf(options), modules: [...modules] });
        return value;
      }
      if (typeof value === 'string') {
        modules.add(value);
        await fetchModule(value);
      } else if (onProgress || signal) {
        onProgress?.(value.done, value.step);
        await new Promise((resume) => setTimeout(resume));
      }
    }
  } catch (error) {
    if (!(error instanceof PatchloomError) || !options.name) throw error;
    throw new PatchloomError(error.code, `${options.name}: ${error.message}`);
  }
}

/** What cannot be cloned is taken as it is, and gets its own error if it is no valid input. */
function copyOf<T>(value: T): T {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}

/** Loads without a pause. The recipe's modules must have been fetched. */
export function loadNow({ input, options }: Recipe): Model {
  const job = jobFor(input, options);
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
  }
}
