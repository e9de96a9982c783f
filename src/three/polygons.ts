import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from 'three';
import { PatchloomError } from '../errors.js';
import { boxOf, diagonal } from '../math/box.js';
import { weldPoints } from '../math/weld.js';
import type { Polygons } from '../model/polygons.js';
import { pairTriangles } from '../surfacing/quads.js';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

export interface GeometryCage extends Polygons {
  /** For each point, a vertex of the geometry that lies there. */
  vertices: Uint32Array;
  /** For each group, the index of its material. */
  materialIndices: number[];
}

const valuesAt = (attribute: Attribute, vertex: number, count = attribute.itemSize): number[] =>
  Array.from({ length: count }, (_, k) => attribute.getComponent(vertex, k));

/** For each vertex, its point. Vertices that coincide stay apart if a morph target or a bone could part them, as lips do. */
function weld(
  { attributes, morphAttributes }: BufferGeometry,
  xyz: Float64Array,
): { pointOf: Uint32Array; vertices: number[] } {
  const tolerance = 1e-6 * diagonal(boxOf(xyz));
  const { skinIndex, skinWeight } = attributes;
  const pullOf = (vertex: number, bone: number): number =>
    valuesAt(skinIndex, vertex).reduce(
      (total, own, k) => total + (own === bone ? skinWeight.getComponent(vertex, k) : 0),
      0,
    );
  const moveAlike = (a: number, b: number): boolean =>
    (morphAttributes.position ?? []).every((target) =>
      valuesAt(target, a).every((x, k) => Math.abs(x - target.getComponent(b, k)) <= 10 * tolerance),
    ) &&
    (!skinIndex ||
      !skinWeight ||
      valuesAt(skinIndex, a).every((bone) => Math.abs(pullOf(a, bone) - pullOf(b, bone)) < 0.01));

  const vertices: number[] = [];
  const pointsAt = new Map<number, number[]>();
  const pointOf = weldPoints(xyz, tolerance).map((first, vertex) => {
    const known = pointsAt.get(first) ?? pointsAt.set(first, []).get(first)!;
    return (
      known.find((point) => moveAlike(vertices[point], vertex)) ?? known[known.push(vertices.push(vertex) - 1) - 1]
    );
  });
  return { pointOf, vertices };
}

/**
 * The cage of a triangle mesh: its vertices welded, and its triangles paired where they were quads. With `groups: false`
 * it ignores the geometry's groups, as three.js does for a mesh with one material.
 *
 * @example
 * const model = await modelFromPolygons(cageOfGeometry(new BoxGeometry()));
 */
export function cageOfGeometry(
  geometry: BufferGeometry,
  { quads = true, groups = true }: { quads?: boolean; groups?: boolean } = {},
): GeometryCage {
  const { position, uv, color } = geometry?.attributes ?? {};
  if (!position) throw new PatchloomError('bad-option', 'expected a BufferGeometry with positions');
  const xyz = new Float64Array(3 * position.count).map((_, at) => position.getComponent(Math.floor(at / 3), at % 3));
  const { pointOf, vertices } = weld(geometry, xyz);
  const points = Float64Array.from(vertices.flatMap((vertex) => valuesAt(position, vertex, 3)));

  const { start, count } = geometry.drawRange;
  const end = Math.min(start + count, (geometry.index ?? position).count);
  const [cornerVertex, cornerGroup]: number[][] = [[], []];
  const materialIndices: number[] = [];
  for (const range of groups && geometry.groups.length > 0 ? geometry.groups : [{ start, count, materialIndex: 0 }]) {
    const { materialIndex = 0 } = range;
    if (!materialIndices.includes(materialIndex)) materialIndices.push(materialIndex);
    for (let at = Math.max(start, range.start); at + 2 < Math.min(end, range.start + range.count); at += 3) {
      const triangle = [0, 1, 2].map((k) => geometry.index?.getX(at + k) ?? at + k);
      // A triangle that welding has collapsed, as at a sphere's pole, has no area to lose.
      if (new Set(triangle.map((vertex) => pointOf[vertex])).size < 3) continue;
      cornerVertex.push(...triangle);
      cornerGroup.push(...triangle.map(() => materialIndices.indexOf(materialIndex)));
    }
  }
  const uvAt = (corner: number): number[] => (uv ? valuesAt(uv, cornerVertex[corner], 2) : []);
  const canJoin = (a: number, b: number): boolean =>
    quads && cornerGroup[a] === cornerGroup[b] && uvAt(a).every((x, k) => x === uvAt(b)[k]);
  const cornerPoint = cornerVertex.map((vertex) => pointOf[vertex]);
  const faces = pairTriangles(points, cornerPoint, canJoin);
  return {
    points,
    faces: faces.map((corners) => corners.map((corner) => cornerPoint[corner])),
    uvs: uv && faces.map((corners) => corners.flatMap(uvAt)),
    colors: color && vertices.flatMap((vertex) => valuesAt(color, vertex, 3)),
    groups: materialIndices.map((index) => ({ name: '', material: String(index) })),
    faceGroups: faces.map(([corner]) => cornerGroup[corner]),
    vertices: Uint32Array.from(vertices),
    materialIndices,
  };
}
