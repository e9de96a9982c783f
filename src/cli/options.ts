import { extname } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { PatchloomError } from '../errors.js';
import { NORMAL_RULES, SURFACES, type LoadOptions } from '../formats/load-options.js';
import { loadModel } from '../formats/load.js';
import { BORDER_RULES, CREASING_RULES, UV_RULES } from '../model/cage.js';
import type { Model } from '../model/model.js';
import type { EdgeLabel } from '../surfacing/rounded-network.js';
import { isSameFile, readInput } from './files.js';
import { GENERALIZED_FLAGS } from './flags/generalized.js';
import { LOCAL_FLAGS } from './flags/local.js';
import { MINIMUM_NORM_FLAGS } from './flags/minimum-norm.js';
import { SKETCH_FLAGS } from './flags/sketch.js';
import { SKIN_FLAGS } from './flags/skin.js';
import { TENSION_FLAGS } from './flags/tension.js';
import { TERRAIN_FLAGS } from './flags/terrain.js';
import { anyNumber, indices, numberWhere, positive, repeatable, whole } from './parsers.js';
import { printableLines, say, showProgress } from './terminal.js';

export interface CommonOptions extends LoadOptions {
  json?: boolean;
  addFace?: number[][];
  removeFace?: number[][];
  corners?: number[];
  centre?: number;
  roundEdge?: [number, number, EdgeLabel][];
}

const label = (text: string): EdgeLabel =>
  text === 'free' || text === 'keep' ? text : numberWhere((radius) => radius > 0, 'free, keep or a radius')(text);

function labelledEdge(text: string): [number, number, EdgeLabel] {
  const [ends, name = ''] = text.split('=');
  if (indices(ends).length !== 2) throw new InvalidArgumentError('It must be like 3,7=0.25.');
  return [indices(ends)[0], indices(ends)[1], label(name)];
}

/** The options of `loadModel` that some flags stand for. */
export function loadOptionsOf({
  addFace = [],
  removeFace = [],
  corners,
  centre,
  roundEdge,
  ...options
}: CommonOptions): LoadOptions {
  const faces = [
    { corners, centre },
    ...addFace.map((curves) => ({ curves })),
    ...removeFace.map((curves) => ({ curves, remove: true })),
  ];
  return {
    ...options,
    faces: faces.filter((face) => Object.values(face).some((value) => value !== undefined)),
    round: roundEdge ? { others: options.round as EdgeLabel, edges: roundEdge } : options.round,
  };
}

const METHOD_FLAGS = [
  ...MINIMUM_NORM_FLAGS,
  ...LOCAL_FLAGS,
  ...TENSION_FLAGS,
  ...SKETCH_FLAGS,
  ...SKIN_FLAGS,
  ...TERRAIN_FLAGS,
  ...GENERALIZED_FLAGS,
];

/** For the help of an input. */
export const INPUT_FILE = 'an OBJ, STEP, IGES, BPT, CSV or Patchloom JSON file';

/** Adds the flags that every command takes. */
export function withCommonOptions(command: Command): Command {
  command
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .option('--json', 'print the result as one JSON object')
    .helpOption('-h, --help', 'show this help')
    .optionsGroup('Surface options:')
    .addOption(new Option('--surface <name>', 'how polygons or curves become a surface').choices(SURFACES))
    .option('--weld', 'also join faces whose vertices coincide')
    .option(
      '--crease-angle <degrees>',
      'keep edges sharp where faces meet at more than this',
      numberWhere((value) => value >= 0 && value <= 180, 'from 0 to 180'),
    )
    .option('--crease-normals', "keep edges sharp where the file's normals differ")
    .option('--no-crease-tags', 'ignore "t crease" and "t corner" lines')
    .addOption(new Option('--borders <rule>', 'what subdivision does at a border').choices(BORDER_RULES))
    .addOption(new Option('--creasing <rule>', 'how sharpness fades along a crease').choices(CREASING_RULES))
    .addOption(
      new Option('--uv-rule <rule>', 'which texture coordinates subdivision leaves in place').choices(UV_RULES),
    )
    .option('--smooth-triangles', 'subdivide triangles by the rule that keeps them from puckering')
    .addOption(new Option('--normals <rule>', 'how vertex normals are weighted').choices(NORMAL_RULES))
    .option('--repair <patches>', 'the most patches that the fold repair works on (default: 5000)', whole(0, 1e9))
    .option('--no-repair', 'leave folds as they are')
    .option(
      '--sew-tolerance <distance>',
      "sew loose patches and faces within this distance (default: 1e-6 of the size, or a CAD file's own)",
      positive,
    )
    .option(
      '--join-tolerance <distance>',
      'join curve ends within this distance (default: 1e-5 of the size; 1e-3 in a sketch)',
      positive,
    )
    .option('--add-face <curves>', 'fill the loop of these curves, such as 1,4,5; may be repeated', repeatable(indices))
    .option('--remove-face <curves>', 'leave the loop of these curves open; may be repeated', repeatable(indices))
    .option('--no-find-faces', 'fill only the faces that are listed')
    .option('--corners <curves>', "four curves whose first points are a lone face's corners", indices)
    .option('--centre <distance>', 'move the centre of each face along its normal', anyNumber)
    .option('--no-smooth-polylines', 'keep polylines as they are')
    .option('--round <label>', 'round the edges of a polyhedron: free, keep or a radius', label)
    .option(
      '--round-edge <a,b=label>',
      'the label of the edge between two vertices; may be repeated',
      repeatable(labelledEdge),
    )
    .option('--max-kink <degrees>', 'the greatest angle between smooth neighbours of a cover', positive)
    .option('--strict', 'refuse a file in which a CAD face or a cover cannot be built')
    .option('--accuracy <distance>', 'how near a surface that approximates its source must come', positive);
  for (const flag of METHOD_FLAGS) command.addOption(flag);
  return command.addHelpText(
    'after',
    '\nFlags and messages count vertices, curves and patches from 1, and --json from 0.',
  );
}

export async function loadFile(path: string, options: CommonOptions, { quiet = false } = {}): Promise<Model> {
  const model = await loadModel(await readInput(path), {
    ...loadOptionsOf(options),
    name: path,
    onProgress: showProgress,
  });
  if (!quiet) for (const warning of model.warnings) say(`warning: ${path}: ${warning}`);
  return model;
}

/** Puts the file's name in front of a refusal of the work on it. */
export const naming = <T>(file: string, work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) => {
    throw error instanceof PatchloomError ? new PatchloomError(error.code, `${file}: ${error.message}`) : error;
  });

/** The output's format, by its extension. A wrong one, or an output that would replace the input, is bad usage. */
export async function outputFormat<T extends string>(
  command: Command,
  input: string,
  output: string,
  formats: readonly T[],
): Promise<T> {
  const format = extname(output).slice(1).toLowerCase() as T;
  if (!formats.includes(format))
    command.error(`error: the output must end in ${formats.map((name) => `.${name}`).join(', ')}`);
  if (await isSameFile(input, output)) command.error('error: the output would replace the input; give it another name');
  return format;
}
