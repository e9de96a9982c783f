import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Exports 50 million triangles with the command line, whose device has WebGPU's default limits. */
export function benchExport() {
  const folder = mkdtempSync(join(tmpdir(), 'patchloom-'));
  try {
    const start = performance.now();
    const args = [
      'mesh',
      'demos/models/lantern.obj',
      '--rate',
      '373',
      '--backend',
      'gpu',
      '--json',
      '-o',
      join(folder, 'large.stl'),
    ];
    const output = execFileSync(
      process.execPath,
      ['--import', pathToFileURL('bench/peak-memory.js').href, 'dist/cli.js', ...args],
      { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] },
    );
    const [{ triangles, bytes, adapter }, ...peaks] = output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const mebibytes = (name) => Math.round(Math.max(...peaks.map((peak) => peak[name])) / 2 ** 20);
    console.log(
      `An STL of ${triangles} triangles (${(bytes / 2 ** 30).toFixed(2)} GiB) takes ${((performance.now() - start) / 1000).toFixed(0)} s on ${adapter}.`,
    );
    console.log(
      `Its peak is ${mebibytes('javascript')} MiB of JavaScript heap and buffers, and ${mebibytes('process')} MiB for the whole process.`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
