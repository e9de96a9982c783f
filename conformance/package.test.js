// Installs the package as a user would, and runs the manual's code on it. It needs the npm registry.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChrome, ROOT, watchedPage } from '../test/support/chrome.js';
import { run, useWorkspace } from '../test/support/cli.js';

const { path } = useWorkspace();
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
const blocksOf = (page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/```js\n([^]*?)```/g)].map(([, code]) => code);
const DONE = "\ndocument.title = 'done';";

/** What the README's two fragments take for granted. */
const README_SCENES = [
  `import { PerspectiveCamera, Scene, WebGPURenderer } from 'three/webgpu';
  const [scene, renderer] = [new Scene(), await new WebGPURenderer().init()];
  FRAGMENT
  renderer.render(scene, new PerspectiveCamera());`,
  `const device = await /** @type {GPUAdapter} */ (await navigator.gpu.requestAdapter()).requestDevice();
  const [bytes, encoder, width, height] = [await (await fetch('lantern.obj')).arrayBuffer(), device.createCommandEncoder(), 64, 64];
  const viewProjection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.4, 0, 0, 0, 0.5, 1];
  const view = device.createTexture({ size: [64, 64], format: 'r8unorm', usage: GPUTextureUsage.RENDER_ATTACHMENT }).createView();
  /** @type {GPURenderPassDescriptor} */
  const descriptor = { colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] };
  const module = device.createShaderModule({ code: '@vertex fn v() -> @builtin(position) vec4f { return vec4f(); } @fragment fn f() -> @location(0) f32 { return 1; }' });
  const pipeline = device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment: { module, targets: [{ format: 'r8unorm' }] } });
  FRAGMENT
  if ((await tessellator.stats()).triangles < 1000) throw new Error('too few triangles');`,
];

async function succeed(cwd, program, ...args) {
  const result = await run(program, args, { cwd, env: { ...process.env, NODE_ENV: '' } });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

async function install(name, ...packages) {
  mkdirSync(path(`${name}/public`), { recursive: true });
  writeFileSync(path(`${name}/package.json`), '{ "private": true, "type": "module" }');
  await succeed(path(name), 'npm', 'install', '--no-audit', ...packages);
  for (const folder of [name, `${name}/public`])
    copyFileSync(join(ROOT, 'demos/models/lantern.obj'), path(`${folder}/lantern.obj`));
}

let browser;
afterAll(() => browser?.close());
beforeAll(async () => {
  // Packing builds, so it is done in a clone, away from the dist/ that other tests are running.
  await succeed(path('.'), 'git', 'clone', '--quiet', ROOT, 'clone');
  await succeed(path('clone'), 'npm', 'ci', '--no-audit');
  const tarball = (await succeed(path('clone'), 'npm', 'pack', '--silent')).trim().split('\n').at(-1);
  await install(
    'app',
    path(`clone/${tarball}`),
    ...['three', '@types/three', '@types/node'].map((name) => `${name}@${devDependencies[name]}`),
  );
  browser = await launchChrome();
});

async function compile(code) {
  writeFileSync(path('app/app.js'), code);
  const flags = '--noEmit --strict --checkJs --allowJs --skipLibCheck --module nodenext --types node app.js'.split(' ');
  await succeed(path('app'), join(ROOT, 'node_modules/.bin/tsc'), ...flags);
}

/** Opens a built site, and lets `judge` see the page and the scripts that it has fetched. */
async function visit(root, outDir, address, judge) {
  const server = await preview({ root, configFile: false, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  const [{ page, problems }, scripts] = [await watchedPage(browser), []];
  page.on('request', (request) => /\.js$/.test(request.url()) && scripts.push(new URL(request.url()).pathname));
  try {
    await page.setViewport({ width: 320, height: 240 });
    await page.goto(server.resolvedUrls.local[0] + address);
    await judge(page, scripts).finally(() => expect(problems).toEqual([]));
  } finally {
    await page.close();
    await server.close();
  }
}

async function runInBrowser(code, judge = async () => {}) {
  await compile(code + DONE);
  writeFileSync(
    path('app/index.html'),
    '<link rel="icon" href="data:,"><body style="margin: 0"><script type="module" src="./app.js"></script>',
  );
  await build({ root: path('app'), configFile: false, logLevel: 'error' });
  await visit(path('app'), 'dist', '', async (page, scripts) => {
    await page.waitForFunction(() => document.title, { timeout: 120_000 });
    await judge(page, scripts);
  });
}

/** A flat picture makes a tiny PNG. */
async function expectPicture(page) {
  for (let tries = 0; (await page.screenshot()).length < 8000; tries++) expect(tries).toBeLessThan(300);
}

test('installed from git, the command line meshes', async () => {
  await install('git', `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`);
  expect(
    await succeed(
      path('git'),
      'node_modules/.bin/patchloom',
      'mesh',
      'lantern.obj',
      '-o',
      'lantern.glb',
      '--rate',
      '2',
    ),
  ).toContain('1,440 triangles');
});

test("the README's three.js code runs, and loads in a worker", () =>
  runInBrowser(README_SCENES[0].replace('FRAGMENT', blocksOf('README.md')[0]), async (_, scripts) =>
    expect(scripts.join()).toMatch(/thread/),
  ));

test("the README's WebGPU code runs, starts with at most 40 kB, and fetches only what it uses", () =>
  runInBrowser(README_SCENES[1].replace('FRAGMENT', blocksOf('README.md')[1]), async (_, scripts) => {
    const textOf = (script) => readFileSync(path(`app/dist${script}`), 'utf8');
    const sizeOf = (list) => list.reduce((total, script) => total + gzipSync(textOf(script)).length, 0);
    const first = scripts.filter((script) => textOf('/index.html').includes(script));
    console.log(
      `An app starts with ${sizeOf(first)} bytes of gzipped JavaScript, and has ${sizeOf(scripts)} once it draws an OBJ.`,
    );
    expect([first.length > 0, sizeOf(first) <= 40_000]).toEqual([true, true]);
    const fetched = scripts.map(textOf).join();
    expect(
      ['subdividing', 'repairing folds', 'filling faces', 'not a Patchloom model'].map((words) =>
        fetched.includes(words),
      ),
    ).toEqual([true, false, false, false]);
  }));

test.each(['three', 'webgpu'])("the %s guide's code draws", (guide) =>
  runInBrowser(blocksOf(`docs/guides/${guide}.md`).join('\n'), expectPicture),
);

test("the Node guide's code writes a mesh", async () => {
  await compile(blocksOf('docs/guides/node.md').join('\n'));
  expect([await succeed(path('app'), 'node', 'app.js'), existsSync(path('app/lantern.glb'))]).toEqual([
    expect.stringMatching(/^180 patches/),
    true,
  ]);
});

test('the static site shows the viewer and the examples', async () => {
  await succeed(path('clone'), 'npm', 'run', 'site');
  for (const address of ['', 'demos/examples/three.html', 'demos/examples/webgpu.html'])
    await visit(path('clone'), 'site', address, expectPicture);
});
