import type { Model } from '../model/model.js';
import { Budget } from './budget.js';
import { finishOf } from './finish.js';
import { Frame } from './frame.js';
import { originOf } from './records.js';
import type { TessellatorOptions } from './tessellator.js';
import { checkVertexFormat } from './vertex-format.js';

/** Checks a Tessellator's options, and makes what it draws with. */
export async function openFrame(
  device: GPUDevice,
  model: Model,
  options: TessellatorOptions,
): Promise<[Frame, Budget]> {
  const { origin = originOf(model), vertexFormat = 'full', threadShape, wideTries } = options;
  checkVertexFormat(vertexFormat);
  const room = new Budget(model, options.maxTriangles);
  const finish = options.finish ?? finishOf(device, options.displacement, model.size);
  return [await Frame.create(device, { model, origin, room, finish, vertexFormat, threadShape, wideTries }), room];
}
