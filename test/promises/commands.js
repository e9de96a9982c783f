// The command line and the viewer as lines: what they take, and the keys that they print.
import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { BUILT_IN } from '../../demos/models.ts';
import { CHOICES } from '../../demos/settings.ts';
import { program } from '../../src/cli/program.ts';
import { ROOT } from '../support/chrome.js';
import { CLI } from '../support/cli.js';
import { serve } from '../support/server.js';

const SAVED = `${ROOT}test/promises/saved/1`;

function optionLines(owner, { short, long, required, mandatory, argChoices = [] }) {
  const line = `${owner} ${long}${required ? ' VALUE' : ''}${mandatory ? ', required' : ''}`;
  return [
    line,
    ...(short ? [`${owner} ${short} is ${long}`] : []),
    ...argChoices.map((name) => `${owner} ${long} ${name}`),
  ];
}

/** A flag that every command takes is listed once, under `*`. */
export function flagLines() {
  const own = program.commands.map(({ options }) => options.flatMap((option) => optionLines('', option)));
  return [
    ...program.options.flatMap((option) => optionLines('patchloom', option)),
    ...program.commands.flatMap((command, i) => [
      ...command.registeredArguments.map(
        ({ required }, k) => `patchloom ${command.name()} argument ${k + 1}${required ? '' : '?'}`,
      ),
      ...own[i].map((line) => `patchloom ${own.every((lines) => lines.includes(line)) ? '*' : command.name()}${line}`),
    ]),
  ];
}

function keyLines(path, value) {
  if (Array.isArray(value)) return [`${path}: list`, ...value.flatMap((entry) => keyLines(`${path}[]`, entry))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  // The keys of `kinds` are data, and a place is null where rounding leaves no fault.
  const isAlike = /\.(kinds|places)$/.test(path);
  return Object.entries(value).flatMap(([key, entry]) => [
    ...(path.endsWith('.places') ? [`${path}.${key}`] : []),
    ...keyLines(`${path}.${isAlike ? '*' : key}`, entry),
  ]);
}

/** A key that only some inputs give needs such an input here. */
const RUNS = [
  'mesh bezier.json -o a.glb --backend cpu --rate 1',
  'mesh flat.json -o a.glb --backend gpu --tolerance 1',
  'render bezier.json -o a.png --width 8 --height 8 --rate 1',
  'inspect assembly.json',
  'inspect missing.json',
  'convert bezier.json -o a.step',
  'intersect assembly.json --plane z=1 -o a.obj --max-turn 5',
  'offset bezier.json --distance 0.01 --tolerance 0.1 -o a.json',
  'heal loose.json -o a.json',
  'plate flat.json --support simple --young 1 --poisson 0.3 --thickness 1 --pressure 1 --at 0.5,0.5 -o a.json',
];

export async function resultLines(patchloom) {
  const lines = [];
  for (const [command, file, ...flags] of RUNS.map((run) => run.split(' '))) {
    const { status, stdout, stderr } = await patchloom(command, `${SAVED}/${file}`, ...flags, '--json');
    expect(status, stderr).toBe(file === 'missing.json' ? 1 : 0);
    lines.push(...keyLines(`patchloom ${status ? '*' : command} prints `, JSON.parse(stdout)));
  }
  return lines;
}

export async function viewerLines() {
  const { url, printed, ask } = await serve([CLI, 'view', `${SAVED}/bezier.json`, '--json']);
  const pages = readdirSync(`${ROOT}dist/viewer`).filter((name) => name.endsWith('.html'));
  const routes = ['', 'model', ...pages].map(async (path) => `viewer /${path}: ${(await ask(`/${path}`)).status}`);
  return [
    ...keyLines('patchloom view prints ', JSON.parse(printed)),
    ...(await Promise.all(routes)),
    ...[...url.searchParams.keys()].map((key) => `viewer /?${key}=`),
    ...Object.entries({ model: Object.keys(BUILT_IN), ...CHOICES }).flatMap(([key, values]) =>
      values.map((value) => `viewer /?${key}=${value}`),
    ),
  ];
}
