// The keys that `--json` prints are promised too. Running every command takes too long for `npm test`.
import { expect, test } from 'vitest';
import { expectPromised, isPrinted } from '../test/promises/list.js';
import { ROOT } from '../test/support/chrome.js';
import { CLI, useWorkspace } from '../test/support/cli.js';
import { serve } from '../test/support/server.js';

const SAVED = `${ROOT}test/promises/saved/1`;
const { patchloom } = useWorkspace();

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

test('every command prints the keys that api.txt promises, and no others', async () => {
  const lines = keyLines('patchloom view prints ', JSON.parse((await serve([CLI, 'view', '--json'])).printed));
  for (const [command, file, ...flags] of RUNS.map((run) => run.split(' '))) {
    const { status, stdout, stderr } = await patchloom(command, `${SAVED}/${file}`, ...flags, '--json');
    expect(status, stderr).toBe(file === 'missing.json' ? 1 : 0);
    lines.push(...keyLines(`patchloom ${status ? '*' : command} prints `, JSON.parse(stdout)));
  }
  expectPromised(lines, isPrinted);
});
