// Installs the package as a user would. It needs the npm registry, so it is not part of `npm test`.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { expect, test } from 'vitest';
import { launchChrome, ROOT, watchedPage } from '../test/support/chrome.js';
import { run, useWorkspace } from '../test/support/cli.js';

const { path } = useWorkspace();

const APP = `
import { loadModel, Tessellator } from 'patchloom';
const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
const tessellator = await Tessellator.create(device, await loadModel('v 0 0 0\\nv 1 0 0\\nv 1 1 1\\nv 0 1 0\\nf 1 2 3 4\\n'));
const encoder = device.createCommandEncoder();
tessellator.encode(encoder, { rate: 4 });
device.queue.submit([encoder.finish()]);
document.title = (await tessellator.stats()).triangles + ' triangles';
`;

async function succeed(cwd, program, ...args) {
  const result = await run(program, args, { cwd, env: { ...process.env, NODE_ENV: '' } });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

/** Packing builds, so it is done in a clone, away from the dist/ that other tests are running. */
async function tarball() {
  await succeed(path('.'), 'git', 'clone', '--quiet', ROOT, 'clone');
  await succeed(path('clone'), 'npm', 'ci', '--no-audit');
  return join(path('clone'), (await succeed(path('clone'), 'npm', 'pack', '--silent')).trim().split('\n').at(-1));
}

test.each([
  ['a tarball', tarball],
  ['git', async () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`],
])('installed from %s, the command line meshes and a Vite app runs', async (name, source) => {
  const root = path(name);
  mkdirSync(root);
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }');
  await succeed(root, 'npm', 'install', '--no-audit', await source());
  copyFileSync(join(ROOT, 'demos/models/lantern.obj'), join(root, 'lantern.obj'));
  expect(
    await succeed(root, 'node_modules/.bin/patchloom', 'mesh', 'lantern.obj', '-o', 'lantern.glb', '--rate', '2'),
  ).toContain('1,440 triangles');

  writeFileSync(join(root, 'app.ts'), APP);
  writeFileSync(
    join(root, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="./app.ts"></script>',
  );
  await succeed(
    root,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    'app.ts',
  );
  await build({ root, configFile: false, logLevel: 'error' });
  const [server, browser] = [
    await preview({ root, configFile: false, preview: { host: '127.0.0.1', port: 0 } }),
    await launchChrome(),
  ];
  try {
    const { page, problems } = await watchedPage(browser);
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForFunction(() => document.title, { timeout: 120_000 });
    expect([await page.title(), problems]).toEqual(['32 triangles', []]);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
});
