import { PatchloomError } from '../errors.js';
import { ZERO } from '../math/vec3.js';
import { assemblyOf } from '../model/assembly.js';
import type { Mesh } from '../tessellation/mesh.js';
import type { Backend } from '../tessellation/pieces.js';
import { partsOfVertices } from '../tessellation/place.js';
import { readBuffers } from './device.js';
import { finishOf, type Displacement } from './finish.js';
import { Frame } from './frame.js';
import { HEADER, STATE } from './layout.js';
import { readMesh, readStats } from './read-frame.js';
import { originOf } from './records.js';

/** Makes the pieces of an export on the GPU. Each piece rates the whole model and fills only its own tiles. */
export function gpuBackend(device: GPUDevice, displacement?: Displacement): Backend {
  return async (model, tiling, detail) => {
    const finish = finishOf(device, displacement, model.size);
    const assembly = assemblyOf(model.structure);
    // A piece also holds every corner, and the other copies of the edges round it.
    const frameFor = (triangles: number): Promise<Frame> =>
      Frame.create(device, {
        model,
        tiling,
        origin: assembly ? ZERO : originOf(model),
        leavesParts: true,
        finish,
        room: { triangles, vertices: 2 * triangles + tiling.cornerVertices, leastLoad: 0 },
      });
    const submit = (frame: Frame, first: number, end: number): void => {
      const encoder = device.createCommandEncoder();
      frame.encode(encoder, detail, { places: [first, end] });
      device.queue.submit([encoder.finish()]);
    };

    const open = async (mostTriangles: number): ReturnType<Awaited<ReturnType<Backend>>['open']> => {
      const frame = await frameFor(mostTriangles);
      const make = async (first: number, end: number): Promise<Mesh> => {
        submit(frame, first, end);
        const [{ coarsened }, mesh] = await Promise.all([readStats(frame), readMesh(frame)]);
        if (coarsened)
          throw new PatchloomError(
            'limit',
            'too many patches meet in one edge for the GPU to export them; export on the CPU',
          );
        if (assembly)
          partsOfVertices(assembly, mesh).forEach((part, vertex) => {
            for (let k = 0; k < 3; k++) mesh.positions[3 * vertex + k] += frame.anchors![part][k];
          });
        return mesh;
      };
      return { make, destroy: () => frame.destroy() };
    };

    const planner = await frameFor(1);
    try {
      submit(planner, 0, 0);
      return await readBuffers(
        device,
        [[planner.buffers.plan, 4 * (HEADER.WORDS + STATE.WORDS * tiling.tiles.length)]],
        ([bytes]) => {
          const plan = new Uint32Array(bytes);
          const sizes = tiling.tiles.map((_, tile) => plan[HEADER.WORDS + STATE.WORDS * tile + STATE.TRIANGLES]);
          return { sizes, capped: plan[HEADER.COARSENED] !== 0, open };
        },
      );
    } finally {
      planner.destroy();
    }
  };
}
