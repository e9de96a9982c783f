import { batches, utf8, type MeshWriter } from './source.js';

/** Binary STL, whose coordinates are f32. */
export const stlWriter: MeshWriter = {
  passes: 1,
  async *write({ triangles, pieces }) {
    const header = new Uint8Array(84);
    header.set(utf8('Binary STL from Patchloom'));
    new DataView(header.buffer).setUint32(80, triangles, true);
    yield header;
    for await (const { positions, indices } of pieces()) {
      for (const [start, end] of batches(indices.length / 3))
        yield facets(positions, indices.subarray(3 * start, 3 * end));
    }
  },
};

function facets(positions: Float64Array, indices: Uint32Array): Uint8Array {
  const view = new DataView(new ArrayBuffer((50 * indices.length) / 3));
  const put = (at: number, x: number, y: number, z: number): void => {
    view.setFloat32(at, x, true);
    view.setFloat32(at + 4, y, true);
    view.setFloat32(at + 8, z, true);
  };
  for (let first = 0, at = 0; first < indices.length; first += 3, at += 50) {
    // Newell's sum over the sides, about the first corner.
    const origin = 3 * indices[first];
    let nx = 0,
      ny = 0,
      nz = 0,
      px = 0,
      py = 0,
      pz = 0;
    for (let corner = 0; corner < 3; corner++) {
      const point = 3 * indices[first + corner];
      put(at + 12 + 12 * corner, positions[point], positions[point + 1], positions[point + 2]);
      const x = positions[point] - positions[origin];
      const y = positions[point + 1] - positions[origin + 1];
      const z = positions[point + 2] - positions[origin + 2];
      nx += py * z - pz * y;
      ny += pz * x - px * z;
      nz += px * y - py * x;
      px = x;
      py = y;
      pz = z;
    }
    const size = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1;
    put(at, nx / size, ny / size, nz / size);
  }
  return new Uint8Array(view.buffer);
}
