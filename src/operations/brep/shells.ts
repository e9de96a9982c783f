// Which faces hang together, and which of them bound solids.
import { trackPoint, trackSteps } from '../../curves/track.js';
import { boxOf, diagonal, distanceToBox, growBox, type Box } from '../../math/box.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { listAt } from '../../math/lists.js';
import { addScaled, dot, length, reject, sub, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace, BrepPart } from '../../model/brep.js';

export interface Shell<Face = BrepFace> {
  faces: Face[];
  isClosed: boolean;
}

/** Faces join across an edge that just two of them use, one each way. Solids that touch along an edge stay apart. */
export function shellsOf<Face extends BrepFace>(faces: readonly Face[]): Shell<Face>[] {
  const users = new Map<number, number[]>();
  faces.forEach(({ loops }, face) => {
    for (const edge of loops.flat()) listAt(users, edge).push(face);
  });
  const sets = new DisjointSets(faces.length);
  for (const [edge, own] of users) {
    const others = users.get(edge ^ 1);
    if (own.length === 1 && others?.length === 1) sets.join(own[0], others[0]);
  }
  const shells = new Map<number, Shell<Face>>();
  faces.forEach((face, i) => {
    const root = sets.find(i);
    if (root === i) shells.set(root, { faces: [], isClosed: true });
    const shell = shells.get(root)!;
    const isUsedOnce = (edge: number): boolean => users.get(edge)?.filter((f) => sets.find(f) === root).length === 1;
    shell.faces.push(face);
    shell.isClosed &&= face.loops.flat().every((edge) => isUsedOnce(edge ^ 1));
  });
  return [...shells.values()];
}

/** Points along a loop, in its direction. */
export const loopPoints = (edges: readonly BrepEdge[], loop: readonly number[]): Vec3[] =>
  loop.flatMap((directed) => {
    const { curve } = edges[directed >> 1];
    const points = trackSteps(curve, 4).map((t) => trackPoint(curve, t));
    return directed & 1 ? points.reverse() : points;
  });

/** Points on a face's border. */
export const borderPoints = ({ edges, vertices }: BrepPart, { loops, loneVertices = [] }: BrepFace): Vec3[] => [
  ...loopPoints(edges, loops.flat()),
  ...loneVertices.map((vertex) => vertices[vertex]),
];

export const facesByBody = <Face extends BrepFace>({ bodies, faces }: BrepPart & { faces: Face[] }): Face[][] => {
  const lists = bodies.map((): Face[] => []);
  for (const face of faces as Face[]) lists[face.body].push(face);
  return lists;
};

/** A body's closed shells as solids: each an outer shell, and then the voids that lie within it. */
export function solidsOf(part: BrepPart, closed: readonly Shell[]): Shell[][] {
  if (closed.length < 2) return closed.map((shell) => [shell]);
  const solids: { box: Box; shells: Shell[] }[] = [];
  const measured = closed.map((shell) => {
    const points = shell.faces.flatMap((face) => [...borderPoints(part, face), ...centreOf(face)]);
    return { shell, points, box: boxAround(shell, points) };
  });
  for (const { shell, points, box } of measured.sort((a, b) => diagonal(b.box) - diagonal(a.box))) {
    const outer = solids.find((solid) => points.every((point) => distanceToBox(solid.box, point) === 0));
    if (outer && points.length > 0) outer.shells.push(shell);
    else solids.push({ box, shells: [shell] });
  }
  return solids.map(({ shells }) => shells);
}

/** A face without a border has only its surface to say where it is. */
function centreOf({ surface, loops }: BrepFace): Vec3[] {
  if (loops.length > 0) return [];
  if ('frame' in surface) return [surface.frame.origin];
  if (surface.type === 'nurbs') return [[surface.points[0], surface.points[1], surface.points[2]]];
  return [trackPoint(surface.profile, surface.profile[0].from)];
}

/** Holds the borders, and the surfaces that can bulge far beyond theirs. */
function boxAround({ faces }: Shell, points: Vec3[]): Box {
  const box = boxOf(points.flat());
  const addBall = (centre: Vec3, radius: number): void => {
    for (const sign of [-1, 1]) growBox(box, addScaled(centre, [1, 1, 1], sign * radius));
  };
  for (const { surface } of faces) {
    if (surface.type === 'sphere') addBall(surface.frame.origin, surface.radius);
    if (surface.type === 'torus') addBall(surface.frame.origin, surface.major + surface.minor);
    if (surface.type === 'nurbs') for (const corner of Object.values(boxOf(surface.points))) growBox(box, corner);
    if (surface.type !== 'revolution') continue;
    for (const t of trackSteps(surface.profile, 4)) {
      const offset = sub(trackPoint(surface.profile, t), surface.origin);
      addBall(addScaled(surface.origin, surface.axis, dot(offset, surface.axis)), length(reject(offset, surface.axis)));
    }
  }
  return box;
}
