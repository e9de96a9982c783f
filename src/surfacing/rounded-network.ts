// Each face of a polyhedron shrinks within its plane, and arcs bridge the gaps.
import { listAt } from '../math/lists.js';
import {
  add,
  addScaled,
  angle,
  areaVector,
  cross,
  distance,
  dot,
  lerp,
  mean,
  pointAt,
  reject,
  scale,
  sub,
  unit,
  type Vec3,
} from '../math/vec3.js';
import { faceLoop, type HalfEdges } from '../model/half-edges.js';
import { arcReach } from './gregory/sides.js';

/** `free` rounds an edge as far as its faces allow, `keep` leaves it sharp, and a number is a fillet's radius. */
export type EdgeLabel = 'free' | 'keep' | number;

/** How far a free edge moves towards the centre of a face that cannot shrink to a point. */
const FREE_SHARE = 0.6;
export const FLAT = 1e-6;

/** A point of the network. It is found by its name, so that the network's topology never hangs on rounding errors. */
interface Node {
  name: string;
  position: Vec3;
  normal: Vec3;
}

/** The curves of the rounded polyhedron, and the curves round each of its faces. */
export function roundedNetwork(
  mesh: HalfEdges,
  labels: EdgeLabel[],
  points: Float64Array,
): { curves: Vec3[][]; faces: number[][]; overrun: number[] } {
  const { origin, next, twin } = mesh;
  const loops = mesh.firstEdge.map((_, face) => faceLoop(mesh, face));
  const [faceOf, previous]: number[][] = [[], []];
  loops.forEach((loop, face) => loop.forEach((edge, i) => ([faceOf[edge], previous[edge]] = [face, loop.at(i - 1)!])));
  const start = (edge: number): Vec3 => pointAt(points, origin[edge]);
  const along = (edge: number): Vec3 => unit(sub(start(next[edge]), start(edge)));
  const [normals, centres] = [
    loops.map((loop) => unit(areaVector(loop.map(start)))),
    loops.map((loop) => mean(loop.map(start))),
  ];
  const inward = (edge: number): Vec3 => unit(cross(normals[faceOf[edge]], along(edge)));
  const isKept = (edge: number): boolean => labels[edge] === 'keep';
  const insetOf = (edge: number, label = labels[edge]): number => {
    if (label === 'free') return FREE_SHARE * dot(sub(centres[faceOf[edge]], start(edge)), inward(edge));
    return label === 'keep' ? 0 : label * Math.tan(angle(normals[faceOf[edge]], normals[faceOf[twin[edge]]]) / 2);
  };

  /** Where the two inset edges of a face meet, at the start of `edge`. */
  const insetCorner = (edge: number): Vec3 => {
    const [a, b, da, db] = [inward(previous[edge]), inward(edge), insetOf(previous[edge]), insetOf(edge)];
    const c = dot(a, b);
    return add(
      start(edge),
      1 - c * c < FLAT
        ? scale(b, Math.max(da, db))
        : addScaled(scale(a, (da - c * db) / (1 - c * c)), b, (db - c * da) / (1 - c * c)),
    );
  };
  /** The end of a kept edge, which backs off as far as the face on either side of it needs. */
  const keptEnd = (edge: number, isStart: boolean): Omit<Node, 'normal'> => {
    const corners = (isStart ? [edge, twin[edge] < 0 ? -1 : next[twin[edge]]] : [next[edge], twin[edge]]).filter(
      (corner) => corner >= 0,
    );
    const vertex = start(corners[0]);
    if (corners.every((corner) => isKept(corner) && isKept(previous[corner])))
      return { name: `vertex ${origin[corners[0]]}`, position: vertex };
    const position = corners.map(insetCorner).reduce((a, b) => (distance(a, vertex) > distance(b, vertex) ? a : b));
    return { name: `edge ${Math.max(edge, twin[edge])} at ${origin[corners[0]]}`, position };
  };
  /** The start or the end of the line that an edge becomes in its face. */
  const nodeOf = (edge: number, isStart: boolean): Node => {
    const [face, corner] = [faceOf[edge], isStart ? edge : next[edge]];
    const [normal, other] = [normals[face], isStart ? previous[edge] : next[edge]];
    if (loops[face].every((side) => labels[side] === 'free'))
      return { name: `face ${face}`, position: centres[face], normal };
    if (isKept(edge) || isKept(other))
      return { ...(isKept(edge) ? keptEnd(edge, isStart) : keptEnd(other, !isStart)), normal };
    return { name: `corner ${corner}`, position: insetCorner(corner), normal };
  };

  const [curves, numbers]: [Vec3[][], Map<string, number>] = [[], new Map()];
  const join = (a: Node, b: Node, isArc: boolean): number[] => {
    const key = [a.name, b.name].sort().join();
    const handle = (
      from: Node,
      to: Node,
      chord = sub(to.position, from.position),
      tangent = unit(reject(chord, from.normal)),
    ): Vec3 =>
      isArc
        ? addScaled(from.position, tangent, arcReach(chord, tangent) * distance(to.position, from.position))
        : lerp(from.position, to.position, 1 / 3);
    if (a.name !== b.name && !numbers.has(key))
      numbers.set(key, curves.push([a.position, handle(a, b), handle(b, a), b.position]) - 1);
    return a.name === b.name ? [] : [numbers.get(key)!];
  };
  const arcAt = (edge: number): number[] =>
    isKept(edge) ? [] : join(nodeOf(edge, true), nodeOf(twin[edge], false), true);
  const lineOf = (edge: number): number[] => join(nodeOf(edge, true), nodeOf(edge, false), false);
  // Arcs come first: where a fillet ends on a face, that face takes its arc in place of a straight gap.
  const strips = [...twin.keys()]
    .filter((edge) => !isKept(edge) && edge < twin[edge])
    .map((edge) => [edge, twin[edge]].flatMap((side) => [...arcAt(side), ...lineOf(side)]));
  const gapAt = (edge: number): number[] => join(nodeOf(previous[edge], false), nodeOf(edge, true), false);
  const flats = loops.map((loop) => loop.flatMap((edge) => [...gapAt(edge), ...lineOf(edge)]));
  const caps = new Map<number, number[]>();
  origin.forEach((point, edge) => listAt(caps, point).push(...arcAt(edge), ...gapAt(edge)));

  const isReversed = (edge: number): boolean =>
    lineOf(edge).length > 0 &&
    dot(sub(nodeOf(edge, false).position, nodeOf(edge, true).position), along(edge)) <=
      FLAT * distance(start(edge), start(next[edge]));
  const isOpen = new Set(origin.filter((_, edge) => twin[edge] < 0));
  const faces = [...flats, ...strips, ...[...caps].flatMap(([point, cap]) => (isOpen.has(point) ? [] : [cap]))].filter(
    (face) => new Set(face).size > 2,
  );
  return {
    curves,
    faces,
    overrun: loops.flatMap((loop, face) => (loop.some(isReversed) ? [mesh.cageFace[face]] : [])),
  };
}
