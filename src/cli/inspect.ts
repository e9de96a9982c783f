import { Command } from 'commander';
import { counted, pointText } from '../errors.js';
import { inspect, type Report } from '../operations/inspect.js';
import { INPUT_FILE, loadFile, withCommonOptions, type CommonOptions } from './options.js';
import { report } from './terminal.js';

const MOST_LISTED = 20;

function assemblyRows({ parts, placements, list }: NonNullable<Report['assembly']>): string[][] {
  const rows = list.slice(0, MOST_LISTED).map(({ name, patches, placements: own }) => {
    return [
      '',
      `${name || 'unnamed'}: ${counted(patches[1] - patches[0], 'patch', 'patches')} in ${counted(own.length, 'place')}`,
    ];
  });
  if (parts > MOST_LISTED) rows.push(['', `and ${parts - MOST_LISTED} more, which --json lists`]);
  return [['assembly', `${counted(parts, 'part')} in ${counted(placements, 'place')}`], ...rows];
}

export const inspectCommand = withCommonOptions(
  new Command('inspect')
    .description("measure a model's patches, joins, area and volume")
    .argument('<file>', INPUT_FILE),
).action(async (file: string, options: CommonOptions) => {
  const facts = inspect(await loadFile(file, options, { quiet: !options.json }));
  const where = (name: keyof typeof facts.places, place = facts.places[name]): string =>
    place ? `, on patch ${place.patch + 1} at ${pointText(place.position, 9)}` : '';
  const rows = [
    [
      'patches',
      Object.entries(facts.kinds)
        .map(([kind, count]) => `${count} ${kind}`)
        .join(', '),
    ],
    ...(facts.assembly ? assemblyRows(facts.assembly) : []),
    ['size', facts.size],
    ['open edges', facts.openEdges],
    ['non-manifold', facts.nonManifoldEdges],
    ['creases', facts.creases],
    ['worst gap', `${facts.worstGap}${where('gap')}`],
    ['worst kink', `${facts.worstKink} degrees${where('kink')}`],
    [
      'worst fold',
      `${facts.worstFold > 90 ? 'folded' : 'none'}: ${facts.worstFold.toFixed(1)} degrees${where('fold')}`,
    ],
    ['area', facts.area],
    ['volume', facts.volume ?? 'none: the surface is open'],
    ...facts.warnings.map((warning) => ['warning', warning]),
  ];
  report(options.json, facts, ...rows.map(([name, value]) => `${String(name).padEnd(14)}${value}`));
});
