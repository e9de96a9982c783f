// The parts of an assembly are tessellated once, in their own coordinates. This copies them to their places.
import type { Affine } from '../math/affine.js';
import { bucket, bucketsOf } from '../math/buckets.js';
import type { Assembly, Instance } from '../model/assembly.js';
import type { Mesh, MeshGroup } from './mesh.js';

/** The part of each vertex of a mesh that is not yet placed. */
export function partsOfVertices({ parts }: Assembly, { positions, indices, groups }: Mesh): Uint32Array {
  const partOf = new Uint32Array(positions.length / 3);
  parts.forEach((own, part) => {
    for (const { start, count } of groups.slice(...own.groups))
      for (let at = start; at < start + count; at++) partOf[indices[at]] = part;
  });
  return partOf;
}

/**
 * Vertices come instance after instance. Triangles come group after group, and within a group instance after instance.
 * The instances must be in the assembly's order.
 */
export function placeMesh<T extends Float32Array | Float64Array>(
  assembly: Assembly,
  mesh: Mesh<T>,
  instances: readonly Instance[] = assembly.instances,
): Mesh<T> {
  const { parts } = assembly;
  const partOf = partsOfVertices(assembly, mesh);
  const byPart = bucketsOf(partOf.length, parts.length, (vertex) => partOf[vertex]);
  const rank = new Uint32Array(partOf.length);
  byPart.items.forEach((vertex, at) => (rank[vertex] = at - byPart.start[partOf[vertex]]));

  const firstVertex = [0];
  instances.forEach(({ part }, i) => firstVertex.push(firstVertex[i] + bucket(byPart, part).length));
  const sized = <A>(like: A, width: number): A =>
    new ((like as Float64Array).constructor as new (length: number) => A)(width * firstVertex[instances.length]);
  const [positions, normals, uvs] = [sized(mesh.positions, 3), sized(mesh.normals, 3), sized(mesh.uvs, 2)];
  const colors = mesh.colors && sized(mesh.colors, 3);
  instances.forEach(({ part, map, normalMap }, i) => {
    const sources = bucket(byPart, part);
    for (let k = 0, vertex = firstVertex[i]; k < sources.length; k++, vertex++) {
      const [from, to] = [3 * sources[k], 3 * vertex];
      const x = row(normalMap, 0, mesh.normals, from);
      const y = row(normalMap, 1, mesh.normals, from);
      const z = row(normalMap, 2, mesh.normals, from);
      const size = Math.sqrt(x * x + y * y + z * z) || 1;
      normals[to] = x / size;
      normals[to + 1] = y / size;
      normals[to + 2] = z / size;
      for (let axis = 0; axis < 3; axis++) {
        positions[to + axis] = row(map, axis, mesh.positions, from) + map[9 + axis];
        if (colors) colors[to + axis] = mesh.colors![from + axis];
      }
      uvs[2 * vertex] = mesh.uvs[2 * sources[k]];
      uvs[2 * vertex + 1] = mesh.uvs[2 * sources[k] + 1];
    }
  });

  const placed = bucketsOf(instances.length, parts.length, (i) => instances[i].part);
  let next = 0;
  const groups = parts.flatMap((own, part) =>
    mesh.groups.slice(...own.groups).map((group): MeshGroup => {
      const count = group.count * bucket(placed, part).length;
      return { ...group, start: (next += count) - count, count };
    }),
  );
  const indices = new Uint32Array(next);
  parts.forEach(({ groups: [first, end] }, part) => {
    for (let group = first; group < end; group++) {
      const { start, count } = mesh.groups[group];
      let to = groups[group].start;
      for (const i of bucket(placed, part)) {
        // A mirror would turn the triangles clockwise.
        const second = instances[i].isMirrored ? 2 : 1;
        for (let from = start; from < start + count; from += 3) {
          indices[to++] = firstVertex[i] + rank[mesh.indices[from]];
          indices[to++] = firstVertex[i] + rank[mesh.indices[from + second]];
          indices[to++] = firstVertex[i] + rank[mesh.indices[from + 3 - second]];
        }
      }
    }
  });
  return { positions, normals, uvs, ...(colors && { colors }), indices, groups };
}

const row = (m: Affine, k: number, xyz: Float32Array | Float64Array, at: number): number =>
  m[k] * xyz[at] + m[3 + k] * xyz[at + 1] + m[6 + k] * xyz[at + 2];
