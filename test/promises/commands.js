// The command line and the viewer as lines.
import { readdirSync } from 'node:fs';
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

export async function viewerLines() {
  const { url, ask } = await serve([CLI, 'view', `${SAVED}/bezier.json`]);
  const pages = readdirSync(`${ROOT}dist/viewer`).filter((name) => name.endsWith('.html'));
  const routes = ['', 'model', ...pages].map(async (path) => `viewer /${path}: ${(await ask(`/${path}`)).status}`);
  return [
    ...(await Promise.all(routes)),
    ...[...url.searchParams.keys()].map((key) => `viewer /?${key}=`),
    ...Object.entries({ model: Object.keys(BUILT_IN), ...CHOICES }).flatMap(([key, values]) =>
      values.map((value) => `viewer /?${key}=${value}`),
    ),
  ];
}
