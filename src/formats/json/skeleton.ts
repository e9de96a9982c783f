// A skeleton of convex solids, in the form that docs/skin.md describes.
import { PatchloomError, quoted } from '../../errors.js';
import { addScaled, DEGREE, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { LEAST_CURVATURE, MOST_CURVATURE, type Skeleton, type SkeletonSolid } from '../../surfacing/skin/skeleton.js';
import { checkNumber } from '../text.js';
import {
  asFields,
  asList,
  asOneOf,
  asPositive,
  asText,
  asVector,
  field,
  optionalField,
  type Fields,
} from './values.js';

const GOLDEN = (1 + Math.sqrt(5)) / 2;

/** A point with each choice of signs, minus first and x varying fastest. */
function mirrored([x, y, z]: Vec3): Vec3[] {
  const both = (value: number): number[] => (value ? [-value, value] : [0]);
  return both(z).flatMap((c) => both(y).flatMap((b) => both(x).map((a): Vec3 => [a, b, c])));
}

const cycled = ([x, y, z]: Vec3): Vec3[] => [...mirrored([x, y, z]), ...mirrored([z, x, y]), ...mirrored([y, z, x])];

const SHAPES: Record<string, Vec3[]> = {
  tetrahedron: mirrored([1, 1, 1]).filter(([x, y, z]) => x * y * z > 0),
  cube: mirrored([1, 1, 1]),
  octahedron: cycled([1, 0, 0]),
  dodecahedron: [...mirrored([1, 1, 1]), ...cycled([0, 1 / GOLDEN, GOLDEN])],
  icosahedron: cycled([0, 1, GOLDEN]),
};

/** Turns a point about x, then y, then z. */
function rotated(point: Vec3, degrees: Vec3): Vec3 {
  // Each step turns about the first coordinate, and puts that one last.
  return degrees.reduce(([x, y, z]: Vec3, by): Vec3 => {
    const [cos, sin] = [Math.cos(by * DEGREE), Math.sin(by * DEGREE)];
    return [cos * y - sin * z, sin * y + cos * z, x];
  }, point);
}

function asCurvature(value: unknown): number {
  const t = checkNumber(value);
  if (t >= LEAST_CURVATURE && t <= MOST_CURVATURE) return t;
  throw new PatchloomError('bad-number', `it must be from ${LEAST_CURVATURE} to ${MOST_CURVATURE}, not ${t}`);
}

const SOLID_FIELDS = ['shape', 'vertices', 'centre', 'radius', 'rotation', 'curvature', 'name', 'material'];

function readSolid(value: unknown, usual: number): SkeletonSolid {
  const fields = asFields(value);
  const unknown = Object.keys(fields).find((name) => !SOLID_FIELDS.includes(name));
  if (unknown !== undefined)
    throw new PatchloomError('syntax', `${quoted(unknown)} is none of a solid's fields: ${SOLID_FIELDS.join(', ')}`);
  if ((fields.shape === undefined) === (fields.vertices === undefined))
    throw new PatchloomError('syntax', 'it needs either a shape or vertices');
  if (fields.vertices !== undefined && fields.radius !== undefined)
    throw new PatchloomError('syntax', 'a radius goes with a shape, not with vertices');
  const own =
    fields.shape === undefined
      ? field(fields, 'vertices', (list) => asList(list, asVector, undefined, 'vertex'))
      : SHAPES[field(fields, 'shape', (shape) => asOneOf(shape, Object.keys(SHAPES)))].map((point) => unit(point));
  const [centre, rotation] = ['centre', 'rotation'].map((name) => optionalField(fields, name, asVector) ?? ZERO);
  const radius = optionalField(fields, 'radius', asPositive) ?? 1;
  const [name, material] = ['name', 'material'].map((key) => optionalField(fields, key, asText) ?? '');
  return {
    name,
    material,
    vertices: own.map((point) => addScaled(centre, rotated(point, rotation), radius)),
    curvatures: field(fields, 'curvature', (t) =>
      Array.isArray(t)
        ? asList(t, asCurvature, own.length, 'vertex')
        : new Array(own.length).fill(asCurvature(t ?? usual)),
    ),
  };
}

function readLinks(value: unknown, solids: SkeletonSolid[]): Skeleton['links'] {
  const named = new Map<string, number>();
  solids.forEach(({ name }, i) => named.set(name, named.has(name) ? -1 : i));
  const readEnd = (end: unknown): number => {
    if (typeof end === 'number' && Number.isInteger(end) && end >= 0 && end < solids.length) return end;
    const index = typeof end === 'string' ? named.get(end) : undefined;
    if (index === -1) throw new PatchloomError('bad-index', `several solids are named ${quoted(end)}`);
    if (index !== undefined) return index;
    throw new PatchloomError(
      'bad-index',
      `${quoted(end)} is neither a solid's name nor an index from 0 to ${solids.length - 1}`,
    );
  };
  const seen = new Set<string>();
  const readChain = (chain: unknown): Skeleton['links'] => {
    const ends = asList(chain, readEnd);
    if (ends.length < 2) throw new PatchloomError('syntax', 'it needs two solids or more');
    return ends.slice(1).map((to, i) => {
      const [from, key] = [ends[i], `${Math.min(ends[i], to) + 1} and ${Math.max(ends[i], to) + 1}`];
      if (from === to) throw new PatchloomError('bad-index', `it links solid ${to + 1} to itself`);
      if (seen.has(key)) throw new PatchloomError('bad-index', `solids ${key} are linked twice`);
      seen.add(key);
      return [from, to];
    });
  };
  return asList(value, readChain, undefined, 'chain').flat();
}

export function readSkeleton(file: Fields): Skeleton {
  const usual = optionalField(file, 'curvature', asCurvature) ?? 1;
  field(file, 'solids', (value) => asList(value, () => {}));
  const solids = asList(file.solids, (solid) => readSolid(solid, usual), undefined, 'solid');
  if (solids.length === 0) throw new PatchloomError('empty', 'the file holds no solids');
  const links = optionalField(file, 'links', (value) => readLinks(value, solids));
  return { solids, links: links ?? solids.slice(1).map((_, i) => [i, i + 1]) };
}
