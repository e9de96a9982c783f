import { Command, Option } from 'commander';
import { counted, PatchloomError } from '../errors.js';
import { exportMesh, MESH_FORMATS } from '../export-mesh.js';
import { FINEST_TOLERANCE } from '../gpu/frame.js';
import type { Model } from '../model/model.js';
import { MOST_EXPORT_RATE, type ExportDetail } from '../tessellation/pieces.js';
import { openGpu, restartOnSoftwareIfNeeded, type Gpu } from './dawn.js';
import { writeOutput } from './files.js';
import { INPUT_FILE, loadFile, outputFormat, withCommonOptions, type CommonOptions } from './options.js';
import { positive, whole } from './parsers.js';
import { report, say, showProgress } from './terminal.js';

interface MeshOptions extends CommonOptions {
  output: string;
  rate?: number;
  tolerance?: number;
  backend: 'auto' | 'gpu' | 'cpu';
}

export const meshCommand = withCommonOptions(
  new Command('mesh')
    .description('tessellate a model and write its triangles')
    .argument('<file>', INPUT_FILE)
    .requiredOption('-o, --output <file>', 'a .glb, .obj, .stl or .ply file')
    .addOption(
      new Option('--rate <n>', 'segments for each cage edge, curve or knot span')
        .argParser(whole(1, MOST_EXPORT_RATE))
        .conflicts('tolerance'),
    )
    .option(
      '--tolerance <distance>',
      'the greatest distance from the true surface (default: 1e-3 of the size)',
      positive,
    )
    .addOption(
      new Option('--backend <name>', 'where to tessellate; auto falls back to the CPU')
        .choices(['auto', 'gpu', 'cpu'])
        .default('auto'),
    ),
).action(async (file: string, options: MeshOptions, command: Command) => {
  const { output, backend, rate } = options;
  const format = await outputFormat(command, file, output, MESH_FORMATS);
  if (backend !== 'cpu') await restartOnSoftwareIfNeeded();
  const model = await loadFile(file, options);
  const detail: ExportDetail = rate ? { rate } : { tolerance: options.tolerance ?? 1e-3 * model.size };
  const { accuracy = 0 } = model.structure;
  if ('tolerance' in detail && detail.tolerance < 2 * accuracy)
    say(
      `warning: the patches themselves may be ${accuracy.toPrecision(2)} from the true surface; for this tolerance, give a smaller --accuracy`,
    );
  if (format === 'stl') warnOfRounding(model, detail);

  let triangles = 0;
  const write = (gpu?: Gpu): Promise<number> => {
    const onProgress = (done: number, step: string, total: number): void => {
      triangles = total;
      gpu?.check();
      showProgress(done, step);
    };
    return writeOutput(output, exportMesh(model, detail, { format, device: gpu?.device, onProgress }));
  };
  const needsF64 = backend === 'auto' && 'tolerance' in detail && detail.tolerance < FINEST_TOLERANCE * model.size;
  if (needsF64) say('note: meshing on the CPU, as this tolerance needs f64');
  let gpu = backend === 'cpu' || needsF64 ? undefined : await openGpu().catch((error) => fallBack(error, backend));
  // A model may be too large for the device's buffers.
  const bytes = await write(gpu).catch((error) =>
    gpu && /binds at most/.test(error?.message) ? write((gpu = fallBack(error, backend))) : Promise.reject(error),
  );

  const result = {
    output,
    format,
    ...detail,
    patches: model.patchCount,
    triangles,
    bytes,
    backend: gpu ? 'gpu' : 'cpu',
    adapter: gpu?.name,
    warnings: model.warnings,
  };
  report(
    options.json,
    result,
    `${output}: ${counted(triangles, 'triangle')} from ${counted(model.patchCount, 'patch', 'patches')}, on ${gpu ? `the GPU: ${gpu.name}` : 'the CPU'}`,
  );
});

function fallBack(error: unknown, backend: MeshOptions['backend']): undefined {
  if (backend === 'gpu' || !(error instanceof PatchloomError)) throw error;
  say(`note: meshing on the CPU. ${error.message}`);
}

function warnOfRounding({ bounds, size }: Model, detail: ExportDetail): void {
  const rounding = 2 ** -24 * Math.max(...[...bounds.min, ...bounds.max].map(Math.abs));
  if (rounding <= ('tolerance' in detail ? detail.tolerance / 10 : 1e-5 * size)) return;
  say(
    `warning: STL holds f32 numbers, which move this model's points by up to ${rounding.toPrecision(2)}; .glb, .obj and .ply keep them`,
  );
}
