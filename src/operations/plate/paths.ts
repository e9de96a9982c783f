// The edges between two vertices that a user names.
import { PatchloomError } from '../../errors.js';
import { cross2, length2, nearestOnSegment, sub2, turnBetween, type Vec2 } from '../../math/vec2.js';
import { DEGREE } from '../../math/vec3.js';
import { REACH } from './locate.js';
import type { Edge, PlateMesh } from './mesh.js';
import type { Vertex } from './options.js';
import { namePoint } from './plane.js';

function placeOf({ input, plane, nodes }: PlateMesh, vertex: Vertex): Vec2 {
  const given = typeof vertex === 'number' && input.points[vertex - input.firstVertex];
  const place = typeof vertex === 'number' ? given && plane.project(given) : plane.fromPlan(vertex[0], vertex[1]);
  if (!place) throw new PatchloomError('bad-index', `there is no vertex ${String(vertex)}`);
  const gap = (node: Vec2): number => length2(sub2(node, place));
  const nearest = nodes.reduce((best, node) => (gap(node) < gap(best) ? node : best));
  if (gap(nearest) <= REACH * plane.size) return nearest;
  throw new PatchloomError(
    'bad-option',
    `no element has a corner at ${namePoint(plane.lift(place))}; the nearest is at ${namePoint(plane.lift(nearest))}`,
  );
}

/** The line may cross an opening, but no element. */
function straightPath({ nodes, edges, plane }: PlateMesh, from: Vec2, to: Vec2): number[] | undefined {
  const isOn = nodes.map((node) => length2(sub2(nearestOnSegment(from, to, node), node)) <= REACH * plane.size);
  const found = edges.flatMap(({ ends: [a, b] }, edge) => (isOn[a] && isOn[b] ? [edge] : []));
  const touches = (end: Vec2): boolean =>
    found.some((edge) => edges[edge].ends.some((node) => length2(sub2(nodes[node], end)) <= REACH * plane.size));
  const sideOf = (p: Vec2, q: Vec2, point: Vec2): number => Math.sign(cross2(sub2(q, p), sub2(point, p)));
  const crosses = ({ ends: [a, b] }: Edge): boolean => {
    const [p, q] = [nodes[a], nodes[b]];
    if (isOn[a] || isOn[b]) return false;
    return sideOf(from, to, p) * sideOf(from, to, q) < 0 && sideOf(p, q, from) * sideOf(p, q, to) < 0;
  };
  return touches(from) && touches(to) && !edges.some(crosses) ? found : undefined;
}

/** The ways along the border that pass no corner, the shortest first. */
function borderPaths(
  { nodes, edges }: PlateMesh,
  ends: Vec2[],
  cornerAngle: number,
): { path: number[]; length: number }[] {
  const leaving = new Map(edges.flatMap(({ ends: [start], sides }, edge) => (sides.length > 1 ? [] : [[start, edge]])));
  const chordOf = (edge: number): Vec2 => sub2(nodes[edges[edge].ends[1]], nodes[edges[edge].ends[0]]);
  const isAt = (node: number, place: Vec2): boolean => length2(sub2(nodes[node], place)) === 0;
  const walk = (first: number, goal: Vec2): number[][] => {
    for (const path = [first]; ;) {
      const last = path.at(-1)!;
      if (isAt(edges[last].ends[1], goal)) return [path];
      const next = leaving.get(edges[last].ends[1])!;
      if (next === first || turnBetween(chordOf(last), chordOf(next)) > cornerAngle * DEGREE) return [];
      path.push(next);
    }
  };
  return [...leaving]
    .flatMap(([node, edge]) => ends.flatMap((end, k) => (isAt(node, end) ? walk(edge, ends[1 - k]) : [])))
    .map((path) => ({ path, length: path.reduce((sum, edge) => sum + length2(chordOf(edge)), 0) }))
    .sort((a, b) => a.length - b.length);
}

/** Those on the straight line between the vertices, or else those on the shorter way along a curved border. */
export function edgesBetween(mesh: PlateMesh, from: Vertex, to: Vertex, cornerAngle: number): number[] {
  const refuse = (message: string): never => {
    throw new PatchloomError('bad-option', message);
  };
  const [start, end] = [placeOf(mesh, from), placeOf(mesh, to)];
  if (start === end) refuse('both ends are at one place');
  const straight = straightPath(mesh, start, end);
  if (straight) return straight;
  const [best, other] = borderPaths(mesh, [start, end], cornerAngle);
  if (!best) refuse('neither a straight line of edges nor a border without corners joins these two vertices');
  if (other && other.length < 1.001 * best.length)
    refuse('both ways round the border are as long as each other: give the support in two parts');
  return best.path;
}
