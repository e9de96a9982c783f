// A subdivision surface is saved as its cage, which is exact, a hundredth the size of its pieces, and can still be animated.
import { checkRange } from '../../errors.js';
import { BORDER_RULES, CREASING_RULES, SUBDIVISION_SURFACES, UV_RULES, type Cage } from '../../model/cage.js';
import type { Group, Subdivision } from '../../model/model.js';
import { cageOfPolygons, polygonsOfCage } from '../../model/polygons.js';
import { asFields, asList, asNumbers, asOneOf, chunks, field, optionalField, type Fields } from './values.js';

export type SavedCage = Pick<Subdivision, 'cage' | 'surface' | 'accuracy'>;

const asRows = (value: unknown, width: number): number[][] => asList(value, (row) => asNumbers(row, width));

export function readCage(file: Fields, groups: Group[], materialLibraries: string[]): SavedCage {
  const readFace = (value: unknown) => {
    const fields = asFields(value);
    field(fields, 'kind', (kind) => asOneOf(kind, ['subdivision']));
    const uvs = optionalField(fields, 'uvs', (list) => asRows(list, 2).flat());
    return { face: field(fields, 'face', asNumbers), uvs, group: (fields.group ?? 0) as number };
  };
  const faces = asList(file.patches, readFace, undefined, 'patch');
  return field(file, 'cage', (value) => {
    const fields = asFields(value);
    const choice = <T extends string>(name: string, choices: readonly T[]): T | undefined =>
      optionalField(fields, name, (own) => asOneOf(own, choices));
    const cage: Cage = {
      ...cageOfPolygons({
        points: field(fields, 'points', (list) => asRows(list, 3).flat()),
        colors: optionalField(fields, 'colors', (list) => asRows(list, 3).flat()),
        creases: optionalField(fields, 'creases', (list) => asRows(list, 3) as [number, number, number][]),
        corners: optionalField(fields, 'corners', (list) => asRows(list, 2) as [number, number][]),
        holes: optionalField(fields, 'holes', asNumbers),
        faces: faces.map(({ face }) => face),
        uvs: faces.some(({ uvs }) => uvs) ? faces.map(({ uvs }) => uvs ?? []) : undefined,
        faceGroups: faces.map(({ group }) => group),
        groups,
      }),
      materialLibraries,
      rules: {
        borders: choice('borders', BORDER_RULES),
        creasing: choice('creasing', CREASING_RULES),
        uvRule: choice('uvRule', UV_RULES),
        smoothTriangles: fields.smoothTriangles === true,
      },
    };
    const accuracy = optionalField(fields, 'accuracy', (own) => (checkRange('it', own, 0), own as number));
    return { cage, surface: choice('surface', SUBDIVISION_SURFACES) ?? 'catmull-clark', accuracy };
  });
}

export function writeCage(
  { cage, surface, accuracy }: SavedCage,
  points: Float64Array,
): { cage: Fields; patches: Fields[] } {
  const { faces, uvs, colors, creases, corners, holes, faceGroups } = polygonsOfCage(cage);
  return {
    cage: {
      surface,
      accuracy,
      ...cage.rules,
      points: chunks(points, 3),
      colors: colors && chunks(colors, 3),
      creases,
      corners,
      holes,
    },
    patches: faces.map((face, f) => ({
      kind: 'subdivision',
      face,
      group: faceGroups![f] || undefined,
      uvs: uvs && chunks(uvs[f], 2),
    })),
  };
}
