import { PatchloomError, quoted } from './errors.js';
import type { MeshWriter } from './formats/mesh/source.js';
import type { Displacement } from './gpu/finish.js';
import { checkModel, type Model } from './model/model.js';
import type { RunOptions } from './run-steps.js';
import { checkDetail, isView } from './tessellation/detail.js';
import type { Mesh } from './tessellation/mesh.js';
import { cpuBackend, MOST_EXPORT_RATE, piecesOf, type ExportDetail } from './tessellation/pieces.js';

const WRITERS = {
  glb: async (): Promise<MeshWriter> => (await import('./formats/mesh/glb.js')).glbWriter,
  obj: async (): Promise<MeshWriter> => (await import('./formats/mesh/obj.js')).objWriter,
  stl: async (): Promise<MeshWriter> => (await import('./formats/mesh/stl.js')).stlWriter,
  ply: async (): Promise<MeshWriter> => (await import('./formats/mesh/ply.js')).plyWriter,
};

export type MeshFormat = 'glb' | 'obj' | 'stl' | 'ply';
export const MESH_FORMATS = Object.keys(WRITERS) as MeshFormat[];

export interface ExportMeshOptions extends Pick<RunOptions, 'signal'> {
  format: MeshFormat;
  /** The device to tessellate on. Default: the CPU, in f64. */
  device?: GPUDevice;
  /** Needs a device. */
  displacement?: Displacement;
  /** Called with the share that is done, the step, and the triangles of the whole mesh. */
  onProgress?: (done: number, step: string, triangles: number) => void;
  /** @internal */ pieceTriangles?: number;
}

/**
 * The bytes of a mesh file, in chunks. The mesh is made piece by piece, so it has no budget and is never coarsened.
 *
 * @example
 * for await (const chunk of exportMesh(model, { tolerance: 0.01 }, { format: 'stl', device })) await file.write(chunk);
 */
export async function* exportMesh(
  model: Model,
  detail: ExportDetail,
  options: ExportMeshOptions,
): AsyncGenerator<Uint8Array> {
  const { format, device, displacement, onProgress, signal, pieceTriangles } = options ?? {};
  checkModel(model);
  checkDetail(detail, MOST_EXPORT_RATE);
  if (isView(detail)) throw new PatchloomError('bad-option', 'an export takes a rate or a tolerance, not pixels');
  if (!MESH_FORMATS.includes(format))
    throw new PatchloomError('bad-option', `format must be one of ${MESH_FORMATS.join(', ')}, not ${quoted(format)}`);
  if (displacement && !device)
    throw new PatchloomError('no-gpu', 'a displacement runs in WGSL, so its export needs a device');

  const writer = await WRITERS[format]();
  const backend = device ? (await import('./gpu/backend.js')).gpuBackend(device, displacement) : cpuBackend;
  const { triangles, count, make, destroy } = await piecesOf(model, detail, backend, pieceTriangles);
  let [made, only]: [number, Mesh?] = [0];
  async function* pieces(): AsyncGenerator<Mesh> {
    for (let piece = 0; piece < count; piece++) {
      onProgress?.(made++ / (count * writer.passes), 'meshing', triangles);
      if (signal) await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      yield count === 1 ? (only ??= await make(0)) : await make(piece);
    }
  }
  try {
    yield* writer.write({ model, triangles, pieces });
    onProgress?.(1, 'meshing', triangles);
  } finally {
    destroy();
  }
}
