import { Command } from 'commander';
import { inspect } from '../operations/inspect.js';
import { loadFile, withCommonOptions, type CommonOptions } from './options.js';
import { report } from './terminal.js';

export const inspectCommand = withCommonOptions(
  new Command('inspect')
    .description("measure a model's patches, joins, area and volume")
    .argument('<file>', 'an .obj, .bpt or .json file'),
).action(async (file: string, options: CommonOptions) => {
  const facts = inspect(await loadFile(file, options, { quiet: !options.json }));
  const where = (name: keyof typeof facts.places, place = facts.places[name]): string =>
    place ? `, on patch ${place.patch} at (${place.position.map((x) => Number(x.toPrecision(9))).join(', ')})` : '';
  const rows = [
    [
      'patches',
      Object.entries(facts.kinds)
        .map(([kind, count]) => `${count} ${kind}`)
        .join(', '),
    ],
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
