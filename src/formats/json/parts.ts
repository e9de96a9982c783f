// The parts of an assembly, and where they stand.
import { PatchloomError, within } from '../../errors.js';
import { determinant, IDENTITY, type Affine } from '../../math/affine.js';
import type { Placement } from '../../model/brep.js';
import type { Part, Structure } from '../../model/model.js';
import { asFields, asIndex, asList, asNumbers, asText, field, optionalField, type Fields } from './values.js';

export const writePlacements = (placements: readonly Placement[]): Fields[] =>
  placements.map(({ name, map }) => ({
    name,
    matrix: [0, 3, 6, 9].flatMap((at) => [...map.slice(at, at + 3), Number(at === 9)]),
  }));

function asMap(value: unknown): Affine {
  const matrix = asNumbers(value, 16);
  const map = matrix.filter((_, at) => at % 4 !== 3);
  if ([3, 7, 11, 15].some((at) => matrix[at] !== Number(at === 15)))
    throw new PatchloomError('bad-geometry', 'it is column-major, and its last row must be 0, 0, 0, 1');
  if (determinant(map) === 0) throw new PatchloomError('bad-geometry', 'it is singular');
  return map;
}

/** A part without any stands once, where it is. */
export function readPlacements(part: Fields): Placement[] {
  const readPlacement = (value: unknown): Placement => {
    const fields = asFields(value);
    return { name: optionalField(fields, 'name', asText) ?? '', map: field(fields, 'matrix', asMap) };
  };
  const placements = optionalField(part, 'placements', (list) => asList(list, readPlacement, undefined, 'placement'));
  return placements?.length ? placements : [{ name: '', map: IDENTITY }];
}

export const writeParts = (parts: readonly Part[]): Fields[] =>
  parts.map(({ name, patches, groups, placements }) => ({
    name,
    patches,
    groups,
    placements: writePlacements(placements),
  }));

type Joined = Pick<Structure, 'topology' | 'groups' | 'patchGroup'>;

export function readParts(value: unknown, structure: Joined): Part[] {
  const counts = { patches: structure.patchGroup.length, groups: structure.groups.length };
  const reached = { patches: 0, groups: 0 };
  const readPart = (entry: unknown): Part => {
    const fields = asFields(entry);
    const [patches, groups] = (['patches', 'groups'] as const).map((name) =>
      field(fields, name, (range): [number, number] => {
        const [first, end] = asList(range, (index) => asIndex(index, counts[name] + 1), 2);
        if (first !== reached[name] || end <= first)
          throw new PatchloomError(
            'bad-index',
            `the range must rise from ${reached[name]}, where the part before ends`,
          );
        return [first, (reached[name] = end)];
      }),
    );
    return { name: optionalField(fields, 'name', asText) ?? '', patches, groups, placements: readPlacements(fields) };
  };
  const parts = asList(value, readPart, undefined, 'part');
  if (reached.patches < counts.patches || reached.groups < counts.groups)
    throw new PatchloomError('bad-index', 'every patch and every group must be in a part');
  let before = { edge: -1, corner: -1 };
  parts.forEach((part, i) => (before = within(`part ${i + 1}`, () => checkApart(part, structure, before))));
  return parts;
}

/** Takes and gives the last edge and corner that have been used. */
function checkApart(
  { patches: [first, end], groups }: Part,
  { topology: { sideStart, useEdge, edgeCorners }, patchGroup }: Joined,
  before: { edge: number; corner: number },
): typeof before {
  if (patchGroup.subarray(first, end).some((group) => group < groups[0] || group >= groups[1]))
    throw new PatchloomError('bad-index', 'a patch of it is in the group of another part');
  const last = { ...before };
  for (const directed of useEdge.subarray(sideStart[4 * first], sideStart[4 * end])) {
    const [edge, corner] = [directed >> 1, edgeCorners[directed]];
    if (edge <= before.edge || corner <= before.corner)
      throw new PatchloomError('bad-geometry', 'its edges and corners must come after those of the part before');
    [last.edge, last.corner] = [Math.max(last.edge, edge), Math.max(last.corner, corner)];
  }
  return last;
}
