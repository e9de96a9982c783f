import { PatchloomError } from '../../errors.js';
import { boxOf, centre } from '../../math/box.js';
import { linearLight } from '../../math/color.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Mesh } from '../../tessellation/mesh.js';
import { bytesOf, utf8, type MeshSource, type MeshWriter } from './source.js';

const [FLOAT, UNSIGNED_INT, ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER] = [5126, 5125, 34962, 34963];
const [MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];

/** Binary glTF 2.0, with a node for each group. Positions are f32, relative to a translation that keeps f64's digits. */
export const glbWriter: MeshWriter = {
  passes: 2,
  async *write(source) {
    const { json, binaryLength } = await describe(source);
    const text = utf8(json + ' '.repeat(-utf8(json).length & 3));
    const length = 28 + text.length + binaryLength;
    if (length >= 2 ** 32)
      throw new PatchloomError('limit', 'this mesh is over the 4 GiB that a GLB file holds; write STL or PLY');
    yield bytesOf(Uint32Array.of(MAGIC, 2, length, text.length, JSON_CHUNK));
    yield text;
    yield bytesOf(Uint32Array.of(binaryLength, BINARY_CHUNK));
    for await (const mesh of source.pieces()) {
      yield* [...Object.values(attributesOf(mesh, source)), mesh.indices.slice()].map(bytesOf);
    }
  },
};

const originOf = ({ model }: MeshSource): Vec3 => centre(model.bounds);

function attributesOf({ positions, normals, uvs, colors }: Mesh, source: MeshSource): Record<string, Float32Array> {
  const origin = originOf(source);
  return {
    POSITION: new Float32Array(positions.map((x, at) => x - origin[at % 3])),
    NORMAL: new Float32Array(normals),
    // glTF's v runs down the image.
    ...(source.model.structure.patchUvs && { TEXCOORD_0: new Float32Array(uvs).map((x, at) => (at & 1 ? 1 - x : x)) }),
    ...(colors && { COLOR_0: new Float32Array(colors).map(linearLight) }),
  };
}

async function describe(source: MeshSource): Promise<{ json: string; binaryLength: number }> {
  const { groups } = source.model;
  const materials = [...new Set(groups.map(({ material }) => material).filter(Boolean))];
  const [bufferViews, accessors]: object[][] = [[], []];
  const primitives = groups.map((): object[] => []);
  let byteOffset = 0;
  const addView = ({ byteLength }: ArrayBufferView, target: number): number => {
    bufferViews.push({ buffer: 0, byteOffset, byteLength, target });
    byteOffset += byteLength;
    return bufferViews.length - 1;
  };

  for await (const mesh of source.pieces()) {
    const count = mesh.positions.length / 3;
    const attributes: Record<string, number> = {};
    for (const [name, values] of Object.entries(attributesOf(mesh, source))) {
      const accessor = {
        bufferView: addView(values, ARRAY_BUFFER),
        componentType: FLOAT,
        count,
        type: `VEC${values.length / count}`,
      };
      attributes[name] = accessors.push(name === 'POSITION' ? { ...accessor, ...boxOf(values) } : accessor) - 1;
    }
    const bufferView = addView(mesh.indices, ELEMENT_ARRAY_BUFFER);
    mesh.groups.forEach(({ start, count, material }, group) => {
      if (count === 0) return;
      const indices =
        accessors.push({ bufferView, byteOffset: 4 * start, componentType: UNSIGNED_INT, count, type: 'SCALAR' }) - 1;
      primitives[group].push({ attributes, indices, material: material ? materials.indexOf(material) : undefined });
    });
  }

  const meshes = groups
    .map(({ name }, group) => ({ name: name || undefined, primitives: primitives[group] }))
    .filter((mesh) => mesh.primitives.length > 0);
  const gltf = {
    asset: { version: '2.0', generator: 'Patchloom' },
    scene: 0,
    scenes: [{ nodes: [...meshes.keys()] }],
    nodes: meshes.map(({ name }, mesh) => ({ name, mesh, translation: originOf(source) })),
    meshes,
    materials:
      materials.length > 0
        ? materials.map((name) => ({ name, pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.6 } }))
        : undefined,
    accessors,
    bufferViews,
    buffers: [{ byteLength: byteOffset }],
  };
  return { json: JSON.stringify(gltf), binaryLength: byteOffset };
}
