// The faces of one solid, sheet or geometric set.
import type { Vec3 } from '../../math/vec3.js';
import { attemptFace, type BrepFace, type BrepOptions, type BrepPart } from '../../model/brep.js';
import type { Progress, Steps } from '../../steps.js';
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
  facesRead: number;
  progress(): Progress;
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
  file.spend(10 * entity.list(1).length, entity.id);
  return entity.list(1).map((face) => ({ owner: entity, face, isFlipped, color }));
}

/** Fills an empty part with an item's faces, as one body. `taken` has the faces of the product so far. */
export function* readBody(part: BrepPart, item: Item, taken: Set<number>, reading: Reading): Steps<void> {
  const { options, warnings, colors } = reading;
  const { entity, representation } = item;
  const { file, type } = entity;
  const geometry = geometryIn(representation.units, options.accuracy);
  const wires = new Wires(geometry.tolerance);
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
    if (isFlipped) Object.assign(shape, { isReversed: !shape.isReversed, loops: shape.loops.map(reverseLoop) });
    return color ? Object.assign(shape, { color }) : shape;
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
    if (shape) faces.push({ label, body: 0, ...shape });
    if (++reading.facesRead % 500 === 0) yield reading.progress();
  }
  if (faces.length === 0) return;
  part.bodies.push({ name: entity.text(0) || part.name });
  wires.addTo(part, faces);
}
