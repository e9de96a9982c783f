// The loose faces of an IGES file: trimmed and bounded surfaces, bounded planes, and surfaces as they are.
import { PatchloomError } from '../../errors.js';
import { IDENTITY, type Affine } from '../../math/affine.js';
import type { Boundary } from '../../surfacing/sewing/boundary.js';
import { reverseLoop } from '../../surfacing/sewing/chain.js';
import type { LooseFace } from '../../surfacing/sewing/loose-face.js';
import { readCurves } from './curves.js';
import type { Entity, IgesFile } from './file.js';
import type { Parameters } from './parameters.js';
import { readSheet } from './surfaces.js';

/** The members of a 141: each a curve in space, its sense, and the curves in parameters that follow it. */
export function boundaryMembers(parameters: Parameters): { curve: number; isReversed: boolean; flat: number[] }[] {
  let at = 5;
  return Array.from({ length: parameters.count(4) }, () => {
    const member = {
      curve: parameters.real(at),
      isReversed: parameters.real(at + 1) === 2,
      flat: parameters.list(at + 2),
    };
    at += 3 + member.flat.length;
    return member;
  });
}

function readBoundary(file: IgesFile, pointer: number, outer: Affine): Boundary {
  const entity = file.entity(pointer);
  if (entity.type !== 141 && entity.type !== 142) return { space: () => readCurves(file, pointer, outer) };
  return file.visit(entity, (parameters): Boundary => {
    const map = file.place(entity, outer);
    if (entity.type === 142) {
      const [flat, curve] = [parameters.real(3), parameters.optional(4)];
      return {
        space: curve ? () => readCurves(file, curve, map) : undefined,
        parameters: flat ? () => readCurves(file, flat, IDENTITY) : undefined,
        prefersParameters: parameters.optional(5) === 1,
      };
    }
    const members = boundaryMembers(parameters);
    const flat = members.flatMap((member) => member.flat);
    return {
      space: () =>
        members.flatMap(({ curve, isReversed }) => {
          const tracks = readCurves(file, curve, map);
          return isReversed ? reverseLoop(tracks) : tracks;
        }),
      parameters: flat.length > 0 ? () => flat.flatMap((curve) => readCurves(file, curve, IDENTITY)) : undefined,
      prefersParameters: parameters.real(2) === 2,
    };
  });
}

/** The curve that bounds a 108. */
function planeBoundary(file: IgesFile, plane: Entity, outer: Affine): Boundary {
  const curve = file.visit(plane, (parameters) => parameters.optional(5));
  if (curve === 0) throw new PatchloomError('bad-geometry', 'its plane is endless, and it has no outer boundary');
  return readBoundary(file, curve, file.place(plane, outer));
}

/** The surface and the boundaries of a 143 or a 144. An outer boundary of 0 is the surface's own border. */
function pointersOf(file: IgesFile, entity: Entity): { surface: number; outer: number; others: number[] } {
  return file.visit(entity, (parameters) => {
    if (entity.type === 143) {
      const [outer = 0, ...others] = parameters.list(3);
      return { surface: parameters.real(2), outer, others };
    }
    const others = parameters.optional(3) > 0 ? parameters.reals(5, parameters.count(3)) : [];
    return { surface: parameters.real(1), outer: parameters.real(2) === 0 ? 0 : parameters.real(4), others };
  });
}

/** `entity` is a 143, a 144, a surface, or a 402 that makes a plane the parent of its holes. */
export function readFace(file: IgesFile, entity: Entity, outer: Affine): LooseFace {
  if (entity.type === 108 || entity.type === 402) {
    const planes = entity.type === 108 ? [entity.id] : file.visit(entity, (own) => own.reals(3, own.count(2) + 1));
    const boundaries = planes.map((plane) => planeBoundary(file, file.entity(plane, 108), outer));
    return { sheet: readSheet(file, planes[0], outer), boundaries, hasBorder: false };
  }
  if (entity.type !== 143 && entity.type !== 144)
    return { sheet: readSheet(file, entity.id, outer), boundaries: [], hasBorder: true };

  const map = file.place(entity, outer);
  const { surface, outer: first, others } = pointersOf(file, entity);
  const sheet = file.visit(entity, () => readSheet(file, surface, map));
  const boundaries = (first ? [first, ...others] : others).map((pointer) => readBoundary(file, pointer, map));
  const base = file.entity(surface);
  if (base.type !== 108) return { sheet, boundaries, hasBorder: !first };
  // Writers do not agree on the parameters of a 108.
  for (const boundary of boundaries) if (boundary.space) boundary.parameters = undefined;
  if (!first) boundaries.unshift(planeBoundary(file, base, map));
  return { sheet, boundaries, hasBorder: false };
}
