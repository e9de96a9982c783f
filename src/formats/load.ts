import type { Curve } from '../curves/curve.js';
import { checkRange, counted, PatchloomError, quoted } from '../errors.js';
import { BORDER_RULES, CREASING_RULES, SUBDIVISION_SURFACES, UV_RULES, type Cage } from '../model/cage.js';
import { modelOfPatches, type SewOptions } from '../model/loose-patches.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';
import type { Polygons } from '../model/polygons.js';
import type { SubdivisionOptions } from '../surfacing/catmull-clark/index.js';
import type { GregoryOptions } from '../surfacing/gregory/index.js';
import type { NetworkOptions } from '../surfacing/network/index.js';
import type { Rounding } from '../surfacing/rounding.js';
import { decodeText, type Content } from './text.js';

export const SURFACES = [...SUBDIVISION_SURFACES, 'gregory', 'nbg'] as const;
export const NORMAL_RULES = ['auto', 'round', 'boxy'] as const;

export interface LoadOptions extends SubdivisionOptions, GregoryOptions, NetworkOptions, SewOptions {
  /** Takes the polygons as a polyhedron, and rounds its edges. */
  round?: Rounding;
  /** The file's name. Its extension picks the reader, and errors begin with it. Without one, the content decides. */
  name?: string;
  /** How polygons or curves become a surface. Default: `catmull-clark` for polygons, `nbg` for curves. */
  surface?: (typeof SURFACES)[number];
  /** Called during slow steps, with the share that is done. Loading then pauses now and again, so a page can redraw. */
  onProgress?: (done: number, step: string) => void;
}

type Reader = (text: string, options: LoadOptions, warnings: string[]) => Promise<Model>;

const READERS: Record<string, Reader> = {
  obj: loadObj,
  bpt: async (text, options, warnings) => modelOfPatches((await import('./bpt.js')).readBpt(text), options, warnings),
  async json(text, options, warnings) {
    const content = (await import('./json/read.js')).readJson(text);
    if ('cage' in content)
      return surfaceCage(
        content.cage,
        { ...options, surface: options.surface ?? content.surface, accuracy: options.accuracy ?? content.accuracy },
        warnings,
      );
    if (!('network' in content)) return modelOfPatches(content, options, warnings);
    return surfaceNetwork(
      content.network,
      { ...options, faces: [...content.faces, ...(options.faces ?? [])] },
      warnings,
    );
  },
};

/**
 * Reads an OBJ, BPT or Patchloom JSON file and makes its surface.
 *
 * @example
 * const model = await loadModel(await file.arrayBuffer(), { name: file.name, surface: 'gregory' });
 */
export async function loadModel(content: Content, options: LoadOptions = {}): Promise<Model> {
  checkLoadOptions(options);
  try {
    const text = decodeText(content);
    const read = readerFor(options.name ?? '', text);
    if (!/\S/.test(text)) throw new PatchloomError('empty', 'the file is empty');
    return await read(text, options, []);
  } catch (error) {
    if (!(error instanceof PatchloomError) || !options.name) throw error;
    throw new PatchloomError(error.code, `${options.name}: ${error.message}`);
  }
}

/**
 * The surface on a network of curves, with the options that `loadModel` takes for one.
 *
 * @example
 * const model = await modelFromCurves([curveThrough(rim), { points: arc, weights }], { surface: 'nbg' });
 */
export async function modelFromCurves(curves: readonly Curve[], options: LoadOptions = {}): Promise<Model> {
  checkLoadOptions(options);
  return surfaceNetwork((await import('../model/network.js')).networkOf(curves), options, []);
}

/**
 * The surface of a polygon cage, with the options that `loadModel` takes for one.
 *
 * @example
 * const model = await modelFromPolygons({ points, faces, creases: [[0, 1, 2.5]] });
 */
export async function modelFromPolygons(polygons: Polygons, options: LoadOptions = {}): Promise<Model> {
  checkLoadOptions(options);
  return surfaceCage((await import('../model/polygons.js')).cageOfPolygons(polygons), options, []);
}

