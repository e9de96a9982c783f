import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';

const inChrome = useChrome();

test.each([
  ['creased house', { rate: 40 }],
  ['box with T-junctions', { tolerance: 3e-4 }],
  ['subdivided house', { rate: 45 }],
  ['subdivided house', { tolerance: 5e-4 }],
  ['sphere', { tolerance: 1e-3 }],
])('a %s at %j is closed across the pieces of an export', async (...request) => {
  const { faults, pieces, missing } = await inChrome(
    async (page, name, detail) => {
      const [chunks, progress] = [[], []];
      const options = {
        format: 'stl',
        device: page.device,
        pieceTriangles: 600,
        onProgress: (_done, _step, triangles) => progress.push(triangles),
      };
      for await (const chunk of page.exportMesh(page.labelled(await page.CLOSED[name]()), detail, options))
        chunks.push(chunk);
      const file = new DataView(await new Blob(chunks).arrayBuffer());
      const indices = page.range(3 * file.getUint32(80, true));
      const gather = (offsetOf) =>
        indices.flatMap((i) =>
          [0, 4, 8].map((k) => file.getFloat32(84 + 50 * Math.floor(i / 3) + offsetOf(i % 3) + k, true)),
        );
      const faults = page.faultsOf({
        positions: gather((corner) => 12 + 12 * corner),
        normals: gather(() => 0),
        indices,
      });
      return { faults, pieces: progress.length - 1, missing: 84 + 50 * progress[0] - file.byteLength };
    },
    ...request,
  );
  expect([faults, missing]).toEqual([SOUND, 0]);
  expect(pieces).toBeGreaterThan(10);
});
