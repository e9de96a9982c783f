// CAD systems place a part by turning and moving it. A placement that mirrors or scales needs a copy of the part.
import { mapTrack } from '../../curves/track.js';
import { determinant, IDENTITY, mapPoint, mapPoints, mapVector, type Affine } from '../../math/affine.js';
import { cross, dot, pointAt, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepPart, BrepSurface, Placement } from '../../model/brep.js';
import { withLoopsReversed, type OutlinedFace, type OutlinedPart } from './faces.js';

const scaleOf = (map: Affine): number => Math.cbrt(determinant(map));

/** Whether it keeps angles, and so takes cylinders to cylinders. */
export function isSimilarity(map: Affine): boolean {
  const [axes, square] = [[0, 1, 2].map((column) => pointAt(map, column)), scaleOf(map) ** 2];
  return axes.every((a, i) => axes.every((b, j) => Math.abs(dot(a, b) / square - +(i === j)) < 1e-6));
}

const isRigid = ({ map }: Placement): boolean => isSimilarity(map) && Math.abs(scaleOf(map) - 1) < 1e-6;

/** Whether the parts are more than one part that stands where it is. */
export const isAssembly = ([{ placements }, ...others]: readonly BrepPart[]): boolean =>
  others.length > 0 || placements.length > 1 || placements[0].map.some((x, i) => x !== IDENTITY[i]);

/** The part with its rigid placements, and a copy for each other one. Only NURBS faces can be stretched unevenly. */
export function rigidlyPlaced(part: OutlinedPart): OutlinedPart[] {
  const placements = part.placements.filter(isRigid);
  const copies = part.placements.filter((own) => !isRigid(own)).map((own) => placedCopy(part, own));
  return placements.length > 0 ? [{ ...part, placements }, ...copies] : copies;
}

function placedCopy(part: OutlinedPart, { name, map }: Placement): OutlinedPart {
  const mapFace = (face: OutlinedFace): OutlinedFace => {
    const moved = { ...face, surface: mapSurface(map, face.surface) };
    if (scaleOf(map) > 0) return moved;
    // A mirror turns over the normals that are one cross product.
    const turns = face.surface.type === 'nurbs' || face.surface.type === 'extrusion';
    return { ...withLoopsReversed(moved), isReversed: face.isReversed !== turns };
  };
  return {
    ...part,
    placements: [{ name, map: IDENTITY }],
    vertices: part.vertices.map((vertex) => mapPoint(map, vertex)),
    edges: part.edges.map((edge) => ({ ...edge, curve: mapTrack(map, edge.curve) })),
    faces: part.faces.map(mapFace),
  };
}

function mapSurface(map: Affine, surface: BrepSurface): BrepSurface {
  const turn = (direction: Vec3): Vec3 => unit(mapVector(map, direction));
  if (surface.type === 'nurbs') return { ...surface, points: mapPoints(map, surface.points) };
  if (surface.type === 'extrusion')
    return { ...surface, direction: turn(surface.direction), profile: mapTrack(map, surface.profile) };
  if (surface.type === 'revolution') {
    const { origin, axis, profile } = surface;
    return { ...surface, origin: mapPoint(map, origin), axis: turn(axis), profile: mapTrack(map, profile) };
  }
  const [x, z, size] = [turn(surface.frame.x), turn(surface.frame.z), Math.abs(scaleOf(map))];
  const frame = { origin: mapPoint(map, surface.frame.origin), x, y: cross(z, x), z };
  if (surface.type === 'torus') return { ...surface, frame, major: size * surface.major, minor: size * surface.minor };
  return surface.type === 'plane' ? { ...surface, frame } : { ...surface, frame, radius: size * surface.radius };
}
