// Judges one frame at each kind of detail. It runs in the browser.
import { tessellate, Tessellator } from '../../src/index.ts';
import { device, frameOf } from './gpu.js';
import { difference, errorOf, faultsOf, labelled } from './measure.js';
import { pixelError, randomView } from './views.js';

/** The errors are shares of what was allowed. */
export async function judgeFrames(source, { rate, share, pixels, camera, threadShape }) {
  const model = labelled(source);
  const [tolerance, view] = [share * model.size, randomView(model, camera)];
  const tessellator = await Tessellator.create(device, model, { maxTriangles: 2e6, threadShape });
  const frames = [];
  for (const detail of [{ rate }, { tolerance }, { pixels, cull: false, ...view }])
    frames.push(await frameOf(tessellator, detail));
  tessellator.destroy();
  const [uniform, inSpace, onScreen] = frames;
  const onCpu = tessellate(model, { tolerance });
  return {
    ...difference(uniform, tessellate(model, { rate }), model.size),
    faults: [...frames, onCpu].map(faultsOf),
    coarsened: frames.some(({ coarsened }) => coarsened),
    againstCpu: inSpace.indices.length / onCpu.indices.length,
    error: errorOf(model, inSpace) / tolerance,
    pixelError: pixelError(model, onScreen, view) / pixels,
  };
}