/**
 * A model's patches and topology in Patchloom's JSON form, which `loadModel` reads back exactly.
 *
 * @example
 * await writeFile('spot.json', await saveModel(model));
 */
export async function saveModel(model: Model): Promise<string> {
  return (await import('./json/write.js')).writeJson(model);
}

function checkLoadOptions(options: LoadOptions): void {
  for (const [name, choices] of [
    ['surface', SURFACES],
    ['normals', NORMAL_RULES],
    ['form', ['E', 'H']],
    ['borders', BORDER_RULES],
    ['creasing', CREASING_RULES],
    ['uvRule', UV_RULES],
  ] as const) {
    if (options[name] === undefined || (choices as readonly string[]).includes(options[name])) continue;
    throw new PatchloomError(
      'bad-option',
      `${name} must be one of ${choices.join(', ')}, not ${quoted(options[name])}`,
    );
  }
  for (const name of ['sewTolerance', 'joinTolerance', 'accuracy', 'creaseAngle', 'weld', 'repair'] as const) {
    const isSwitch = typeof options[name] === 'boolean' && (name === 'weld' || name === 'repair');
    if (options[name] !== undefined && !isSwitch)
      checkRange(name, options[name], 0, name === 'creaseAngle' ? 180 : Infinity);
  }
}

function readerFor(name: string, text: string): Reader {
  const extension = /\.([a-z][a-z0-9]*)$/i.exec(name)?.[1].toLowerCase();
  if (extension && Object.hasOwn(READERS, extension)) return READERS[extension];
  if (extension && extension !== 'txt')
    throw new PatchloomError('unsupported', `.${extension} files cannot be read; .obj, .bpt and .json can`);
  return /^\s*[{[]/.test(text) ? READERS.json : /^\s*\d/.test(text) ? READERS.bpt : READERS.obj;
}

const progressOf =
  ({ onProgress }: LoadOptions, step: string) =>
  async (done: number): Promise<void> => {
    if (!onProgress) return;
    onProgress(done, step);
    await new Promise((resume) => setTimeout(resume));
  };

async function surfaceNetwork(network: Network, options: LoadOptions, warnings: string[]): Promise<Model> {
  const { surface = 'nbg' } = options;
  if (surface !== 'nbg' && surface !== 'gregory')
    throw new PatchloomError('unsupported', `the ${surface} surface needs polygons, and there are only curves`);
  if (options.round !== undefined)
    throw new PatchloomError('unsupported', 'rounding needs polygons, and there are only curves');
  return (await import('../surfacing/network/index.js')).networkSurface(
    network,
    surface,
    options,
    warnings,
    progressOf(options, 'filling faces'),
  );
}

async function loadObj(text: string, options: LoadOptions, warnings: string[]): Promise<Model> {
  const { cage, network } = (await import('./obj/read.js')).readObj(text, warnings, options.smoothPolylines);
  const [faces, curves] = [cage.faceLine.length, network.curves.length];
  if (faces === 0 || (options.surface === 'nbg' && curves > 0)) {
    if (faces > 0) warnings.push(`ignored ${counted(faces, 'face')}: the nbg surface is made from the curves`);
    return surfaceNetwork(network, options, warnings);
  }
  if (curves > 0)
    warnings.push(
      `ignored ${counted(curves, 'line or curve', 'lines and curves')}: the surface is made from the faces`,
    );
  return surfaceCage(cage, options, warnings);
}

async function surfaceCage(cage: Cage, options: LoadOptions, warnings: string[]): Promise<Model> {
  const { surface = 'catmull-clark' } = options;
  if (surface === 'nbg')
    throw new PatchloomError('unsupported', 'the nbg surface needs curves, and there are only polygons');
  if (options.round !== undefined)
    return (await import('../surfacing/rounding.js')).roundedSurface(cage, options.round, options, warnings);
  if (surface !== 'gregory')
    return (await import('../surfacing/catmull-clark/index.js')).subdivisionSurface(cage, surface, options, warnings);
  return (await import('../surfacing/gregory/index.js')).gregorySurface(
    cage,
    options,
    warnings,
    progressOf(options, 'repairing folds'),
  );
}
