import { Command, InvalidArgumentError, Option } from 'commander';
import { counted, PatchloomError, within } from '../errors.js';
import { decodeText } from '../formats/decode.js';
import type { BentPlate } from '../operations/plate/index.js';
import { SUPPORTS, type PlateOptions, type Support } from '../operations/plate/options.js';
import { runSteps } from '../run-steps.js';
import { readInput } from './files.js';
import { loadFile, withCommonOptions, type CommonOptions } from './options.js';
import { anyNumber, numberWhere, positive, repeatable, whole } from './parsers.js';
import { report, say, showProgress } from './terminal.js';
import { MODEL_FILE, modelOutput, writeModel } from './write-model.js';

type Flags = CommonOptions &
  PlateOptions & { force?: PlateOptions['forces']; edge?: PlateOptions['edges']; at?: number[][]; output?: string };

const numbersLike =
  (form: string) =>
  (text: string): number[] => {
    if (text.split(',').length !== form.split(',').length) throw new InvalidArgumentError(`It must be ${form}.`);
    return text.split(',').map(anyNumber);
  };

function supportedEdge(text: string): NonNullable<PlateOptions['edges']>[number] {
  const [place, support, ...more] = text.split('=') as [string, Support];
  const words = place.split(',');
  if (more.length > 0 || !SUPPORTS.includes(support) || (words.length !== 2 && words.length !== 4))
    throw new InvalidArgumentError('It must be like 3,7=clamped or 0,0,2.5,0=simple, or end in =free.');
  const [a, b, c, d] = words.map(words.length === 2 ? whole(1, 1e9) : anyNumber);
  return words.length === 2 ? { from: a, to: b, support } : { from: [a, b], to: [c, d], support };
}

export const plateCommand = withCommonOptions(
  new Command('plate')
    .description('bend a thin, flat plate under pressure and point forces')
    .argument('<file>', 'an .obj file of convex quads in one plane, or a flat model of patches')
    .addOption(new Option('--support <kind>', 'what holds the border (default: free)').choices(SUPPORTS))
    .option(
      '--edge <a,b=kind>',
      'the support of the line or border between two vertices, or X,Y,X,Y=KIND; may be repeated',
      repeatable(supportedEdge),
    )
    .requiredOption('--young <modulus>', "Young's modulus", positive)
    .requiredOption(
      '--poisson <ratio>',
      "Poisson's ratio",
      numberWhere((ratio) => ratio > -1 && ratio <= 0.5, 'above -1 and at most 0.5'),
    )
    .requiredOption('--thickness <distance>', "the plate's thickness", positive)
    .option('--pressure <p>', 'force on each unit of area, towards +z or the axis that the plate faces', anyNumber)
    .option('--force <x,y,f>', 'a point force; X,Z,F if y is up; may be repeated', repeatable(numbersLike('X,Y,F')))
    .option('--at <x,y>', 'report the deflection and moments there; may be repeated', repeatable(numbersLike('X,Y')))
    .option('--divisions <n>', 'cut each quad into n x n elements (default: 1)', whole(1, 512))
    .option(
      '--corner-angle <degrees>',
      'a line of edges that keeps turning by at most this stands for a curve (default: 35)',
      numberWhere((angle) => angle >= 0 && angle <= 89, 'from 0 to 89'),
    )
    .option('-o, --output <file>', `the deflected plate, coloured by moment: ${MODEL_FILE}`)
    .option('--scale <factor>', 'multiply the deflection in that file (default: to a tenth of the size)', anyNumber),
).action(async (file: string, flags: Flags, command: Command) => {
  if (flags.pressure === undefined && !flags.force) command.error('error: give a load: --pressure P or --force X,Y,F');
  const output = flags.output === undefined ? undefined : await modelOutput(command, file, flags.output);
  const { model, at, ...figures } = await bendFile(file, flags);
  for (const warning of figures.warnings) say(`warning: ${file}: ${warning}`);
  const samples = (flags.at ?? []).map(([x, y]) => ({ at: [x, y], ...within(file, () => at(x, y)) }));
  const written = output && (await writeModel(model, output, flags));
  const { greatestDeflection: deflection, greatestMoment: moment } = figures;
  const warnings = [...figures.warnings, ...(written?.warnings ?? [])];
  report(
    flags.json,
    {
      elements: model.patchCount,
      ...figures,
      samples,
      output: output?.path,
      format: output?.format,
      bytes: written?.bytes,
      warnings,
    },
    `${file}: ${counted(model.patchCount, 'element')}, ${counted(figures.unknowns, 'unknown')}`,
    `strain energy: ${figures.strainEnergy}`,
    `greatest deflection: ${deflection.value} at ${deflection.position.join(', ')}`,
    `greatest moment: ${moment.value} at ${moment.position.join(', ')}`,
    ...samples.map((own) => `at ${own.at.join(', ')}: deflection ${own.deflection}, moments ${own.moments.join(', ')}`),
    ...(output ? [`${output.path}: the deflection times ${figures.scale}`] : []),
  );
});

async function bendFile(file: string, flags: Flags): Promise<BentPlate> {
  const [{ bendQuads }, { quadsOfCage, quadsOfModel }, { readObj }] = await Promise.all([
    import('../operations/plate/bend.js'),
    import('../operations/plate/quads.js'),
    import('../formats/obj/read.js'),
  ]);
  // An OBJ's faces are taken as they stand. Loading would make a surface that is not needed, and repair what is refused.
  const content = /\.obj$/i.test(file) ? await readInput(file) : undefined;
  let warnings: string[] = [];
  const obj = content && within(file, () => readObj(decodeText(content), warnings));
  const isMesh = obj && obj.cage.faceLine.length > 0 && obj.freeForm.surfaceCount === 0;
  const model = isMesh ? undefined : await loadFile(file, flags, { quiet: true });
  if (model) warnings = [...model.warnings];
  else if (obj!.network.curves.length > 0)
    warnings.push('ignored the lines and curves: the plate is made of the faces');
  try {
    const quads = model ? quadsOfModel(model, warnings) : quadsOfCage(obj!.cage, warnings);
    const options = { ...flags, forces: flags.force, edges: flags.edge };
    return await runSteps(bendQuads({ ...quads, firstVertex: 1 }, options, warnings), { onProgress: showProgress });
  } catch (error) {
    throw error instanceof PatchloomError ? new PatchloomError(error.code, `${file}: ${error.message}`) : error;
  }
}
