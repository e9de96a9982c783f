import { Command, Option } from 'commander';
import { counted } from '../errors.js';
import { Tessellator } from '../gpu/tessellator.js';
import { AXES, DEGREE, type Axis } from '../math/vec3.js';
import { Camera } from '../render/camera.js';
import { cageLines, edgeLines } from '../render/lines.js';
import { renderPicture } from '../render/picture.js';
import { optionsFor, SHADINGS, type Shading } from '../render/shading.js';
import { MOST_SEGMENTS } from '../tessellation/bands.js';
import { openGpu, restartOnSoftwareIfNeeded } from './dawn.js';
import { writeOutput } from './files.js';
import { INPUT_FILE, loadFile, outputFormat, withCommonOptions, type CommonOptions } from './options.js';
import { anyNumber, positive, whole } from './parsers.js';
import { encodePng } from './png.js';
import { report, say } from './terminal.js';

interface RenderOptions extends CommonOptions {
  output: string;
  shading: Shading;
  width: number;
  height: number;
  up?: Axis;
  yaw: number;
  pitch: number;
  cage?: boolean;
  edges?: boolean;
  rate?: number;
  tolerance?: number;
  pixels: number;
}

export const renderCommand = withCommonOptions(
  new Command('render')
    .description('draw a model on the GPU and write a picture')
    .argument('<file>', INPUT_FILE)
    .requiredOption('-o, --output <file>', 'a .png file')
    .addOption(new Option('--shading <name>', 'what to show').choices(SHADINGS).default('lit'))
    .option('--cage', 'draw the cage, control net or curve network too')
    .option('--edges', 'draw the edges of the patches, coloured by continuity')
    .option('--width <pixels>', "the picture's width", whole(1, 4096), 1200)
    .option('--height <pixels>', "the picture's height", whole(1, 4096), 900)
    .addOption(new Option('--up <axis>', "the upright axis (default: a terrain's heights, or y)").choices(AXES))
    .option('--yaw <degrees>', "the camera's turn about that axis", anyNumber, 35)
    .option('--pitch <degrees>', "the camera's height above the horizon", anyNumber, 22)
    .addOption(
      new Option('--pixels <p>', 'the greatest error on screen')
        .argParser(positive)
        .default(0.25)
        .conflicts(['rate', 'tolerance']),
    )
    .addOption(
      new Option('--rate <n>', 'a uniform rate instead').argParser(whole(1, MOST_SEGMENTS)).conflicts('tolerance'),
    )
    .option('--tolerance <distance>', 'a tolerance in model units instead', positive),
).action(async (file: string, options: RenderOptions, command: Command) => {
  const { output, shading, width, height, rate, tolerance, pixels } = options;
  const format = await outputFormat(command, file, output, ['png']);
  await restartOnSoftwareIfNeeded();
  const model = await loadFile(file, options);
  const gpu = await openGpu();

  const camera = Object.assign(new Camera(), {
    up: options.up,
    yaw: options.yaw * DEGREE,
    pitch: options.pitch * DEGREE,
  });
  camera.frame(model, width / height);
  const detail = rate
    ? { rate }
    : tolerance
      ? { tolerance }
      : { pixels, viewProjection: camera.viewProjection(width / height), viewport: [width, height] };
  const tessellator = await Tessellator.create(gpu.device, model, { ...optionsFor(shading), maxTriangles: 4_000_000 });
  const picture = await renderPicture(
    gpu.device,
    {
      tessellator,
      camera,
      shading,
      overlays: [...(options.cage ? [cageLines(model)] : []), ...(options.edges ? edgeLines(model) : [])],
    },
    detail,
    [width, height],
  );
  gpu.check();
  const bytes = await writeOutput(output, [encodePng(picture)]);

  const { triangles, coarsened } = picture;
  if (coarsened)
    say(`warning: the picture is coarser than asked, to stay within ${counted(tessellator.maxTriangles, 'triangle')}`);
  const result = {
    output,
    format,
    bytes,
    width,
    height,
    shading,
    patches: model.patchCount,
    triangles,
    coarsened,
    adapter: gpu.name,
    warnings: model.warnings,
  };
  report(options.json, result, `${output}: ${width} x ${height}, ${counted(triangles, 'triangle')}, on ${gpu.name}`);
});
