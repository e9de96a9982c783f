// Loads each file that it is sent with the built library, and answers with what came of it.
import { parentPort } from 'node:worker_threads';
import { loadModel, PatchloomError, tessellate } from '../../../dist/lib/index.js';

function faultOf(model) {
  if (!Number.isFinite(model.size)) return 'its size is not finite';
  for (const detail of [{ rate: 2 }, { tolerance: model.size / 4 }]) {
    const { positions, normals, uvs, indices } = tessellate(model, detail);
    for (const [name, values] of Object.entries({ positions, normals, uvs }))
      if (values && !values.every(Number.isFinite)) return `its ${name} are not finite`;
    if (normals.some((x, at) => at % 3 === 0 && Math.abs(Math.hypot(x, normals[at + 1], normals[at + 2]) - 1) > 1e-3))
      return 'a normal is not of unit length';
    if (indices.some((index) => 3 * index >= positions.length)) return 'an index is out of range';
  }
  return undefined;
}

parentPort.on('message', async ({ text, options }) => {
  try {
    const fault = faultOf(await loadModel(text, options));
    parentPort.postMessage(fault ? { fault } : { isModel: true });
  } catch (error) {
    const isFair = error instanceof PatchloomError && !/\n|undefined|\[object /.test(error.message);
    parentPort.postMessage(isFair ? {} : { fault: String(error?.stack ?? error) });
  }
});
