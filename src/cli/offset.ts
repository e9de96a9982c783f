import { Command } from 'commander';
import { counted } from '../errors.js';
import { offset, type OffsetOptions } from '../operations/offset/index.js';
import { nurbsSurface } from '../patches/nurbs.js';
import { loadFile, naming, withCommonOptions, type CommonOptions } from './options.js';
import { anyNumber, numberWhere, positive } from './parsers.js';
import { report, say, showProgress } from './terminal.js';
import { MODEL_FILE, modelOutput, writeModel } from './write-model.js';

export const offsetCommand = withCommonOptions(
  new Command('offset')
    .description('make the surface at a constant distance, as bicubic B-splines')
    .argument('<file>', 'a smooth model')
    .requiredOption('--distance <distance>', 'how far along the normals; negative for against them', anyNumber)
    .option('--tolerance <distance>', 'how far from the true offset (default: 1e-4 of the size)', positive)
    .option(
      '--max-crease <degrees>',
      'mitre creases up to this angle, and refuse sharper ones (default: 15)',
      numberWhere((angle) => angle >= 0 && angle <= 150, 'from 0 to 150'),
    )
    .requiredOption('-o, --output <file>', MODEL_FILE),
).action(async (file: string, flags: CommonOptions & OffsetOptions & { output: string }, command: Command) => {
  const output = await modelOutput(command, file, flags.output);
  const source = await loadFile(file, flags);
  const { model, error, tolerance, limits, warnings } = await naming(
    file,
    offset(source, { ...flags, onProgress: showProgress }),
  );
  for (const warning of warnings) say(`warning: ${file}: ${warning}`);
  const written = await writeModel(model, output, flags);
  const nets = Array.from({ length: model.patchCount }, (_, patch) =>
    nurbsSurface(model.patch(patch)).knots.map((knots) => knots.length - 4),
  );
  const largest = nets.reduce((most, net) => (net[0] * net[1] > most[0] * most[1] ? net : most));
  report(
    flags.json,
    {
      output: output.path,
      format: output.format,
      bytes: written.bytes,
      patches: model.patchCount,
      distance: flags.distance,
      tolerance,
      worstError: error,
      limits,
      nets,
      warnings: [...source.warnings, ...warnings, ...written.warnings],
    },
    `${output.path}: ${counted(model.patchCount, 'B-spline')}, the largest of ${largest.join(' x ')} points`,
    `error: ${error.toPrecision(3)}, within ${tolerance.toPrecision(3)}`,
  );
});
