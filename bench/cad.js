import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sharedPath, sharedText } from '../conformance/shared.js';
import { ROOT } from '../test/support/chrome.js';
import { largeIges } from '../test/support/iges.js';
import { largeStep } from '../test/support/step.js';

const KINDS = Object.entries({ STEP: /\.ste?p$/, IGES: /\.ige?s$/, all: /./ });

const run = (engine, jobs) =>
  JSON.parse(execFileSync(process.execPath, [join(ROOT, 'bench/cad-run.js'), engine, JSON.stringify(jobs)]));

/** The deflection is this share of the mean side of the bounding box, as in occt-import-js, whose default is the first. */
function againstOcct(share) {
  const files = Object.entries(JSON.parse(sharedText('outside/cad/expected.json')).files);
  const jobs = files.map(([name, { bbox }]) => [
    sharedPath(`outside/cad/${name}`),
    (share * bbox.max.reduce((total, high, axis) => total + high - bbox.min[axis], 0)) / 3,
  ]);
  const [own, peer] = ['patchloom', 'occt'].map((engine) => {
    const { rows } = run(engine, [...jobs, ...jobs, ...jobs]);
    const [first, , third] = [0, 1, 2].map((pass) => rows.slice(pass * jobs.length, (pass + 1) * jobs.length));
    const sum = (pass) =>
      Object.fromEntries(['ms', 'triangles'].map((key) => [key, pass.reduce((total, row) => total + row[key], 0)]));
    const sums = (pass) => KINDS.map(([, pattern]) => sum(pass.filter((_, i) => pattern.test(files[i][0]))));
    return [...third, ...sums(third), ...sums(first)];
  });
  console.log(
    `From bytes to mesh on the CPU, at a deflection of ${share} of the size, in the third pass over the files`,
  );
  const names = [files, KINDS].flat().map(([name]) => name);
  names.push(...KINDS.map(([name]) => `${name}, in the first pass`));
  console.table(
    own.map(({ ms, triangles }, i) => ({
      file: names[i],
      ms: Math.round(ms),
      'occt ms': Math.round(peer[i].ms),
      speed: +(peer[i].ms / ms).toFixed(1),
      triangles,
      'of occt': +(triangles / peer[i].triangles).toFixed(2),
    })),
  );
}

function growth() {
  const folder = mkdtempSync(join(tmpdir(), 'patchloom-'));
  const idle = run('patchloom', []).peakBytes;
  try {
    const rows = Object.entries({ step: largeStep, iges: largeIges }).flatMap(([format, generate]) =>
      [3, 10, 30].map((megabytes) => {
        const path = join(folder, `large.${format}`);
        writeFileSync(path, generate(megabytes * 1e6));
        const { rows, peakBytes } = run('patchloom', [[path, 0.05]]);
        return {
          format,
          megabytes,
          triangles: rows[0].triangles,
          'ms a megabyte': Math.round(rows[0].ms / megabytes),
          'memory a byte': +((peakBytes - idle) / megabytes / 1e6).toFixed(1),
        };
      }),
    );
    console.log('Generated files, from bytes to mesh');
    console.table(rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchCad() {
  againstOcct(1e-3);
  againstOcct(1e-4);
  growth();
}
