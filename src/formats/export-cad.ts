import { checkPositive, PatchloomError, quoted } from '../errors.js';
import { checkModel, type Model } from '../model/model.js';
import { runSteps, type RunOptions } from '../run-steps.js';

const WRITERS = {
  step: async () => (await import('./step/write.js')).writeStep,
  iges: async () => (await import('./iges/write.js')).writeIges,
};

export type CadFormat = 'step' | 'iges';

export interface ExportCadOptions extends RunOptions {
  format: CadFormat;
  /** How near, in model units, a patch that is not NURBS is fitted. Default: 1e-5 of the model's size. */
  accuracy?: number;
  /** The name of the product in the file. Default: `model`. */
  name?: string;
}

/** What {@link exportCad} makes. */
export interface CadFile {
  text: string;
  /** Its faces, with each part of an assembly counted once. */
  faces: number;
  /** How many patches were fitted. The rest are exact. */
  fitted: number;
  /** The accuracy that was asked for, or its default. */
  accuracy: number;
  /** The greatest error of the fits, at points that they did not use. It is above `accuracy` if that was out of reach. */
  error: number;
}

const DEFAULT_ACCURACY = 1e-5;

/**
 * A model as a STEP or IGES file in millimetres. CAD faces and NURBS patches are written exactly, and others are fitted.
 *
 * @example
 * const { text, error } = await exportCad(model, { format: 'step', accuracy: 1e-3 });
 */
export async function exportCad(model: Model, options: ExportCadOptions): Promise<CadFile> {
  checkModel(model);
  const { format, accuracy = DEFAULT_ACCURACY * model.size, name = 'model' } = options ?? {};
  if (!Object.hasOwn(WRITERS, format))
    throw new PatchloomError('bad-option', `format must be step or iges, not ${quoted(format)}`);
  checkPositive('accuracy', accuracy);
  if (typeof name !== 'string') throw new PatchloomError('bad-option', `name must be text, not ${quoted(name)}`);

  const [write, { brepOfModel }] = await Promise.all([WRITERS[format](), import('../operations/brep/index.js')]);
  const { brep, fitted, error } = await runSteps(brepOfModel(model, accuracy), options);
  const faces = brep.parts.reduce((total, part) => total + part.faces.length, 0);
  return { text: textOf(write(brep, name)), faces, fitted, accuracy, error };
}

function textOf(lines: string[]): string {
  try {
    return `${lines.join('\n')}\n`;
  } catch (cause) {
    throw new PatchloomError('limit', 'the file is too long for a string; give a larger accuracy', { cause });
  }
}
