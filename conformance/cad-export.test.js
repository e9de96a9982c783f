import { describe, expect, test } from 'vitest';
import { exportCad, loadModel, saveModel } from '../src/index.ts';
import { inspect } from '../src/operations/inspect.ts';
import { readBack } from '../test/support/read-back.js';
import { loadShared, sharedText } from './shared.js';

const FORMATS = ['step', 'iges'];
/** As coarse as keeps Open CASCADE's own triangles well within the 0.3%. */
const MESH = { deflection: 1e-3, angle: 0.25 };
const expectShare = (actual, expected, share = 3e-3) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

describe.each(['outside/cages/spot.obj', 'cases/networks/closed-irregular.obj'])('%s', (name) => {
  test.each(FORMATS)('is read back from %s by Open CASCADE', async (format) => {
    const model = await loadShared(name);
    const accuracy = 1e-4 * model.size;
    const { text, error } = await exportCad(model, { format, accuracy });
    expect(error).toBeLessThanOrEqual(accuracy);
    const [back, { area, volume }] = [await readBack(format, text, MESH), inspect(model)];
    expect(back.faces).toBe(model.patchCount);
    expectShare(back.area, area);
    expectShare(back.volume, volume, 5e-3);
    if (format === 'iges') return;
    expect(back.meshes).toMatchObject([{ closed: true }]);
    expect(text.match(/MANIFOLD_SOLID_BREP/g)).toHaveLength(1);
  });
});

// Between them these have an assembly, spheres without seams, a torus that crosses its axis, and sewn faces.
describe.each(['as1-nurbs.stp', 'abc-0000.step', 'euclid-screw.step', 'rounded-cube.iges'])('%s', (name) => {
  test.each([...FORMATS, 'json'])('survives a round trip through %s', async (format) => {
    const model = await loadShared(`outside/cad/${name}`);
    const text = format === 'json' ? await saveModel(model) : (await exportCad(model, { format })).text;
    const again = await loadModel(text);
    const [before, after] = [model, again].map(inspect);
    expect(after).toMatchObject({ openEdges: 0, warnings: [] });
    expectShare(after.area, before.area, 1e-5);
    expectShare(after.volume, before.volume, 1e-5);
    expect(again.parts.map((part) => part.placements.length)).toEqual(
      model.parts.map((part) => part.placements.length),
    );
    if (format === 'json') return;
    const expected = JSON.parse(sharedText('outside/cad/expected.json')).files[name];
    const back = await readBack(format, text, MESH);
    expect(back).toMatchObject({ faces: expected.faces, closed: expected.closedMeshes || 1 });
    expectShare(back.area, expected.area);
  });
});
