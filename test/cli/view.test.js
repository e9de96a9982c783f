import { expect, test } from 'vitest';
import { CLI, useWorkspace } from '../support/cli.js';
import { serve } from '../support/server.js';
import { CUBE, objOf } from '../support/shapes.js';

const { folder, write } = useWorkspace();

test('view serves the viewer and the named file on loopback, and nothing else', async () => {
  const [name, content] = ['<b>&file=#.obj', `mtllib beside.mtl\n${objOf(CUBE)}`];
  write(name, content);
  write('beside.mtl', 'private');
  const { url, ask } = await serve([CLI, 'view', name], { cwd: folder });
  expect([url.hostname, url.searchParams.getAll('file')]).toEqual(['127.0.0.1', [name]]);
  expect(await ask('/model?file=beside.mtl')).toMatchObject({
    body: content,
    headers: { 'content-type': 'application/octet-stream', 'x-content-type-options': 'nosniff' },
  });
  const script = /src="\.(\/assets\/[^"]+)"/.exec((await ask('/')).body)[1];
  expect((await ask(script)).status).toBe(200);

  const others = [
    '/beside.mtl',
    `/${folder}/beside.mtl`,
    '/../cli.js',
    '/%2e%2e/cli.js',
    '/..\\cli.js',
    '/assets/',
    '/%',
  ];
  for (const path of others) expect(await ask(path), path).toMatchObject({ status: 404, body: '' });
  expect(await ask('/model', { method: 'PUT' })).toMatchObject({ status: 404, body: '' });
  for (const host of ['elsewhere.example', 'localhost.elsewhere.example'])
    expect(await ask('/model', { headers: { host } })).toMatchObject({ status: 403, body: '' });
});
