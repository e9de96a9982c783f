import { loadModel, modelFromCurves, modelFromPolygons, saveModel } from '../../../src/index.ts';
import { localCurve } from '../../../src/curves/local.ts';
import { jitteredRows, linesOf, packed, sheetOf } from '../local.js';

/** One patch of a model, alone. */
async function patchOf(model, index) {
  const { patches } = JSON.parse(await saveModel(await model));
  return loadModel(JSON.stringify({ format: 'patchloom', version: 1, patches: [patches[index]] }));
}

const sheet = (random, size, options) => modelFromPolygons(packed(sheetOf(jitteredRows(size, size, random))), options);
const curvesOf = (random) => linesOf(jitteredRows(3, 4, random)).map((line) => localCurve(line));

export const LOCAL_KINDS = {
  augmented: (random) => patchOf(sheet(random, 6, { surface: 'local-g2', stencil: 6, repair: false }), 12),
  'augmented, Gordon form': (random) => patchOf(modelFromCurves(curvesOf(random), { surface: 'local-g1' }), 2),
  'coons-gregory, cubic': (random) => patchOf(sheet(random, 4, { surface: 'local-g1', repair: false }), 1),
  'coons-gregory, quintic': (random) =>
    patchOf(sheet(random, 6, { surface: 'local-g2', stencil: 6, repair: false }), 7),
};
