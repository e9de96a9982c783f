// The laws that every kind obeys on the GPU. patches/laws.test.js holds f64 to the same table.
import { describe, expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { KIND_NAMES } from '../support/sweep.js';

const inChrome = useChrome();

describe.each(KIND_NAMES)('%s', (kind) => {
  test.each(['rows', 'vertices'])('matches f64, with threads for %s', async (threadShape) => {
    const differences = await inChrome(
      async (page, name, options) => {
        const model = await page.RANDOM_KINDS[name](page.seeded(1));
        return page.difference(
          await page.gpuMesh(model, { rate: 19 }, options),
          page.tessellate(model, { rate: 19 }),
          model.size,
        );
      },
      kind,
      { threadShape },
    );
    expect(differences.sameIndices).toBe(true);
    expect(differences.position).toBeLessThan(1e-6);
    expect(differences.normal).toBeLessThan(0.05);
    expect(differences.uv).toBeLessThan(1e-6);
  });

  test('keeps a tolerance without waste, at the rates of the CPU', async () => {
    const frames = await inChrome(async (page, name) => {
      const model = page.labelled(await page.RANDOM_KINDS[name](page.seeded(2)));
      const results = [];
      for (const tolerance of [1e-2, 1e-3, 1e-4].map((share) => share * model.size)) {
        const mesh = await page.gpuMesh(model, { tolerance });
        const againstCpu = mesh.indices.length / page.tessellate(model, { tolerance }).indices.length;
        results.push({ error: page.errorOf(model, mesh) / tolerance, coarsened: mesh.coarsened, againstCpu });
      }
      return results;
    }, kind);
    for (const { error, coarsened, againstCpu } of frames) {
      expect(error).toBeLessThanOrEqual(1);
      expect(coarsened).toBe(false);
      expect(againstCpu).toBeCloseTo(1, 1);
    }
    expect(frames[2].error).toBeGreaterThanOrEqual(0.3);
  });

  test('the Evaluator matches f64', async () => {
    const errors = await inChrome(async (page, name) => {
      const model = await page.RANDOM_KINDS[name](page.seeded(3));
      const queries = page.randomQueries(model, 500);
      const [gpu, cpu] = [
        await (await page.Evaluator.create(page.device, model)).evaluate(queries),
        page.evaluate(model, queries),
      ];
      const relative = (key) =>
        page.greatest(cpu[key].map((x, at) => Math.abs(x - gpu[key][at]))) / page.greatest(cpu[key].map(Math.abs));
      return Object.fromEntries(Object.keys(cpu).map((key) => [key, relative(key)]));
    }, kind);
    // A user's function is differentiated numerically, in f32.
    const [first, second] = kind === 'custom' ? [1e-3, 0.1] : [1e-4, 1e-3];
    for (const [key, error] of Object.entries(errors)) {
      expect(error, key).toBeLessThan(
        key === 'positions' ? 1e-6 : ['normals', 'du', 'dv'].includes(key) ? first : second,
      );
    }
  });
});
