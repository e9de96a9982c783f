import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import { exportCad, type CadFile, type CadFormat } from '../formats/export-cad.js';
import { saveModel } from '../formats/load.js';
import type { Model } from '../model/model.js';
import { writeOutput } from './files.js';
import { outputFormat } from './options.js';
import { say, showProgress } from './terminal.js';

const FORMATS = { json: 'json', step: 'step', stp: 'step', iges: 'iges', igs: 'iges' } as const;

/** For the help of `-o`. */
export const MODEL_FILE = 'a .json, .step, .stp, .iges or .igs file';

/** Where and how a command will write its Model. */
export interface ModelOutput {
  path: string;
  format: 'json' | CadFormat;
  /** The name of the product in a CAD file. */
  name: string;
}

export interface WrittenModel {
  bytes: number;
  /** Those of the writing alone. They have been said on stderr. */
  warnings: string[];
  /** The figures of a STEP or IGES file. */
  cad?: Omit<CadFile, 'text'>;
}

/** Checks the output's name. Call it before the work, so that bad usage costs no time. */
export async function modelOutput(command: Command, input: string, path: string): Promise<ModelOutput> {
  const extension = await outputFormat(command, input, path, Object.keys(FORMATS) as (keyof typeof FORMATS)[]);
  return { path, format: FORMATS[extension], name: basename(input, extname(input)) };
}

/** Writes a model. For CAD, patches that are not NURBS are fitted within `accuracy`. */
export async function writeModel(
  model: Model,
  { path, format, name }: ModelOutput,
  { accuracy }: { accuracy?: number } = {},
): Promise<WrittenModel> {
  if (format === 'json') return { bytes: await writeOutput(path, [Buffer.from(await saveModel(model))]), warnings: [] };
  const { text, ...cad } = await exportCad(model, { format, name, accuracy, onProgress: showProgress });
  const warnings =
    cad.error > cad.accuracy
      ? [`the fit could not reach the accuracy ${cad.accuracy.toPrecision(3)}, only ${cad.error.toPrecision(3)}`]
      : [];
  for (const warning of warnings) say(`warning: ${warning}`);
  return { bytes: await writeOutput(path, [Buffer.from(text)]), warnings, cad };
}
