// Which edges are held, and whether that is enough.
import { PatchloomError, within } from '../../errors.js';
import { cross2, length2, sub2, type Vec2 } from '../../math/vec2.js';
import type { PlateMesh } from './mesh.js';
import { CORNER_ANGLE, type PlateOptions, type Support, type Vertex } from './options.js';
import { edgesBetween } from './paths.js';
import { namePoint } from './plane.js';

export function supportsOf(
  mesh: PlateMesh,
  { support = 'free', edges = [], cornerAngle = CORNER_ANGLE }: PlateOptions,
): Support[] {
  const supports = mesh.edges.map(({ sides }): Support => (sides.length === 1 ? support : 'free'));
  const name = (vertex: Vertex): string => (typeof vertex === 'number' ? `vertex ${vertex}` : namePoint([...vertex]));
  for (const { from, to, support } of edges)
    within(`the ${support} edge from ${name(from)} to ${name(to)}`, () => {
      for (const edge of edgesBetween(mesh, from, to, cornerAngle)) supports[edge] = support;
    });
  for (const piece of mesh.pieces) checkHeld(mesh, piece, supports);
  return supports;
}

/** A piece can neither move nor tilt if an edge of it is clamped, or if its supports are not all on one line. */
function checkHeld(
  { nodes, elements, edges, edgeOf, pieces, input }: PlateMesh,
  piece: number[],
  supports: Support[],
): void {
  const own = piece.flatMap((element) => [...edgeOf.subarray(4 * element, 4 * element + 4)]);
  if (own.some((edge) => supports[edge] === 'clamped')) return;
  const refuse = (cause: string): never => {
    const subject = pieces.length > 1 ? `the separate piece with ${input.name(piece)}` : 'the plate';
    throw new PatchloomError('bad-geometry', `${subject} is unsupported: ${cause}`);
  };
  const held = own.flatMap((edge) => (supports[edge] === 'simple' ? edges[edge].ends.map((node) => nodes[node]) : []));
  if (held.length === 0) refuse('all its edges are free');
  const farthest = (from: Vec2): Vec2 =>
    held.reduce((best, point) => (length2(sub2(point, from)) > length2(sub2(best, from)) ? point : best));
  const start = farthest(held[0]);
  const along = sub2(farthest(start), start);
  const width = (points: Vec2[]): number =>
    points.reduce((most, point) => Math.max(most, Math.abs(cross2(along, sub2(point, start)))), 0);
  if (width(held) < 1e-3 * width(piece.flatMap((element) => elements[element].map((node) => nodes[node]))))
    refuse('its simple supports lie on one line, about which it can turn');
}
