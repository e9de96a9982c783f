// The cage as the first level: its sharpness, what its borders and non-manifold places become, and its holes.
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
  loops: number[][],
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
  const verticesAt = new Map<number, number[]>();
  level.point.forEach((point, vertex) => (verticesAt.get(point) ?? verticesAt.set(point, []).get(point)!).push(vertex));
  for (const [point, vertices] of verticesAt) {
    const isLoneCorner = vertices.length === 1 && level.star(vertices[0]).edges.length === 1;
    const isPinned =
      (isLoneCorner && rules.borders === 'corners') || (vertices.length > 1 && !shareOneCrease(level, vertices));
    for (const vertex of vertices) level.setPin(vertex, isPinned ? Infinity : (pins.get(point) ?? 0));
  }

  const taggedHoles = new Set(cage.holes);
  const holes = new Set(mesh.cageFace.flatMap((cageFace, face) => (taggedHoles.has(cageFace) ? [face] : [])));
  if (rules.borders === 'none') {
    const isBare = (edge: number): boolean => mesh.twin[edge] < 0 && !(tagged[edge] >= 10);
    const bare = new Set(
      mesh.origin.flatMap((point, edge) => (isBare(edge) ? [point, mesh.origin[mesh.next[edge]]] : [])),
    );
    loops.forEach((loop, face) => loop.some((edge) => bare.has(mesh.origin[edge])) && holes.add(face));
  }
  return { level, holes };
}

/** Whether the fans that touch at a point all end on the same two edges, as the pages of a book do. If not, they could part. */
function shareOneCrease(level: Level, vertices: number[]): boolean {
  const creaseOf = (vertex: number): number => {
    const { ends, sharpness } = level.star(vertex);
    const [a, b, more] = ends.filter((_, spoke) => sharpness[spoke] > 0).map((end) => level.point[end]);
    return b === undefined || more !== undefined ? NaN : edgeKey(a, b);
  };
  return vertices.every((vertex) => creaseOf(vertex) === creaseOf(vertices[0]));
}
