// Which entities are only parts of others. Files do not always mark them as dependent.
import { boundaryMembers } from './faces.js';
import type { IgesFile } from './file.js';
import { unlessFaulty } from './looks.js';
import type { Parameters } from './parameters.js';

const fields =
  (...indices: number[]) =>
  (parameters: Parameters): number[] =>
    indices.map((index) => parameters.optional(index));
const everyOther = (values: number[], stride: number): number[] => values.filter((_, i) => i % stride === 0);

/** The entities that each type is made of. */
const PARTS: Record<number, (parameters: Parameters) => number[]> = {
  102: (parameters) => parameters.list(1),
  108: fields(5),
  118: fields(1, 2),
  120: fields(1, 2),
  122: fields(1),
  140: fields(5),
  141: (parameters) => boundaryMembers(parameters).flatMap(({ curve, flat }) => [curve, ...flat]),
  142: fields(3, 4),
  143: (parameters) => [parameters.real(2), ...parameters.list(3)],
  144: (parameters) => [parameters.real(1), ...parameters.values.slice(4, 5 + parameters.optional(3))],
  186: (parameters) => [parameters.real(1), ...(parameters.optional(3) ? everyOther(parameters.list(3, 2), 2) : [])],
  402: (parameters) => parameters.reals(3, parameters.count(2) + 1),
  504: (parameters) => everyOther(parameters.list(1, 5), 5),
  510: fields(1),
  514: (parameters) => everyOther(parameters.list(1, 2), 2),
};

/** 1 for each entity that is part of another, by its number. Refuses parts that hold themselves, or multiply without end. */
export function findParts(file: IgesFile): Uint8Array {
  const isPart = new Uint8Array(2 * file.entities.length);
  /** How many entities each stands for, with all repeats; -1 while that is being counted. */
  const sizes = new Float64Array(isPart.length);
  const sizeOf = (id: number, depth: number): number => {
    const entity = file.entity(id);
    if (!(entity.type in PARTS) || (entity.type === 402 && entity.form !== 9)) return 1;
    if (sizes[id] < 0) file.refuse('bad-index', `entity ${id} refers to itself`);
    if (sizes[id] > 0) return sizes[id];
    file.checkDepth(entity, depth);
    sizes[id] = -1;
    let size = 1;
    for (const part of unlessFaulty(file, () => PARTS[entity.type](file.parameters(entity))) ?? []) {
      if (!file.find(part)) continue;
      isPart[part] = 1;
      size += sizeOf(part, depth + 1);
    }
    if (size > 1e5 + 20 * isPart.length) file.refuse('limit', `entity ${id} uses its parts too many times over`);
    return (sizes[id] = size);
  };
  for (const { id } of file.entities) sizeOf(id, 0);
  return isPart;
}
