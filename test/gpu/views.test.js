import { describe, expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';
import { SOUND } from '../support/measure.js';
import { CLOSED_NAMES, longTest, sweep } from '../support/sweep.js';

const inChrome = useChrome();
const CAMERAS = sweep(24, 200);

describe.each(CLOSED_NAMES)('a %s', (shape) => {
  test(`is closed from ${CAMERAS} cameras, with culling off`, async () => {
    const faults = await inChrome(
      async (page, name, cameras) => page.faultsFromCameras(await page.CLOSED[name](), cameras),
      shape,
      CAMERAS,
    );
    expect(faults).toEqual(SOUND);
  });

  longTest('keeps its error on screen, and culls nothing that is seen', async () => {
    const { error, holes, covered, culled, coarsened } = await inChrome(
      async (page, name) => page.judgeViews(await page.CLOSED[name](), 16),
      shape,
    );
    expect({ holes, coarsened }).toEqual({ holes: 0, coarsened: 0 });
    expect(error).toBeLessThanOrEqual(1);
    expect(error).toBeGreaterThan(0.2);
    expect(covered).toBeGreaterThan(1e5);
    expect(culled).toBeGreaterThan(4);
  });
});

test.each(sweep(['gregory'], ['gregory', 'bicubic', 'nbg']))(
  'zooming far into one %s patch spends nothing on the rest of it',
  async (kind) => {
    const frames = await inChrome(async (page, name) => {
      const model = page.labelled(await page.RANDOM_KINDS[name](page.seeded(1)));
      const camera = new page.Camera();
      camera.frame(model, 1);
      camera.target = page.evaluate(model, [0, 0.37, 0.61]).positions;
      const results = [];
      for (const zoom of [1, 10, 100, 1000]) {
        camera.distance = (2 * model.size) / zoom;
        const view = { viewProjection: camera.viewProjection(1), viewport: [1000, 1000] };
        const mesh = await page.gpuMesh(model, { pixels: 0.5, ...view });
        const onCpu = page.tessellate(model, { pixels: 0.5, ...view }).indices.length / 3;
        results.push({ triangles: mesh.triangles, onCpu, error: page.pixelError(model, mesh, view) });
      }
      return results;
    }, kind);
    for (const { triangles, onCpu, error } of frames) {
      // Without grading, each tenfold zoom would take ten times the triangles.
      expect(triangles).toBeLessThan(3 * frames[0].triangles);
      expect(triangles / onCpu).toBeCloseTo(1, 0);
      expect(error).toBeLessThanOrEqual(0.5);
    }
  },
);

test.each([
  [0, 0],
  ...sweep(
    [],
    [
      [0.37, 0.61],
      [0.5, 0],
    ],
  ),
])('zooming far into (%f, %f) of a subdivision face keeps to its budget', async (u, v) => {
  const frames = await inChrome(
    async (page, query) => {
      const model = page.labelled(await page.subdivided({ ...page.starCage(5), creases: [[0, 1, 3]] }));
      const camera = new page.Camera();
      camera.frame(model, 1);
      camera.target = page.evaluate(model, query).positions;
      const results = [];
      for (const zoom of [1, 10, 100, 1000]) {
        camera.distance = (2 * model.size) / zoom;
        const view = { viewProjection: camera.viewProjection(1), viewport: [1000, 1000] };
        const mesh = await page.gpuMesh(model, { pixels: 0.5, ...view });
        results.push({ triangles: mesh.triangles, error: page.pixelError(model, mesh, view) });
      }
      return results;
    },
    [0, u, v],
  );
  for (const { triangles, error } of frames) {
    expect(triangles).toBeLessThan(4 * frames[0].triangles);
    expect(error).toBeLessThanOrEqual(0.5);
  }
});

test('a view that holds nothing draws nothing', async () => {
  const mesh = await inChrome(async (page) => {
    const viewProjection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.1, 0, 50, 0, 0.5, 1];
    const { triangles, positions } = await page.gpuMesh(await page.CLOSED.house(), {
      pixels: 1,
      viewProjection,
      viewport: [99, 99],
    });
    return [triangles, positions.length];
  });
  expect(mesh).toEqual([0, 0]);
});

describe('past its budget a frame', () => {
  test.each([
    ['house', 400],
    ['house', 30000],
    ['sphere', 5000],
    ['subdivided house', 2000],
    ['box with T-junctions', 3000],
  ])('of a %s in %i triangles is closed, full and flagged', async (shape, budget) => {
    const [tight, zoomed, loose] = await inChrome(
      async (page, name, maxTriangles) => {
        const model = await page.CLOSED[name]();
        const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles });
        const results = [];
        for (const detail of [
          { tolerance: 1e-6 * model.size },
          { pixels: 1e-4, cull: false, ...page.randomView(model, 6) },
          { tolerance: model.size },
        ]) {
          const { triangles, coarsened, ...mesh } = await page.frameOf(tessellator, detail);
          results.push({ triangles, coarsened, faults: page.faultsOf(mesh) });
        }
        return results;
      },
      shape,
      budget,
    );
    expect([tight, zoomed, loose]).toMatchObject(
      [true, true, false].map((coarsened) => ({ coarsened, faults: SOUND })),
    );
    for (const { triangles } of [tight, zoomed])
      expect(triangles / budget).toSatisfy((load) => load > 0.7 && load <= 1);
  });

  test.each([1, 13])('is the same when %i tries of its search have dispatches of their own', async (wideTries) => {
    const [narrow, wide] = await inChrome(async (page, tries) => {
      const model = await page.CLOSED.house();
      const least = page.tessellate(model, { rate: 1 }).indices.length / 3;
      const results = [[], []];
      for (const [i, wideTries] of [0, tries].entries()) {
        for (const maxTriangles of [least, 400, 30000]) {
          const tessellator = await page.Tessellator.create(page.device, model, { maxTriangles, wideTries });
          for (const detail of [{ tolerance: 1e-5 }, { rate: 1 }, { tolerance: 1e-4 }, { tolerance: 10 }]) {
            const { coarsened, indices } = await page.frameOf(tessellator, detail);
            results[i].push([coarsened, indices.join()]);
          }
        }
      }
      return results;
    }, wideTries);
    expect(wide).toEqual(narrow);
    expect(wide.map(([coarsened]) => coarsened).slice(4, 8)).toEqual([true, false, true, false]);
  });

  test('gets coarser evenly', async () => {
    const ratio = await inChrome(async (page) => {
      const model = page.labelled(await page.CLOSED.house());
      const asked = await page.gpuMesh(model, { tolerance: 1e-3 });
      const squeezed = await page.gpuMesh(model, { tolerance: 1e-5 }, { maxTriangles: asked.triangles });
      return page.errorOf(model, squeezed) / page.errorOf(model, asked);
    });
    expect(ratio).toBeLessThan(1.5);
  });

  test('with room for only the coarsest mesh gives that', async () => {
    const frame = await inChrome(async (page) => {
      const model = await page.CLOSED.house();
      const maxTriangles = page.tessellate(model, { rate: 1 }).indices.length / 3;
      const mesh = await page.gpuMesh(model, { tolerance: 1e-4 }, { maxTriangles });
      return [mesh.triangles - maxTriangles, page.faultsOf(mesh)];
    });
    expect(frame).toEqual([0, SOUND]);
  });
});
