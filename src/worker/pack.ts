import { PatchloomError } from '../errors.js';
import { loadNow, recipes, type Recipe } from '../formats/load.js';
import { fetchModule } from '../formats/modules.js';
import { Budget } from '../gpu/budget.js';
import { censuses, censusOf, type Census } from '../gpu/census.js';
import { packedAhead, packGeometry, type Packed } from '../gpu/geometry.js';
import { originOf } from '../gpu/records.js';
import {
  checkModel,
  Model,
  ragged,
  row,
  type Ragged,
  type Source,
  type Stored,
  type Structure,
} from '../model/model.js';
import { WHOLE, type PatchKind } from '../patches/kind.js';

/** A model as plain data, for `postMessage`. It is for the same release of Patchloom, and not for saving. */
export interface PackedModel {
  message: object;
  /** Post the message with these, and nothing is copied. The model that was packed is then of no more use. */
  transfer: ArrayBuffer[];
}

interface Message {
  stored: Omit<Stored, 'kinds'> & { kinds: string[] };
  structure: Omit<Structure, 'textures'>;
  textures?: Ragged;
  warnings: readonly string[];
  source: Pick<Source, 'points' | 'lines' | 'brep'>;
  /** What else the source has. */
  lazy: (keyof Source)[];
  recipe: Recipe;
  /** Each program is given by a patch that has it. */
  census: Omit<Census, 'programs'> & { programs: number[] };
  packed: Packed;
}

const KINDS: Record<string, () => Promise<PatchKind>> = {
  bezier: async () => (await import('../patches/bezier.js')).bezier,
  nurbs: async () => (await import('../patches/nurbs.js')).nurbs,
  gregory: async () => (await import('../patches/gregory.js')).gregory,
  nbg: async () => (await import('../patches/nbg.js')).nbg,
  subdivision: async () => (await import('../patches/subdivision.js')).subdivision,
  triangle: async () => (await import('../patches/triangle.js')).triangle,
  generalized: async () => (await import('../patches/generalized.js')).generalized,
  augmented: async () => (await import('../patches/augmented.js')).augmented,
  'coons-gregory': async () => (await import('../patches/coons-gregory.js')).coonsGregory,
  ribbon: async () => (await import('../patches/ribbon.js')).ribbon,
  trimmed: async () => (await import('../patches/trimmed.js')).trimmed,
};

function buffersIn(value: unknown, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (value && typeof value === 'object') for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}

/**
 * Makes a model ready to cross to another thread, with the tables that a Tessellator will need there.
 *
 * @example
 * const { message, transfer } = packModel(model);
 * postMessage(message, { transfer });
 */
export function packModel(model: Model): PackedModel {
  checkModel(model);
  const recipe = recipes.get(model.structure);
  if (!recipe)
    throw new PatchloomError('unsupported', 'a model that is given by a function cannot cross to another thread');
  const [{ textures, ...structure }, { stored, source }, census] = [model.structure, model, censusOf(model)];
  const patches = Array.from({ length: model.patchCount }, (_, patch) => patch);
  // The default budget leaves the sizes that it looks up in the census.
  new Budget(model);
  const parts = {
    stored: { ...stored, kinds: stored.kinds.map(({ name }) => name) },
    structure,
    textures: textures && ragged(textures.map(({ records }) => records[0])),
    source: { points: source.points, lines: source.lines },
    packed: packedAhead.get(model) ?? packGeometry(model, originOf(model)),
  };
  const sent = { ...parts.source, ...('brep' in source && { brep: source.brep }) };
  const { input } = recipe;
  const content =
    'content' in input && (typeof input.content === 'string' ? new TextEncoder().encode(input.content) : input.content);
  const message: Message = {
    ...parts,
    // The faces are copied and not transferred, since their arrays may be constants of a reader.
    source: sent,
    warnings: model.warnings,
    lazy: Object.keys(source).filter((key) => !(key in sent)) as (keyof Source)[],
    recipe: { ...recipe, input: content ? { content } : input },
    census: {
      ...census,
      programs: census.programs.map((own) => patches.findIndex((patch) => model.program(patch) === own)),
    },
  };
  return { message, transfer: [...buffersIn([parts, content], new Set())] };
}

/**
 * The model of a message from `packModel`. It can be drawn and queried at once. The first time that its points are moved,
 * or that a subdivision surface is saved, it is loaded once more, on this thread.
 *
 * @example
 * worker.onmessage = async ({ data }) => show(await unpackModel(data));
 */
export async function unpackModel(message: object): Promise<Model> {
  if (!(message as Message)?.stored) throw new PatchloomError('bad-option', 'expected a message from packModel');
  const { stored, structure, textures, warnings, source, lazy, recipe, census, packed } = message as Message;
  const [kinds, program] = await Promise.all([
    Promise.all(stored.kinds.map((name) => KINDS[name]())),
    textures && import('../patches/subdivision.js').then(({ piecedProgram }) => piecedProgram),
    ...recipe.modules.map(fetchModule),
  ]);
  let whole: Source | undefined;
  for (const key of lazy)
    Object.defineProperty(source, key, { enumerable: true, get: () => (whole ??= loadNow(recipe).source)[key] });
  const spans =
    textures &&
    Array.from(stored.patchKind, (_, patch) => ({ ...WHOLE, program: program!, records: [row(textures, patch)] }));
  const model = new Model({ ...stored, kinds }, { ...structure, textures: spans }, source as Source, warnings);
  recipes.set(model.structure, recipe);
  censuses.set(model.structure, { ...census, programs: census.programs.map((patch) => model.program(patch)) });
  packedAhead.set(model, packed);
  return model;
}
