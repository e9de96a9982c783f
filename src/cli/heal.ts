import { Command, InvalidArgumentError } from 'commander';
import { counted, rounded } from '../errors.js';
import { heal, type HealedSeam, type HealOptions } from '../operations/heal/index.js';
import { loadFile, naming, withCommonOptions, type CommonOptions } from './options.js';
import { indices, numberWhere, positive, repeatable } from './parsers.js';
import { report, say, showProgress } from './terminal.js';
import { MODEL_FILE, modelOutput, writeModel } from './write-model.js';

type Flags = CommonOptions & Pick<HealOptions, 'maxGap' | 'strip'> & { crease?: [number, number][]; output: string };

function patchPair(text: string): number[] {
  if (text.split(',').length !== 2) throw new InvalidArgumentError('It must be two patches, like 3,7.');
  return indices(text);
}

export const healCommand = withCommonOptions(
  new Command('heal')
    .description('close the gaps and kinks between Bézier and NURBS patches')
    .argument('<file>', 'a model of patches')
    .requiredOption('-o, --output <file>', MODEL_FILE)
    .option(
      '--max-gap <distance>',
      'the widest gap to close (default: 3% of the size, less between small patches)',
      positive,
    )
    .option(
      '--strip <share>',
      'how much of a patch may change, from a seam inwards (default: 0.25 to 0.5, by the gaps)',
      numberWhere((share) => share >= 0.02 && share <= 0.5, 'from 0.02 to 0.5'),
    )
    .option(
      '--crease <a,b>',
      'keep the kink between two patches, as all above --crease-angle (default: 15) are kept; may be repeated',
      repeatable(patchPair),
    ),
).action(async (file: string, flags: Flags, command: Command) => {
  const output = await modelOutput(command, file, flags.output);
  const input = await loadFile(file, flags);
  const stray = flags.crease?.flat().find((patch) => patch >= input.patchCount);
  if (stray !== undefined)
    command.error(
      `error: --crease names patch ${stray + 1}, and the model has ${counted(input.patchCount, 'patch', 'patches')}`,
    );
  const { model, ...figures } = await naming(
    file,
    heal(input, {
      maxGap: flags.maxGap,
      strip: flags.strip,
      creaseAngle: flags.creaseAngle,
      creases: flags.crease,
      onProgress: showProgress,
    }),
  );
  for (const warning of figures.warnings) say(`warning: ${file}: ${warning}`);
  const written = await writeModel(model, output, flags);
  const { seams, movement, strip, maxGap } = figures;
  const count = (state: HealedSeam['state']): number => seams.filter((seam) => seam.state === state).length;
  const smooth = seams.filter(({ crease }) => !crease);
  const [before, after] = (['before', 'after'] as const).map((when) => ({
    gap: seams.reduce((most, seam) => Math.max(most, seam[when].gap), 0),
    kink: smooth.reduce((most, seam) => Math.max(most, seam[when].kink), 0),
  }));
  const warnings = [...input.warnings, ...figures.warnings, ...written.warnings];
  report(
    flags.json,
    {
      output: output.path,
      format: output.format,
      bytes: written.bytes,
      patches: model.patchCount,
      before,
      after,
      ...figures,
      warnings,
    },
    `${file}: ${counted(seams.length, 'seam')} within ${rounded(maxGap)}: ${count('healed')} healed, ${count('sound')} sound, ` +
      `${count('failed')} failed; ${counted(seams.length - smooth.length, 'crease')} kept`,
    `widest gap: ${rounded(before.gap)}, now ${rounded(after.gap)}`,
    `worst kink: ${rounded(before.kink)}°, now ${rounded(after.kink)}°`,
    model === input
      ? `${output.path}: nothing changed`
      : `${output.path}: moved by at most ${rounded(movement)}, within ${rounded(100 * strip)}% of a patch from each seam`,
  );
});
