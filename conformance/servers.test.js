// The scripts behind `npm start` and `npm run dev`.
import { expect, test } from 'vitest';
import { ROOT } from '../test/support/chrome.js';
import { serve } from '../test/support/server.js';

const NO_DISPLAY = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'none', NODE_ENV: '' };

test.each(['start', 'dev'])(
  'npm run %s serves the viewer on loopback, and no other file of the clone',
  async (name) => {
    const { url, ask } = await serve([`scripts/${name}.js`], { cwd: ROOT, env: NO_DISPLAY });
    expect(url.hostname).toBe('127.0.0.1');
    for (const page of ['/', '/benchmark.html']) {
      const script = /src="\.?(\/(assets|demos)\/[^"]+)"/.exec((await ask(page)).body)[1];
      expect(await ask(script)).toMatchObject({ status: 200, headers: { 'content-type': 'text/javascript' } });
    }
    for (const [file, words] of [
      ['package.json', 'devDependencies'],
      ['scripts/build.js', 'execFileSync'],
      ['LICENSE', 'Permission'],
      ['.git/config', '[core]'],
    ])
      for (const path of [`/${file}`, `/${file}?raw`, `/@fs${ROOT}${file}`, `/src/../${file}`])
        expect((await ask(path)).body, path).not.toContain(words);
    expect((await ask('/', { headers: { host: 'elsewhere.example' } })).status).toBe(403);
  },
);
