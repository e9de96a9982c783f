import { dropUnusedVertices, meshGroups, type Mesh } from '../tessellation/mesh.js';
import { readBuffers } from './device.js';
import type { Frame } from './frame.js';
import { DRAW_WORDS, HEADER } from './layout.js';
import { unpackVertices } from './vertex-format.js';

export interface FrameStats {
  triangles: number;
  vertices: number;
  /** Whether the frame is coarser than was asked, to stay within its budget. */
  coarsened: boolean;
}

function statsOf(bytes: ArrayBuffer): FrameStats {
  const header = new Uint32Array(bytes);
  return {
    triangles: header[HEADER.TRIANGLES],
    vertices: header[HEADER.VERTICES],
    coarsened: header[HEADER.COARSENED] !== 0,
  };
}

export function readStats({ device, buffers }: Frame): Promise<FrameStats> {
  return readBuffers(device, [[buffers.plan, 4 * HEADER.WORDS]], ([header]) => statsOf(header));
}

/** The mesh of the last frame submitted before the call. Its size is not known until then, so whole buffers are copied. */
export async function readMesh({ device, buffers, origin, setup }: Frame): Promise<Mesh<Float32Array>> {
  const { model } = setup;
  const whole = (buffer: GPUBuffer): [GPUBuffer, number] => [buffer, buffer.size];
  const parts = [
    [buffers.plan, 4 * HEADER.WORDS],
    ...[buffers.indirect, buffers.placedVertices, buffers.placedIndices, buffers.placedColors].map(whole),
  ] as [GPUBuffer, number][];
  return readBuffers(device, parts, ([header, indirect, vertexBytes, indexBytes, colorBytes]) => {
    const { triangles, vertices } = statsOf(header);
    const draws = new Uint32Array(indirect);
    const groups = meshGroups(model.groups, [
      ...model.groups.map((_, group) => draws[DRAW_WORDS * (group + 1) + 2] / 3),
      triangles,
    ]);
    return dropUnusedVertices({
      ...unpackVertices(vertexBytes, setup.vertexFormat, vertices, origin),
      ...(model.structure.patchColors && { colors: new Float32Array(colorBytes).slice(0, 3 * vertices) }),
      indices: new Uint32Array(indexBytes).slice(0, 3 * triangles),
      groups,
    });
  });
}
