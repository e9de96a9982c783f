import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { generalizedJson, revolved, SPHERE, TORUS } from '../support/kinds/generalized.js';

const inChrome = useChrome();
const tense = revolved(
  { order: 4, spaces: { hyperbolic: 30 } },
  [1, 2, 1, 2, 1].map((radius, z) => [radius, z]),
);

test.each(Object.entries({ torus: TORUS, sphere: SPHERE, 'a tension of 30': tense }))(
  '%s follows points in a buffer, and keeps a tolerance',
  async (_, patch) => {
    const { differences, error } = await inChrome(async (page, text) => {
      const model = page.labelled(await page.loadModel(text));
      const points = Float32Array.from(model.points).map((x, at, xyz) => (at % 3 ? x : 1.5 * x + xyz[at + 2] / 4));
      const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
      const buffer = page.device.createBuffer({ size: points.byteLength, usage });
      page.device.queue.writeBuffer(buffer, 0, points);
      const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles: 2e5 });
      tessellator.setPoints(buffer);
      const [moved, tolerance] = [model.withPoints(points), 1e-3 * model.size];
      const [even, adaptive] = [
        await page.frameOf(tessellator, { rate: 14 }),
        await page.frameOf(tessellator, { tolerance }),
      ];
      tessellator.destroy();
      return {
        differences: page.difference(even, page.tessellate(moved, { rate: 14 }), moved.size),
        error: page.errorOf(moved, adaptive) / tolerance,
      };
    }, generalizedJson(patch));
    expect(differences.sameIndices).toBe(true);
    expect(differences.position).toBeLessThan(1e-6);
    expect(differences.normal).toBeLessThan(0.05);
    expect(error).toBeLessThanOrEqual(1);
  },
);
