import { checkRange, checkWhole, described, PatchloomError, within } from '../errors.js';
import type { Cage } from './cage.js';
import { isCoordinate, type Group } from './model.js';

/** A cage as plain data. Points and faces count from 0. */
export interface Polygons {
  /** Packed xyz. */
  points: ArrayLike<number>;
  /** The points of each face, counter-clockwise. */
  faces: readonly ArrayLike<number>[];
  /** For each face, packed (u, v) for each of its corners. */
  uvs?: readonly ArrayLike<number>[];
  /** Packed red, green and blue from 0 to 1, for each point. */
  colors?: ArrayLike<number>;
  /** A sharpness of 1 lasts for one subdivision, and one of 10 or more for ever. */
  creases?: readonly (readonly [from: number, to: number, sharpness: number])[];
  corners?: readonly (readonly [point: number, sharpness: number])[];
  /** Faces that shape the surface but are not drawn. */
  holes?: readonly number[];
  groups?: readonly Group[];
  /** For each face, its index in `groups`. Default: 0. */
  faceGroups?: ArrayLike<number>;
}

function numbersOf(name: string, values: ArrayLike<number> | undefined, length: number): Float64Array {
  if (values?.length !== length)
    throw new PatchloomError('bad-option', `${name} must be ${length} numbers, not ${values?.length}`);
  const numbers = Float64Array.from(values);
  const bad = numbers.findIndex((x) => !isCoordinate(x));
  if (bad >= 0) throw new PatchloomError('bad-number', `${name} hold ${values[bad]} at index ${bad}`);
  return numbers;
}

function index(name: string, value: unknown, count: number): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) < count) return value as number;
  throw new PatchloomError(
    'bad-index',
    `there is no ${name} ${described(value)}: they count from 0, and there are ${count}`,
  );
}

function sharpnessOf(value: unknown): number {
  if (value === Infinity) return 10;
  checkRange('the sharpness', value, 0);
  return Math.min(value, 10);
}

const each = <T, R>(noun: string, items: readonly T[], read: (item: T, i: number) => R): R[] =>
  Array.from(items, (item, i) =>
    within(
      () => `${noun} ${i}`,
      () => read(item, i),
    ),
  );

export const creasesOf = (creases: NonNullable<Polygons['creases']>, pointCount: number): Cage['creases'] =>
  each('crease', creases, (tag) => ({
    from: index('point', tag?.[0], pointCount),
    to: index('point', tag[1], pointCount),
    sharpness: sharpnessOf(tag[2]),
  }));

export function cageOfPolygons(polygons: Polygons): Cage {
  const { points, faces, uvs, colors, creases = [], corners = [], holes = [], faceGroups } = polygons ?? {};
  if (!(faces?.length > 0)) throw new PatchloomError('empty', 'a cage needs at least one face');
  if (!(points?.length % 3 === 0)) throw new PatchloomError('bad-option', 'the points must be packed xyz');
  const { groups = [{ name: '', material: '' }] } = polygons;
  const point = (value: unknown): number => index('point', value, points.length / 3);

  const [faceStart, cornerPoint, cornerUvs]: number[][] = [[0], [], []];
  const faceGroup = each('face', faces, (face, f) => {
    checkWhole('the count of its points', face?.length, 3, 2 ** 31);
    for (let k = 0; k < face.length; k++) cornerPoint.push(point(face[k]));
    if (uvs) for (const value of numbersOf('its uvs', uvs[f], 2 * face.length)) cornerUvs.push(value);
    faceStart.push(cornerPoint.length);
    return index('group', faceGroups?.[f] ?? 0, groups.length);
  });
  return {
    points: numbersOf('the points', points, points.length),
    colors: colors ? numbersOf('the colors', colors, points.length) : null,
    faceStart: Uint32Array.from(faceStart),
    cornerPoint: Uint32Array.from(cornerPoint),
    cornerUvs: uvs ? Float64Array.from(cornerUvs) : null,
    cornerNormals: null,
    faceGroup: Uint32Array.from(faceGroup),
    faceLine: new Uint32Array(faces.length),
    groups: groups.map(({ name = '', material = '' }) => ({ name, material })),
    materialLibraries: [],
    creases: creasesOf(creases, points.length / 3),
    sharpPoints: each('corner', corners, (tag) => ({ point: point(tag?.[0]), sharpness: sharpnessOf(tag[1]) })),
    holes: each('hole', holes, (face) => index('face', face, faces.length)),
    rules: {},
  };
}

export function polygonsOfCage(cage: Cage): Polygons {
  const { faceStart, cornerPoint, cornerUvs } = cage;
  const perFace = (values: Uint32Array | Float64Array, width: number): number[][] =>
    Array.from(cage.faceGroup, (_, f) => [...values.subarray(width * faceStart[f], width * faceStart[f + 1])]);
  return {
    points: cage.points,
    faces: perFace(cornerPoint, 1),
    uvs: cornerUvs ? perFace(cornerUvs, 2) : undefined,
    colors: cage.colors ?? undefined,
    creases: cage.creases.map(({ from, to, sharpness }) => [from, to, Math.max(0, sharpness)]),
    corners: cage.sharpPoints.map(({ point, sharpness }) => [point, Math.max(0, sharpness)]),
    holes: cage.holes,
    groups: cage.groups,
    faceGroups: cage.faceGroup,
  };
}
