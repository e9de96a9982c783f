// The cage as the first level: its sharpness, what its borders and non-manifold places become, and its holes.
import { bucket, bucketsOf, type Buckets } from '../../math/buckets.js';
import type { Cage, SubdivisionRules } from '../../model/cage.js';
import { edgeKey, taggedSharpness } from '../../model/creases.js';
import type { HalfEdges } from '../../model/half-edges.js';
import { levelOf, type Level } from './level.js';

/** As in OpenSubdiv and RenderMan, a sharpness of 10 or more never decays. */
const decaying = (sharpness: number): number => (sharpness >= 10 ? Infinity : Math.max(0, sharpness));

/** `mesh.sharp` marks the edges that are infinitely sharp whatever their tags. Returns the faces of the mesh that are holes too. */
export function baseLevel(
  cage: Cage,
  mesh: HalfEdges,
  loops: Buckets,
  rules: Required<SubdivisionRules>,
  warnings: string[],
): { level: Level; holes: Set<number> } {
  const tagged = taggedSharpness(mesh, cage, warnings);
  const level = levelOf(
    mesh,
    loops,
    { chaikin: rules.creasing === 'chaikin', smoothTriangles: rules.smoothTriangles },
    (edge) => mesh.origin[edge],
    (edge) => (mesh.sharp[edge] ? Infinity : decaying(tagged[edge])),
  );
  const pins = new Map(cage.sharpPoints.map(({ point, sharpness }) => [mesh.pointOf[point], decaying(sharpness)]));
  const fans = bucketsOf(level.point.length, mesh.pointOf.length, (vertex) => level.point[vertex]);
  for (let point = 0; point < mesh.pointOf.length; point++) {
    const first = fans.start[point];
    const end = fans.start[point + 1];
    const isPinned =
      end - first > 1
        ? !shareOneCrease(level, bucket(fans, point))
        : rules.borders === 'corners' && level.valence[fans.items[first]] === 1;
    for (let at = first; at < end; at++) level.setPin(fans.items[at], isPinned ? Infinity : (pins.get(point) ?? 0));
  }

  const taggedHoles = new Set(cage.holes);
  const holes = new Set<number>();
  if (taggedHoles.size > 0) mesh.cageFace.forEach((cageFace, face) => taggedHoles.has(cageFace) && holes.add(face));
  if (rules.borders === 'none') {
    const isBare = (edge: number): boolean => mesh.twin[edge] < 0 && !(tagged[edge] >= 10);
    const bare = new Set(
      mesh.origin.flatMap((point, edge) => (isBare(edge) ? [point, mesh.origin[mesh.next[edge]]] : [])),
    );
    level.origin.forEach((vertex, edge) => bare.has(level.point[vertex]) && holes.add(level.face[edge]));
  }
  return { level, holes };
}

/** Whether the fans that touch at a point all end on the same two edges, as the pages of a book do. If not, they could part. */
function shareOneCrease(level: Level, vertices: Uint32Array): boolean {
  const creaseOf = (vertex: number): number => {
    const { ends, sharpness } = level.star(vertex);
    const [a, b, more] = ends.filter((_, spoke) => sharpness[spoke] > 0).map((end) => level.point[end]);
    return b === undefined || more !== undefined ? NaN : edgeKey(a, b);
  };
  const crease = creaseOf(vertices[0]);
  return vertices.every((vertex) => creaseOf(vertex) === crease);
}
