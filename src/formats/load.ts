import { checkRange, counted, PatchloomError, quoted } from '../errors.js';
import { modelOfPatches, type SewOptions } from '../model/loose-patches.js';
import type { Model } from '../model/model.js';
import type { GregoryOptions } from '../surfacing/gregory/index.js';
import type { NbgOptions } from '../surfacing/nbg/index.js';
import { decodeText, type Content } from './text.js';

export const SURFACES = ['catmull-clark', 'gregory', 'nbg'] as const;
export const NORMAL_RULES = ['auto', 'round', 'boxy'] as const;

export interface LoadOptions extends GregoryOptions, NbgOptions, SewOptions {
  /** The file's name. Its extension picks the reader, and errors begin with it. Without one, the content decides. */
  name?: string;
  /** How polygons or curves become a surface. Default: `catmull-clark` for polygons, `nbg` for curves. */
  surface?: (typeof SURFACES)[number];
  /** How near, in model units, a surface that approximates its source must come. Exact surfaces ignore it. */
  accuracy?: number;
  /** Called during slow steps, with the share that is done. Loading then pauses now and again, so a page can redraw. */
  onProgress?: (done: number, step: string) => void;
}

type Reader = (text: string, options: LoadOptions, warnings: string[]) => Promise<Model>;

const READERS: Record<string, Reader> = {
  obj: loadObj,
  bpt: async (text, options, warnings) => modelOfPatches((await import('./bpt.js')).readBpt(text), options, warnings),
  json: async (text, options, warnings) =>
    modelOfPatches((await import('./json/read.js')).readJson(text), options, warnings),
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

async function loadObj(text: string, options: LoadOptions, warnings: string[]): Promise<Model> {
  const { cage, network } = (await import('./obj/read.js')).readObj(text, warnings);
  const [faces, curves] = [cage.faceLine.length, network.curves.length];
  if (options.surface === 'nbg' || (faces === 0 && !options.surface)) {
    if (curves === 0)
      throw new PatchloomError('unsupported', 'the nbg surface needs curves, and the file has only polygons');
    if (faces > 0) warnings.push(`ignored ${counted(faces, 'face')}: the nbg surface is made from the curves`);
    return (await import('../surfacing/nbg/index.js')).nbgSurface(network, options, warnings);
  }
  if (faces === 0)
    throw new PatchloomError(
      'unsupported',
      `the ${options.surface} surface needs polygons, and the file has only curves`,
    );
  if (curves > 0)
    warnings.push(
      `ignored ${counted(curves, 'line or curve', 'lines and curves')}: the surface is made from the faces`,
    );
  if (options.surface === 'catmull-clark') warnings.push('made the gregory surface, which stands in for catmull-clark');
  const progress = async (done: number): Promise<void> => {
    if (!options.onProgress) return;
    options.onProgress(done, 'repairing folds');
    await new Promise((resume) => setTimeout(resume));
  };
  return (await import('../surfacing/gregory/index.js')).gregorySurface(cage, options, warnings, progress);
}
