import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { PatchloomError } from '../errors.js';
import { readInput } from './files.js';
import { loadFile, loadOptionsOf, withCommonOptions, type CommonOptions } from './options.js';
import { whole } from './parsers.js';
import { report } from './terminal.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
};
const USUAL_PORT = 5180;

export const viewCommand = withCommonOptions(
  new Command('view')
    .description('serve the viewer to this machine')
    .argument('[file]', 'the model to open')
    .option('--port <n>', `the port (default: ${USUAL_PORT}, or any free one)`, whole(0, 65535)),
).action(async (file: string | undefined, { port, json, ...options }: CommonOptions & { port?: number }) => {
  const routes = await viewerRoutes();
  if (file !== undefined) {
    await loadFile(file, { ...options, repair: false }, { quiet: true });
    routes.set('/model', () => readInput(file));
  }
  const server = createServer((request, response) => {
    // A page on another site can point its own name at 127.0.0.1, but it cannot forge this header.
    const isLocal = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/.test(request.headers.host ?? '');
    const path = request.url!.split('?')[0].replace(/^\/$/, '/index.html');
    const route = isLocal && (request.method === 'GET' || request.method === 'HEAD') ? routes.get(path) : undefined;
    const headers = {
      'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
      'x-content-type-options': 'nosniff',
      'cross-origin-resource-policy': 'same-origin',
      'cache-control': 'no-cache',
    };
    (route?.() ?? Promise.reject(new Error('not found'))).then(
      (body) => response.writeHead(200, headers).end(body),
      () => response.writeHead(isLocal ? 404 : 403).end(),
    );
  });
  await listen(server, port ?? USUAL_PORT).catch((error) =>
    port === undefined ? listen(server, 0) : Promise.reject(error),
  );

  const query =
    file === undefined
      ? ''
      : `?${new URLSearchParams({ file: basename(file), options: JSON.stringify(loadOptionsOf(options)) })}`;
  const bound = server.address() as AddressInfo;
  const url = `http://${bound.address}:${bound.port}/${query}`;
  report(json, { url }, `The viewer is at ${url}`, 'Press Ctrl+C to stop.');
  await once(server, 'close');
});

/** Only the files of the built viewer are served: no part of a request ever becomes a path. */
async function viewerRoutes(): Promise<Map<string, () => Promise<Uint8Array>>> {
  const root = fileURLToPath(new URL(/* @vite-ignore */ './viewer', import.meta.url));
  const entries = await readdir(root, { recursive: true, withFileTypes: true }).catch(() => {
    throw new PatchloomError('io', 'the viewer has not been built: run "npm run build"');
  });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return new Map(files.map((path) => [`/${relative(root, path).replaceAll(sep, '/')}`, () => readFile(path)]));
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((cause: NodeJS.ErrnoException) => {
    throw new PatchloomError(
      'io',
      `cannot listen on port ${port}: ${cause.code === 'EADDRINUSE' ? 'it is in use' : cause.message}`,
      { cause },
    );
  });
}
