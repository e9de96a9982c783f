import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  Sphere,
  Vector3,
} from 'three';
import type { Tessellator } from '../gpu/tessellator.js';
import type { Box } from '../math/box.js';
import type { Mesh } from '../tessellation/mesh.js';
import type { WebGPUBackend } from './backend.js';

const ATTRIBUTES = ['position', 'normal', 'uv', 'color'];

export function setBounds(geometry: BufferGeometry, { min, max }: Box, margin = 0): void {
  geometry.boundingBox = new Box3(new Vector3(...min), new Vector3(...max)).expandByScalar(margin);
  geometry.boundingSphere = geometry.boundingBox.getBoundingSphere(new Sphere());
}

/** A geometry whose data is on the GPU or yet to come, so that its bounds must be told. */
export class BoundedGeometry extends BufferGeometry {
  override computeBoundingBox(): void {}
  override computeBoundingSphere(): void {}
}

/** Attributes that stand for a tessellator's own buffers. Their arrays only give three.js their types. */
export function sharedGeometry(
  backend: WebGPUBackend,
  tessellator: Tessellator,
  materialIndices: number[],
): BoundedGeometry {
  const geometry = new BoundedGeometry();
  const standingFor = <T extends object>(buffer: GPUBuffer, attribute: T): T => {
    backend.get(attribute).buffer = buffer;
    return attribute;
  };
  tessellator.vertexLayouts.forEach(({ arrayStride, attributes }, slot) => {
    const data = standingFor(
      tessellator.vertexBuffers[slot],
      new InterleavedBuffer(new Float32Array(arrayStride), arrayStride / 4),
    );
    for (const { shaderLocation, offset, format } of attributes)
      geometry.setAttribute(
        ATTRIBUTES[shaderLocation],
        new InterleavedBufferAttribute(data, Number(format.at(-1)), offset / 4),
      );
  });
  geometry.setIndex(standingFor(tessellator.indexBuffer, new BufferAttribute(new Uint32Array(3), 1)));
  const indirect = standingFor(tessellator.indirectBuffer, new BufferAttribute(new Uint32Array(5), 5));
  geometry.addEventListener('dispose', () => indirect.dispose?.());
  for (const materialIndex of materialIndices) geometry.addGroup(0, 3, materialIndex);
  return Object.assign(geometry, { indirect });
}

/** An ordinary geometry. One that has the same counts is overwritten. */
export function plainGeometry(mesh: Mesh, materialIndices: number[], before?: BufferGeometry): BufferGeometry {
  const isSameSize =
    before?.index?.count === mesh.indices.length && before.attributes.position.array.length === mesh.positions.length;
  const geometry = isSameSize ? before : new BufferGeometry().setIndex(new BufferAttribute(mesh.indices, 1));
  [mesh.positions, mesh.normals, mesh.uvs, mesh.colors].forEach((values, k) => {
    if (values && isSameSize) (geometry.attributes[ATTRIBUTES[k]] as BufferAttribute).set(values).needsUpdate = true;
    else if (values)
      geometry.setAttribute(ATTRIBUTES[k], new BufferAttribute(new Float32Array(values), k === 2 ? 2 : 3));
  });
  geometry.groups = mesh.groups.map(({ start, count }, group) => ({
    start,
    count,
    materialIndex: materialIndices[group],
  }));
  geometry.computeBoundingBox();
  geometry.computeBoundingSphere();
  return geometry;
}
