import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChrome, watchedPage } from './chrome.js';
import { CLI } from './cli.js';

export const [WIDTH, HEIGHT] = [900, 400];

/** The built viewer, served with some flags, in a browser that lasts for one test file. Any error in its console fails a test. */
export function useViewer(...flags) {
  let browser, server, problems;
  const viewer = {
    textOf: (id) => viewer.page.$eval(`#${id}`, (element) => element.textContent),
    waitFor: (id, text) =>
      viewer.page.waitForFunction(
        (...args) => document.getElementById(args[0]).textContent.includes(args[1]),
        {},
        id,
        text,
      ),
    settled: () => viewer.page.waitForSelector('#view[aria-busy=false]'),
    choose: (setting, label) => viewer.page.select(`[data-setting=${setting}] select`, label),

    async open(query) {
      await viewer.page.goto(`${viewer.url.origin}/${query}`);
      await viewer.waitFor('model', 'patch');
    },

    /** Follows a link of the gallery, which keeps the device and its kernels. */
    async show(name) {
      if (!viewer.page.url().startsWith(viewer.url.origin)) return viewer.open(`?model=${name}`);
      await viewer.page.$eval(`#gallery a[href="?model=${name}"]`, (link) => link.click());
      await viewer.page.waitForFunction(() => document.getElementById('status').textContent === '');
    },

    drop: (name, text) =>
      viewer.page.evaluate(
        (...args) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([args[1]], args[0]));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
        },
        name,
        text,
      ),
  };
  beforeAll(async () => {
    server = spawn(process.execPath, [CLI, 'view', ...flags, '--port', '0', '--json']);
    viewer.url = new URL(JSON.parse((await once(server.stdout, 'data'))[0]).url);
    browser = await launchChrome();
    ({ page: viewer.page, problems } = await watchedPage(browser));
    viewer.page.setDefaultTimeout(120_000);
    await viewer.page.setViewport({ width: WIDTH, height: HEIGHT });
  });
  afterAll(() => server.kill() && browser?.close());
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  return viewer;
}
