import { clamp } from '../../math/vec3.js';
import type { Mesh } from '../../tessellation/mesh.js';
import { batches, utf8, type MeshWriter } from './source.js';

/** Binary PLY with f64 positions, f32 normals and texture coordinates, and colours as bytes. */
export const plyWriter: MeshWriter = {
  passes: 3,
  async *write({ model, triangles, pieces }) {
    const textured = model.structure.patchUvs !== null;
    let count = 0;
    for await (const { positions } of pieces()) count += positions.length / 3;
    const properties = [
      'double x',
      'double y',
      'double z',
      'float nx',
      'float ny',
      'float nz',
      ...(textured ? ['float s', 'float t'] : []),
      ...(model.structure.patchColors ? ['uchar red', 'uchar green', 'uchar blue'] : []),
    ];
    const header = [
      'ply',
      'format binary_little_endian 1.0',
      'comment made by Patchloom',
      `element vertex ${count}`,
      ...properties.map((property) => `property ${property}`),
      `element face ${triangles}`,
      'property list uchar uint vertex_indices',
      'end_header\n',
    ];
    yield utf8(header.join('\n'));
    for await (const mesh of pieces()) {
      for (const [start, end] of batches(mesh.positions.length / 3)) yield vertices(mesh, start, end, textured);
    }
    let base = 0;
    for await (const { positions, indices } of pieces()) {
      for (const [start, end] of batches(indices.length / 3)) yield faces(indices.subarray(3 * start, 3 * end), base);
      base += positions.length / 3;
    }
  },
};

function vertices(
  { positions, normals, uvs, colors }: Mesh,
  start: number,
  end: number,
  textured: boolean,
): Uint8Array {
  const size = (textured ? 44 : 36) + (colors ? 3 : 0);
  const view = new DataView(new ArrayBuffer(size * (end - start)));
  for (let vertex = start, at = 0; vertex < end; vertex++, at += size) {
    for (let k = 0; k < 3; k++) {
      view.setFloat64(at + 8 * k, positions[3 * vertex + k], true);
      view.setFloat32(at + 24 + 4 * k, normals[3 * vertex + k], true);
      if (textured && k < 2) view.setFloat32(at + 36 + 4 * k, uvs[2 * vertex + k], true);
      if (colors) view.setUint8(at + size - 3 + k, Math.round(255 * clamp(colors[3 * vertex + k])));
    }
  }
  return new Uint8Array(view.buffer);
}

function faces(indices: Uint32Array, base: number): Uint8Array {
  const view = new DataView(new ArrayBuffer((13 * indices.length) / 3));
  for (let first = 0, at = 0; first < indices.length; first += 3, at += 13) {
    view.setUint8(at, 3);
    for (let k = 0; k < 3; k++) view.setUint32(at + 1 + 4 * k, base + indices[first + k], true);
  }
  return new Uint8Array(view.buffer);
}
