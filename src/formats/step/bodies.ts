// The solids and sheets of one part.
import type { Vec3 } from '../../math/vec3.js';
import { attemptFace, type BrepFace, type BrepOptions, type BrepPart } from '../../model/brep.js';
import type { Entity } from './entity.js';
import { readBoundedSurface, readFace, type FaceShape } from './faces.js';
import { geometryIn } from './geometry.js';
import type { Item } from './products.js';
import { isSurface } from './surfaces.js';
import { Reference, type Value } from './values.js';
import { reverseLoop, Wires } from './wires.js';

export const SOLID = /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)$/;
export const SHEET =
  /^((SHELL|FACE)_BASED_SURFACE_MODEL|(ORIENTED_)?(OPEN|CLOSED)_SHELL|CONNECTED_FACE_(SUB_)?SET|(ADVANCED_|ORIENTED_)FACE|FACE_SURFACE)$/;

export interface Reading {
  options: BrepOptions;
  warnings: string[];
  colors: ReadonlyMap<number, Vec3>;
}

/** A face as its shell has it. It is not parsed yet, so that a fault in it is its own. */
interface Member {
  owner: Entity;
  face: Value;
  isFlipped: boolean;
  color?: Vec3;
}

function membersOf(entity: Entity, isFlipped: boolean, outer: Vec3 | undefined, colors: Reading['colors']): Member[] {
  const { type, file } = entity;
  const color = colors.get(entity.id) ?? outer;
  const inside = (shells: Entity[], flip = false): Member[] =>
    file.visit(entity, () => shells.flatMap((shell) => membersOf(shell, isFlipped !== flip, color, colors)));
  if (SOLID.test(type)) return inside([entity.entity(1), ...(entity.has(2) ? entity.entities(2) : [])]);
  if (type.endsWith('_MODEL')) return inside(entity.entities(1));
  if (/^ORIENTED_.*SHELL$/.test(type)) return inside([entity.entity(2)], !entity.flag(3));
  if (!/(SHELL|_SET)$/.test(type)) entity.unread('a shell');
  return entity.list(1).map((face) => ({ owner: entity, face, isFlipped, color }));
}

/** Adds an item's faces to the part as one body. It pauses after each face. `taken` has the part's faces so far. */
export function* addBody(
  part: BrepPart,
  item: Item,
  taken: Set<number>,
  { options, warnings, colors }: Reading,
): Generator<void> {
  const { entity, representation } = item;
  const { file, type } = entity;
  const geometry = geometryIn(representation.units, options.accuracy);
  const wires = new Wires(options.sewTolerance || geometry.tolerance);
  const attempt = <T>(label: string, work: () => T): T | undefined => {
    const result = attemptFace(label, options, warnings, work);
    file.checkNotRefused();
    return result;
  };
  const shapeOf = (face: Entity, { isFlipped, color }: Member): (FaceShape & Pick<BrepFace, 'color'>) | undefined => {
    color = colors.get(face.id) ?? color;
    if (face.type === 'ORIENTED_FACE')
      return file.visit(face, () =>
        shapeOf(face.entity(2), { owner: face, face: null, isFlipped: isFlipped === face.flag(3), color }),
      );
    if (type.startsWith('GEOMETRIC') || isSurface(entity)) {
      const shape = isSurface(face) ? readBoundedSurface(face, geometry, wires) : undefined;
      return shape && { ...shape, ...(color && { color }) };
    }
    const shape = readFace(face, geometry, wires);
    const flipped = isFlipped && { isReversed: !shape.isReversed, loops: shape.loops.map(reverseLoop) };
    return { ...shape, ...flipped, ...(color && { color }) };
  };

  const outer = colors.get(representation.id);
  const isOneFace = /FACE$|^FACE_SURFACE$/.test(type) || isSurface(entity);
  const members = isOneFace
    ? [{ owner: item.owner, face: new Reference(entity.id), isFlipped: false, color: outer }]
    : attempt(`body #${entity.id}`, () => membersOf(entity, false, outer, colors));
  const faces: BrepFace[] = [];
  for (const member of members ?? []) {
    const id = member.face instanceof Reference ? member.face.id : member.owner.id;
    // A sheet that repeats faces of the part only points at them, for a colour or a note.
    if (taken.has(id) && !SOLID.test(type)) continue;
    taken.add(id);
    const label = `face #${id}`;
    const shape = attempt(label, () => shapeOf(member.owner.asEntity(member.face), member));
    if (shape) faces.push({ label, body: part.bodies.length, ...shape });
    yield;
  }
  if (faces.length === 0) return;
  part.bodies.push({ name: entity.text(0) || part.name });
  wires.addTo(part, faces);
}
