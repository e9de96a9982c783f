// Every shader must also suit a second compiler and a second WebGPU. Deno's own npm package brings both.
import { join } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { findSwiftShader, SWIFTSHADER_MANIFEST } from '../src/cli/chromium.ts';
import { ROOT } from '../test/support/chrome.js';
import { run, useWorkspace } from '../test/support/cli.js';

const DENO = 'deno@2.9.6';
const { folder, path } = useWorkspace();

test('Naga compiles every shader, and wgpu gives the meshes of f64', { timeout: 1_200_000 }, async () => {
  await build({
    root: ROOT,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: 'conformance/in-deno.js',
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: { output: { codeSplitting: false, entryFileNames: 'main.mjs' } },
    },
  });
  const driver = findSwiftShader();
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  if (driver) Object.assign(env, { LD_LIBRARY_PATH: driver, VK_ICD_FILENAMES: join(driver, SWIFTSHADER_MANIFEST) });
  const flags = ['run', '--no-remote', '--unstable-webgpu', '--allow-env', path('main.mjs')];
  const { status, stdout, stderr } = await run('npm', ['exec', '--yes', DENO, '--', ...flags], { env, cwd: folder });
  expect(status, stderr).toBe(0);

  const { meshes, colours, unseen, errors } = JSON.parse(stdout);
  expect({ unseen, errors }).toEqual({ unseen: [], errors: [] });
  for (const [name, { sameIndices, position, normal, againstCpu }] of Object.entries(meshes)) {
    expect.soft(sameIndices, name).toBe(true);
    expect.soft(position, name).toBeLessThan(1e-6);
    expect.soft(normal, name).toBeLessThan(0.05);
    expect.soft(againstCpu, name).toBeCloseTo(1, 1);
  }
  for (const [shading, count] of Object.entries(colours)) expect.soft(count, shading).toBeGreaterThan(50);
});
