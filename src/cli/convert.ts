import { Command } from 'commander';
import { counted } from '../errors.js';
import { saveModel } from '../formats/load.js';
import { writeOutput } from './files.js';
import { loadFile, outputFormat, withCommonOptions, type CommonOptions } from './options.js';
import { report } from './terminal.js';

export const convertCommand = withCommonOptions(
  new Command('convert')
    .description("write a model's patches and how they join")
    .argument('<file>', 'an .obj, .bpt or .json file')
    .requiredOption('-o, --output <file>', 'a .json file'),
).action(async (file: string, options: CommonOptions & { output: string }, command: Command) => {
  const { output } = options;
  await outputFormat(command, file, output, ['json']);
  const model = await loadFile(file, options);
  const bytes = await writeOutput(output, [Buffer.from(await saveModel(model))]);
  report(
    options.json,
    { output, patches: model.patchCount, bytes, warnings: model.warnings },
    `${output}: ${counted(model.patchCount, 'patch', 'patches')}`,
  );
});
