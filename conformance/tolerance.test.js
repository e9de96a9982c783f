import { expect, test } from 'vitest';
import { saveModel } from '../src/index.ts';
import { useChrome } from '../test/support/in-chrome.js';
import { SOUND } from '../test/support/measure.js';
import { jsonOf, sphere } from '../test/support/shapes.js';
import { loadShared } from './shared.js';

const inChrome = useChrome();
const [SPOT, CAR] = ['outside/cages/spot.obj', 'outside/opensubdiv/car.obj'];
const saved = { sphere: jsonOf(sphere()) };
const textOf = async (name) =>
  (saved[name] ??= await saveModel(
    await loadShared(name, name === SPOT || name === CAR ? { surface: 'gregory' } : {}),
  ));

test.each([
  'outside/patches/teapot.bpt',
  'outside/patches/teacup.bpt',
  SPOT,
  CAR,
  'sphere',
  'cases/networks/nbg-arcs-4.obj',
])('%s keeps each tolerance without waste', async (name) => {
  const frames = await inChrome(
    async (page, text) => {
      const model = page.labelled(await page.loadModel(text));
      const results = [];
      for (const share of [1e-2, 1e-3, 1e-4]) {
        const mesh = await page.gpuMesh(model, { tolerance: share * model.size });
        results.push({
          error: page.errorOf(model, mesh) / (share * model.size),
          triangles: mesh.triangles,
          coarsened: mesh.coarsened,
          open: page.faultsOf(mesh).open,
        });
      }
      return results;
    },
    await textOf(name),
  );
  console.log(
    name,
    frames.map(({ error, triangles }) => `${error.toFixed(2)} of the tolerance with ${triangles} triangles`).join('; '),
  );
  for (const { error, coarsened, open } of frames) {
    expect(error).toBeLessThanOrEqual(1);
    expect(coarsened).toBe(false);
    if (name === SPOT || name === 'sphere') expect(open).toBe(0);
  }
  expect(frames[2].error).toBeGreaterThanOrEqual(0.3);
});

test.each([1e-2, 1e-3, 1e-4])(
  'at %d of its size the car takes under half the triangles of a uniform rate',
  async (share) => {
    const { adaptive, uniform } = await inChrome(
      async (page, text, part) => {
        const model = page.labelled(await page.loadModel(text));
        const mesh = await page.gpuMesh(model, { tolerance: part * model.size });
        // The highest rate that has no more than twice the triangles must still be worse.
        let rate = 1;
        while (2 * model.patchCount * (rate + 1) ** 2 <= 2 * mesh.triangles) rate++;
        return {
          adaptive: page.meshToSurface(model, mesh),
          uniform: page.meshToSurface(model, page.tessellate(model, { rate })),
        };
      },
      await textOf(CAR),
      share,
    );
    console.log(
      `at ${share}, twice the triangles at a uniform rate leave ${(uniform / adaptive).toFixed(1)} times the error`,
    );
    expect(uniform).toBeGreaterThan(adaptive);
  },
);

test('spot is closed from 200 cameras, keeps its error on screen, and shows no holes', async () => {
  const [faults, views] = await inChrome(
    async (page, text) => {
      const model = await page.loadModel(text);
      return [await page.faultsFromCameras(model, 200), await page.judgeViews(model, 12)];
    },
    await textOf(SPOT),
  );
  expect([faults, views]).toMatchObject([SOUND, { holes: 0, coarsened: 0 }]);
  expect(views.error).toBeLessThanOrEqual(1);
});
