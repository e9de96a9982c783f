import { basename, extname } from 'node:path';
import { Command } from 'commander';
import { counted } from '../errors.js';
import { exportCad, type CadFormat } from '../formats/export-cad.js';
import { saveModel } from '../formats/load.js';
import type { Model } from '../model/model.js';
import { writeOutput } from './files.js';
import { loadFile, outputFormat, withCommonOptions, type CommonOptions } from './options.js';
import { report, say, showProgress } from './terminal.js';

type ConvertOptions = CommonOptions & { output: string };

const CAD_FORMATS: Record<string, CadFormat> = { step: 'step', stp: 'step', iges: 'iges', igs: 'iges' };

export const convertCommand = withCommonOptions(
  new Command('convert')
    .description(
      "write a model's patches and how they join; for CAD, those that are not NURBS are fitted within --accuracy",
    )
    .argument('<file>', 'an .obj, .step, .iges, .bpt or .json file')
    .requiredOption('-o, --output <file>', 'a .json, .step, .stp, .iges or .igs file'),
).action(async (file: string, options: ConvertOptions, command: Command) => {
  const { output } = options;
  const extension = await outputFormat(command, file, output, ['json', ...Object.keys(CAD_FORMATS)]);
  const model = await loadFile(file, options);
  if (extension !== 'json') return writeCad(model, CAD_FORMATS[extension], basename(file, extname(file)), options);
  const bytes = await writeOutput(output, [Buffer.from(await saveModel(model))]);
  report(
    options.json,
    { output, patches: model.patchCount, bytes, warnings: model.warnings },
    `${output}: ${counted(model.patchCount, 'patch', 'patches')}`,
  );
});

async function writeCad(model: Model, format: CadFormat, name: string, options: ConvertOptions): Promise<void> {
  const { output } = options;
  const onProgress = (done: number): void => showProgress(done, 'fitting');
  const { text, ...figures } = await exportCad(model, { format, name, accuracy: options.accuracy, onProgress });
  const { faces, fitted, accuracy, error } = figures;
  const reached = error.toPrecision(3);
  const misses =
    error > accuracy ? [`the fit could not reach the accuracy ${accuracy.toPrecision(3)}, only ${reached}`] : [];
  for (const miss of misses) say(`warning: ${miss}`);
  const bytes = await writeOutput(output, [Buffer.from(text)]);
  report(
    options.json,
    { output, format, patches: model.patchCount, ...figures, bytes, warnings: [...model.warnings, ...misses] },
    `${output}: ${counted(faces, 'face')}, ${fitted > 0 ? `${fitted.toLocaleString('en-US')} fitted with an error of ${reached}` : 'exact'}`,
  );
}
