// Which entities of an IGES file are drawn, and where: groups, subfigures, and what is only part of something else.
import { compose, IDENTITY, type Affine } from '../../math/affine.js';
import { PatchloomError } from '../../errors.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Placement } from '../../model/brep.js';
import type { Entity, IgesFile } from './file.js';
import { unlessFaulty, type Looks } from './looks.js';
import type { Parameters } from './parameters.js';
import { findParts } from './parts.js';

export interface Member {
  entity: Entity;
  /** The innermost group that lists it. */
  group?: Entity;
  color?: Vec3;
}

/** The top level of the file, or a subfigure. Its placements are in the file's units. */
export interface Figure {
  name: string;
  members: Member[];
  placements: Placement[];
}

const MOST_PLACEMENTS = 200_000;

const isGroup = ({ type, form }: Entity): boolean => type === 402 && [1, 7, 14, 15].includes(form);

/** Marked as part of another entity, or as annotation, a definition, parameter-space or construction geometry. */
function isAuxiliary({ type, status }: Entity): boolean {
  const [subordinate, use] = [Math.floor(status / 1e4) % 100, Math.floor(status / 100) % 100];
  // Nothing but a group or a subfigure can hold these, whatever their status says.
  if (type === 143 || type === 144 || type === 186) return use === 6;
  return subordinate % 2 === 1 || [1, 2, 5, 6].includes(use);
}

export function figuresOf(file: IgesFile, looks: Looks, warnings: string[], strict?: boolean): Figure[] {
  const isPart = findParts(file);
  const isListed = new Uint8Array(isPart.length);
  const listedIn = (entity: Entity): number[] =>
    file.visit(entity, (parameters) => parameters.list(entity.type === 308 ? 3 : 1));
  const entitiesOf = (pointers: number[] = []): Entity[] => pointers.flatMap((pointer) => file.find(pointer) ?? []);
  for (const entity of file.entities) {
    if (isGroup(entity) || entity.type === 308)
      for (const { id } of entitiesOf(unlessFaulty(file, () => listedIn(entity)))) isListed[id] = 1;
  }

  /** Opens the groups among some entities. An entity in several groups is taken once. */
  const gather = (
    entities: Entity[],
    seen: Set<Entity>,
    members: Member[],
    group?: Entity,
    inherited?: Vec3,
  ): Member[] => {
    for (const entity of entities) {
      const color = looks.colorOf(entity) ?? inherited;
      if (isGroup(entity))
        unlessFaulty(file, () =>
          file.visit(entity, (own) => gather(entitiesOf(own.list(1)), seen, members, entity, color)),
        );
      else if (!seen.has(entity) && !isPart[entity.id]) members.push({ entity, group, color });
      seen.add(entity);
    }
    return members;
  };

  const defined = new Set<Entity>();
  const definitions = new Map<Entity, Member[]>();
  for (const entity of file.entities.filter(({ type }) => type === 308)) {
    const pointers = unlessFaulty(file, () => listedIn(entity));
    if (!pointers) continue;
    const seen = new Set<Entity>();
    definitions.set(entity, gather(entitiesOf(pointers), seen, []));
    for (const member of seen) defined.add(member);
  }
  // Groups come first, so that their members are found through them.
  const groups = file.entities.filter((entity) => isGroup(entity) && !defined.has(entity));
  const rest = file.entities.filter((entity) => !isGroup(entity) && (isListed[entity.id] || !isAuxiliary(entity)));
  const top = gather([...groups.sort((a, b) => isListed[a.id] - isListed[b.id]), ...rest], defined, []);

  const figures = new Map<string, Figure>();
  const faults = new Set<string>();
  let count = 0;
  const place = (key: string, name: string, members: Member[], placement: Placement, color?: Vec3): void => {
    if (!figures.has(key))
      figures.set(key, {
        name,
        members: members.map((own) => ({ ...own, color: own.color ?? color })),
        placements: [],
      });
    figures.get(key)!.placements.push(placement);
    if (++count > MOST_PLACEMENTS) file.refuse('limit', `its subfigures stand in over ${MOST_PLACEMENTS} places`);
    for (const { entity, color: own = color } of instancesIn(members)) {
      file.spend(50);
      try {
        file.visit(entity, (parameters) => {
          const definition = file.entity(parameters.real(1), 308);
          const title = file.listParameters(definition).text(2) || `subfigure ${definition.id}`;
          const map = compose(file.place(entity, placement.map), instanceMap(parameters));
          const inner = definitions.get(definition);
          if (!inner) throw new PatchloomError('syntax', `the members of entity ${definition.id} cannot be read`);
          place(`${definition.id} ${own}`, title, inner, { name: looks.nameOf(entity) || title, map }, own);
        });
      } catch (error) {
        file.checkSound();
        if (!(error instanceof PatchloomError) || strict) throw error;
        faults.add(`left out the subfigure of ${error.message}`);
      }
    }
  };
  place('', file.global.product, top, { name: file.global.product, map: IDENTITY });
  for (const fault of faults) warnings.push(fault);
  return [...figures.values()];
}

const instances = new WeakMap<Member[], Member[]>();

function instancesIn(members: Member[]): Member[] {
  if (!instances.has(members))
    instances.set(
      members,
      members.filter(({ entity }) => entity.type === 408),
    );
  return instances.get(members)!;
}

function instanceMap(parameters: Parameters): Affine {
  const size = parameters.optional(5) || 1;
  return [size, 0, 0, 0, size, 0, 0, 0, size, ...[2, 3, 4].map((index) => parameters.optional(index))];
}
