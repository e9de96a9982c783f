// Serves the viewer, and opens it. Without a display it first meshes and renders the built-in model into out/.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';

const [CLI, MODEL] = ['dist/cli.js', 'demos/models/lantern.obj'];
const { platform, env, execPath } = process;
const hasDisplay = platform === 'linux' ? Boolean(env.DISPLAY || env.WAYLAND_DISPLAY) : !env.SSH_CONNECTION;

if (!hasDisplay) {
  console.log(`There is no display, so here is ${MODEL} as a mesh and as a picture.\n`);
  mkdirSync('out', { recursive: true });
  for (const args of [
    ['inspect'],
    ['mesh', '-o', resolve('out/lantern.glb')],
    ['render', '-o', resolve('out/lantern.png')],
  ]) {
    spawnSync(execPath, [CLI, ...args, MODEL, '--surface', 'gregory'], { stdio: 'inherit' });
  }
  console.log();
}

const server = spawn(execPath, [CLI, 'view', ...process.argv.slice(2)], { stdio: ['inherit', 'pipe', 'inherit'] });
server.stdout.pipe(process.stdout);
server.stdout.once('data', (text) => {
  const url = /http:\S+/.exec(text)?.[0];
  const [opener, ...args] = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] }[platform] ?? [
    'xdg-open',
  ];
  // If no browser opens, the address is on the screen.
  if (url && hasDisplay)
    spawn(opener, [...args, url], { stdio: 'ignore', detached: true })
      .on('error', () => {})
      .unref();
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.kill(signal));
server.on('exit', (status) => process.exit(status ?? 0));
