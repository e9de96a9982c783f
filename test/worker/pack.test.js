import { expect, test } from 'vitest';
import { loadModel, modelFromCurves, saveModel, tessellate } from '../../src/index.ts';
import { packModel, unpackModel } from '../../src/worker/index.ts';
import { recipes } from '../../src/formats/load.ts';
import { assemble, mixedParts } from '../support/assemblies.js';
import { smoothCube, subdivided } from '../support/cages.js';
import { failure } from '../support/expect.js';
import { useChrome } from '../support/in-chrome.js';
import { gridOnBowl } from '../support/networks.js';
import { CLOSED, house, objOf, RANDOM_KINDS, seeded } from '../support/shapes.js';

const inChrome = useChrome('/test/support/three-page.js');
const MODELS = {
  ...CLOSED,
  network: () => modelFromCurves(gridOnBowl(2)),
  textured: () => smoothCube({ uvRule: 'smooth' }),
};

function cross(model) {
  const { message, transfer } = packModel(model);
  const arrived = structuredClone(message, { transfer });
  expect(transfer.filter(({ byteLength }) => byteLength > 0)).toEqual([]);
  return unpackModel(arrived);
}

test.each(Object.keys(MODELS))(
  'a %s crosses there and back without copies, and can still be moved and saved',
  async (name) => {
    const [model, crossed] = [await MODELS[name](), await cross(await cross(await MODELS[name]()))];
    const moved = (own) => own.withPoints(own.points.map((x) => 2 * x + 1));
    expect([crossed.linear, crossed.size, tessellate(crossed, { rate: 3 })]).toEqual([
      model.linear,
      model.size,
      tessellate(model, { rate: 3 }),
    ]);
    expect(await saveModel(moved(crossed))).toBe(await saveModel(moved(model)));
  },
);

test.each(Object.keys(RANDOM_KINDS).filter((name) => name !== 'custom'))('the kind of %s crosses', async (name) => {
  const text = await saveModel(await RANDOM_KINDS[name](seeded(1)));
  expect(tessellate(await cross(await loadModel(text)), { rate: 2 })).toEqual(
    tessellate(await loadModel(text), { rate: 2 }),
  );
});

test("a model does not change with its caller's arrays", async () => {
  const cage = house(5);
  const model = await subdivided(cage);
  cage.faces.pop();
  const crossed = await cross(model);
  expect(crossed.withPoints(crossed.points).patchCount).toBe(crossed.patchCount);
});

test('an assembly crosses with its parts and its faces, and is not loaded again for them', async () => {
  const [model, sent] = [assemble(await mixedParts()), assemble(await mixedParts())];
  sent.source.brep = { parts: [], tolerance: 1e-7 };
  recipes.set(sent.structure, { input: { content: 'no model' }, options: {}, modules: [] });
  const crossed = await cross(sent);
  expect([crossed.parts, crossed.bounds, crossed.source.brep]).toEqual([model.parts, model.bounds, sent.source.brep]);
  expect(tessellate(crossed, { rate: 3 })).toEqual(tessellate(model, { rate: 3 }));
});

test('a function cannot cross', async () => {
  const model = await RANDOM_KINDS.custom(seeded(1));
  expect(() => packModel(model)).toThrow(failure('unsupported', /function/));
});

test('a signal stops loading on this thread', async () => {
  const controller = new AbortController();
  const loading = loadModel(objOf(house(5)), {
    onProgress: () => controller.abort('enough'),
    signal: controller.signal,
  });
  await expect(loading).rejects.toBe('enough');
});

test('a model from a worker reports its progress, and draws the same', async () => {
  const { steps, ...differences } = await inChrome(async (page) => {
    const [text, steps] = [page.objOf(page.house(5)), new Set()];
    const model = await page.loadModelInWorker(text, { onProgress: (_, step) => steps.add(step) });
    return {
      steps: [...steps],
      ...page.difference(
        await page.gpuMesh(model, { rate: 5 }),
        await page.gpuMesh(await page.loadModel(text), { rate: 5 }),
        1,
      ),
    };
  });
  expect([steps, differences]).toEqual([
    ['reading', 'subdividing', 'making tiles'],
    { sameIndices: true, position: 0, normal: 0, uv: 0 },
  ]);
});
