import { Command, InvalidArgumentError } from 'commander';
import { counted } from '../errors.js';
import { polylinesObj } from '../formats/obj/polylines.js';
import { AXES } from '../math/vec3.js';
import { intersect, type Contact, type Plane } from '../operations/intersect/index.js';
import { writeOutput } from './files.js';
import { loadFile, outputFormat, withCommonOptions, type CommonOptions } from './options.js';
import { anyNumber, numberWhere, positive } from './parsers.js';
import { report, say, showProgress } from './terminal.js';

type Flags = CommonOptions & { plane?: Plane; output?: string; tolerance?: number; maxTurn?: number };

const MOST_LISTED = 20;
const CONTACTS: Record<Contact['kind'], string> = {
  touch: 'the surfaces touch at',
  crossing: 'branches cross at',
  tangent: 'the surfaces are tangent along a curve through',
  overlap: 'the surfaces overlap around',
};

function planeOf(text: string): Plane {
  const [, axis, level] = /^([xyz])=(.*)$/i.exec(text) ?? [];
  if (axis) return { normal: AXES.map((name) => Number(name === axis.toLowerCase())), offset: anyNumber(level) };
  const words = text.split(',');
  if (words.length !== 4) throw new InvalidArgumentError('It must be like z=0.5, or A,B,C,D for Ax + By + Cz = D.');
  const [a, b, c, offset] = words.map(anyNumber);
  if (!a && !b && !c) throw new InvalidArgumentError('A, B and C must not all be 0.');
  return { normal: [a, b, c], offset };
}

const firstOf = (lines: string[]): string[] =>
  lines.length > MOST_LISTED ? [...lines.slice(0, MOST_LISTED), `and ${lines.length - MOST_LISTED} more`] : lines;

export const intersectCommand = withCommonOptions(
  new Command('intersect')
    .description('find the curves in which two models, or a model and a plane, meet')
    .argument('<a>', 'a model')
    .argument('[b]', 'another model, unless --plane is given')
    .option('--plane <plane>', 'cut with a plane: x=D, y=D, z=D, or A,B,C,D for Ax + By + Cz = D', planeOf)
    .option('-o, --output <file>', 'write the curves as polylines to an .obj file')
    .option(
      '--tolerance <distance>',
      'surfaces that come this near, and cross no deeper, touch (default: 1e-11 of the size)',
      positive,
    )
    .option(
      '--max-turn <degrees>',
      'the most that a polyline turns at a point (default: 2)',
      numberWhere((turn) => turn >= 0.01 && turn <= 5, 'from 0.01 to 5'),
    ),
).action(async (a: string, b: string | undefined, flags: Flags, command: Command) => {
  const { plane, output, tolerance, maxTurn } = flags;
  if ((b === undefined) === (plane === undefined)) command.error('error: give either a second model or --plane');
  const files = b === undefined ? [a] : [a, b];
  if (output !== undefined) for (const file of files) await outputFormat(command, file, output, ['obj']);
  const first = await loadFile(a, flags);
  const second = plane ?? (await loadFile(b!, flags));
  const found = await intersect(first, second, { tolerance, maxTurn, onProgress: showProgress });
  const { branches, contacts } = found;
  for (const warning of found.warnings) say(`warning: ${warning}`);
  const bytes = output === undefined ? undefined : await writeOutput(output, polylinesObj(branches));

  const length = branches.reduce((sum, branch) => sum + branch.length, 0);
  const loops = branches.filter(({ closed }) => closed).length;
  const warnings = [...first.warnings, ...('warnings' in second ? second.warnings : []), ...found.warnings];
  report(
    flags.json,
    { branches, contacts, length, output, format: output && 'obj', bytes, warnings },
    `${counted(branches.length, 'branch', 'branches')}${branches.length > 0 ? `, ${loops} closed, of length ${length}` : ''}`,
    ...firstOf(
      branches.map(
        ({ closed, length, points }, i) =>
          `branch ${i + 1}: ${closed ? 'closed' : 'open'}, length ${length}, ${counted(points.length, 'point')}`,
      ),
    ),
    ...firstOf(contacts.map(({ kind, points }) => `${CONTACTS[kind]} ${points[0].join(', ')}`)),
    ...(output === undefined ? [] : [`${output}: ${counted(branches.length, 'polyline')}`]),
  );
});
