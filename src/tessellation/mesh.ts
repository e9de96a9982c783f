import type { Group } from '../model/model.js';

/** The triangles of one of a model's groups: `count` indices from `start`. */
export interface MeshGroup extends Group {
  start: number;
  count: number;
}

/**
 * Triangles as flat arrays. Where normals or texture coordinates differ across an edge its vertices are repeated, with
 * positions that are equal to the last bit.
 */
export interface Mesh<Attribute extends Float32Array | Float64Array = Float32Array | Float64Array> {
  /** xyz in model coordinates. */
  positions: Float64Array;
  normals: Attribute;
  uvs: Attribute;
  /** Red, green and blue, if the model has vertex colours. */
  colors?: Attribute;
  /** Three for each triangle, counter-clockwise. */
  indices: Uint32Array;
  /** One for each of `model.groups`. */
  groups: MeshGroup[];
}

/** `firstTriangles` has an entry for each group, and then the total. */
export function meshGroups(groups: readonly Group[], firstTriangles: ArrayLike<number>): MeshGroup[] {
  return groups.map((group, i) => ({
    ...group,
    start: 3 * firstTriangles[i],
    count: 3 * (firstTriangles[i + 1] - firstTriangles[i]),
  }));
}

/** Removes the vertices that no triangle uses, such as the corners of culled tiles. It reuses the arrays. */
export function dropUnusedVertices<T extends Float32Array | Float64Array>(mesh: Mesh<T>): Mesh<T> {
  const { positions, normals, uvs, colors, indices } = mesh;
  const renumbered = new Uint32Array(positions.length / 3);
  for (let at = 0; at < indices.length; at++) renumbered[indices[at]] = 1;
  let kept = 0;
  for (let vertex = 0; vertex < renumbered.length; vertex++) {
    if (!renumbered[vertex]) continue;
    for (let k = 0; k < 3; k++) {
      positions[3 * kept + k] = positions[3 * vertex + k];
      normals[3 * kept + k] = normals[3 * vertex + k];
      if (colors) colors[3 * kept + k] = colors[3 * vertex + k];
    }
    for (let k = 0; k < 2; k++) uvs[2 * kept + k] = uvs[2 * vertex + k];
    renumbered[vertex] = kept++;
  }
  if (kept === renumbered.length) return mesh;
  for (let at = 0; at < indices.length; at++) indices[at] = renumbered[indices[at]];
  return {
    ...mesh,
    positions: positions.slice(0, 3 * kept),
    normals: normals.slice(0, 3 * kept) as T,
    uvs: uvs.slice(0, 2 * kept) as T,
    ...(colors && { colors: colors.slice(0, 3 * kept) as T }),
  };
}
