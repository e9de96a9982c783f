// Points, directions, frames and transformations.
import { determinant, mapPoint, type Affine } from '../../math/affine.js';
import { cross, dot, length, negate, perpendicular, reject, scale, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import type { Frame } from '../../model/brep.js';
import type { Entity } from './entity.js';
import type { Units } from './units.js';

const [X, Y, Z]: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Two coordinates lie in the plane z = 0. */
function coordinates(entity: Entity, factor: number): Vec3 {
  const list = entity.list(1);
  if (list.length > 3) entity.fail('syntax', `it has ${list.length} coordinates; the file may have decimal commas`);
  const z = list.length > 2 ? entity.asNumber(list[2]) : 0;
  return [factor * entity.asNumber(list[0]), factor * entity.asNumber(list[1]), factor * z];
}

export function readPoint(entity: Entity, units: Units): Vec3 {
  if (entity.type === 'CARTESIAN_POINT') return coordinates(entity, units.length);
  if (entity.type !== 'POINT_REPLICA') entity.unread('a point');
  return entity.file.visit(entity, () =>
    mapPoint(readMap(entity.entity(2), units), readPoint(entity.entity(1), units)),
  );
}

/** Attribute `index` as a unit vector. Where it is missing or has no length, `fallback`, if there is one. */
export function directionAt(owner: Entity, index: number, fallback?: Vec3): Vec3 {
  if (fallback && !owner.has(index)) return fallback;
  const entity = owner.entity(index);
  if (entity.type !== 'DIRECTION') entity.unread('a direction');
  const direction = unit(coordinates(entity, 1));
  return direction !== ZERO ? direction : (fallback ?? entity.fail('bad-geometry', 'it has no length'));
}

export function readVector(entity: Entity, units: Units): Vec3 {
  if (entity.type !== 'VECTOR') entity.unread('a vector');
  // Lines of magnitude 0 are written by some systems, and are bounded by their vertices all the same.
  return scale(directionAt(entity, 1), (entity.number(2) || 1) * units.length);
}

function frameAbout(origin: Vec3, z: Vec3, towards: Vec3): Frame {
  const across = [towards, X, Y].map((own) => reject(own, z)).find((own) => length(own) > 1e-9);
  const x = across ? unit(reject(unit(across), z)) : perpendicular(z);
  return { origin, x, y: cross(z, x), z };
}

export function readFrame(entity: Entity, units: Units): Frame {
  const { type } = entity;
  if (!type.startsWith('AXIS')) entity.unread('a placement');
  const origin = readPoint(entity.entity(1), units);
  if (type === 'AXIS2_PLACEMENT_2D') return frameAbout(origin, Z, directionAt(entity, 2, X));
  return frameAbout(origin, directionAt(entity, 2, Z), directionAt(entity, 3, X));
}

/** A placement, or a transformation operator, which may also mirror and scale. */
export function readMap(entity: Entity, units: Units): Affine {
  if (!entity.type.startsWith('CARTESIAN_TRANSFORMATION_OPERATOR')) {
    const { origin, x, y, z } = readFrame(entity, units);
    return [...x, ...y, ...z, ...origin];
  }
  // It inherits a name twice over, and writers differ in how many texts they put first.
  const isSpatial = entity.type.endsWith('3D');
  const first = entity.values.length - (isSpatial ? 5 : 4);
  const origin = readPoint(entity.entity(first + 2), units);
  const { x, y, z } = frameAbout(
    origin,
    isSpatial ? directionAt(entity, first + 4, Z) : Z,
    directionAt(entity, first, X),
  );
  const isMirrored = dot(directionAt(entity, first + 1, y), y) < 0;
  const factor = entity.has(first + 3) ? entity.positive(first + 3) : 1;
  const map = [...[x, isMirrored ? negate(y) : y, z].flatMap((axis) => scale(axis, factor)), ...origin];
  return determinant(map) === 0 ? entity.fail('bad-geometry', 'its scale is too small') : map;
}
