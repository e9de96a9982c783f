// The inputs and the judge that are kept beside this repository, not in it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel } from '../src/index.ts';
import { ROOT } from '../test/support/chrome.js';
import { run } from '../test/support/cli.js';

export const sharedPath = (name) => join(ROOT, '../shared', name);
export const sharedText = (name) => readFileSync(sharedPath(name), 'utf8');
export const loadShared = (name, options) => loadModel(readFileSync(sharedPath(name)), { name, ...options });

export const sharedFiles = (folder, pattern) =>
  readdirSync(sharedPath(folder))
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`);

export const checkMesh = async (...files) => JSON.parse((await run(sharedPath('tools/check-mesh'), files)).stdout);

/** The positions and normals of OpenSubdiv's limit surface, on a grid over each face. */
export async function limitOf(path, rate) {
  const { status, stdout, stderr } = await run(sharedPath('peers/opensubdiv'), ['limit', path, String(rate)]);
  if (status !== 0) throw new Error(stderr);
  const vectors = (pattern) => stdout.match(pattern).map((line) => line.split(' ').slice(1).map(Number));
  return { points: vectors(/^v .*/gm), normals: vectors(/^vn .*/gm) };
}
