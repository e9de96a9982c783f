import { Command } from 'commander';
import { counted } from '../errors.js';
import { INPUT_FILE, loadFile, withCommonOptions, type CommonOptions } from './options.js';
import { report } from './terminal.js';
import { MODEL_FILE, modelOutput, writeModel } from './write-model.js';

type ConvertOptions = CommonOptions & { output: string };

export const convertCommand = withCommonOptions(
  new Command('convert')
    .description(
      "write a model's patches and how they join; for CAD, those that are not NURBS are fitted within --accuracy",
    )
    .argument('<file>', INPUT_FILE)
    .requiredOption('-o, --output <file>', MODEL_FILE),
).action(async (file: string, options: ConvertOptions, command: Command) => {
  const { output, json } = options;
  const target = await modelOutput(command, file, output);
  const model = await loadFile(file, options);
  const { bytes, cad, ...written } = await writeModel(model, target, options);
  const [patches, warnings] = [model.patchCount, [...model.warnings, ...written.warnings]];
  const result = { output, format: target.format, bytes, patches, warnings };
  if (!cad) return report(json, result, `${output}: ${counted(patches, 'patch', 'patches')}`);
  const { faces, fitted, accuracy, error } = cad;
  const fit =
    fitted > 0 ? `${fitted.toLocaleString('en-US')} fitted with an error of ${error.toPrecision(3)}` : 'exact';
  report(
    json,
    { ...result, faces, fitted, accuracy, worstError: error },
    `${output}: ${counted(faces, 'face')}, ${fit}`,
  );
});
