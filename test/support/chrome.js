import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import puppeteer from 'puppeteer-core';
import { createServer } from 'vite';
import { SWIFTSHADER_MANIFEST, unpackChromium } from '../../src/cli/chromium.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const INSTALLED = [
  '/opt/google/chrome/chrome',
  '/usr/bin/chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
// With fewer of these, drawing to a canvas loses the device.
const SOFTWARE = [
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

function findBrowser() {
  const installed = process.env.CHROME_PATH ?? INSTALLED.find((path) => existsSync(path));
  if (installed) return { executablePath: installed };
  const folder = unpackChromium('chromium.br', 'swiftshader.tar.br', 'al2023.tar.br');
  if (!folder) throw new Error('No Chrome was found. Install it, or set CHROME_PATH.');
  const libraries = [folder, join(folder, 'lib')].join(delimiter);
  return {
    executablePath: join(folder, 'chromium'),
    headless: 'shell',
    env: { ...process.env, LD_LIBRARY_PATH: libraries, VK_ICD_FILENAMES: join(folder, SWIFTSHADER_MANIFEST) },
  };
}

/** Headless Chrome with WebGPU: on SwiftShader, or on the machine's GPU if PATCHLOOM_GPU is set. */
export function launchChrome() {
  const args = [
    '--enable-unsafe-webgpu',
    ...QUIET,
    ...(process.env.PATCHLOOM_GPU ? [] : SOFTWARE),
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  // Over a pipe, Chrome ends when this process does, however that happens.
  return puppeteer.launch({ ...findBrowser(), args, pipe: true, protocolTimeout: 900_000 });
}

/** Chrome 141 has a draft of texture swizzles, which refuses the standard's "rgba" that three.js gives to every view. */
function dropPlainSwizzles() {
  const { prototype } = globalThis.GPUTexture ?? {};
  const createView = prototype?.createView;
  if (!createView) return;
  prototype.createView = function (descriptor) {
    return createView.call(this, descriptor?.swizzle === 'rgba' ? { ...descriptor, swizzle: undefined } : descriptor);
  };
}

/** A new page, and a list of the errors and WebGPU warnings that it logs. */
export async function watchedPage(browser) {
  const [page, problems] = [await browser.newPage(), []];
  await page.evaluateOnNewDocument(dropPlainSwizzles);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => ['error', 'warn'].includes(message.type()) && problems.push(message.text()));
  return { page, problems };
}

/** Serves the sources, and opens a page in which `run(work, ...args)` calls `work(module, ...args)`. */
export async function openLab(module) {
  const server = await createServer({
    root: ROOT,
    logLevel: 'error',
    server: { port: 0, hmr: false, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true, include: [] },
  });
  await server.listen();
  const browser = await launchChrome().catch((error) => server.close().then(() => Promise.reject(error)));
  const { page, problems } = await watchedPage(browser);
  await page.goto(`${server.resolvedUrls.local[0]}test/support/blank.txt`);
  problems.length = 0;
  return {
    async run(work, ...args) {
      const result = await page.evaluate(`(async () => {
        const module = await import('${module}');
        const value = await (${work})(module, ...${JSON.stringify(args)});
        await module.device.queue.onSubmittedWorkDone();
        return { value, errors: module.gpuErrors.splice(0) };
      })()`);
      const errors = [...result.errors, ...problems.splice(0).filter((text) => !text.includes('404'))];
      if (errors.length > 0) throw new Error(`The page reported: ${errors.join('\n')}`);
      return result.value;
    },
    close: () => Promise.all([browser.close(), server.close()]),
  };
}
