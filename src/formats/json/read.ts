import { curveThrough, type Curve } from '../../curves/curve.js';
import { checkRange, PatchloomError, quoted } from '../../errors.js';
import { AXES } from '../../math/vec3.js';
import type { Brep } from '../../model/brep.js';
import type { PatchList } from '../../model/loose-patches.js';
import type { Group, Structure } from '../../model/model.js';
import { networkOf, type FaceChoice, type Network } from '../../model/network.js';
import { checkNumber } from '../text.js';
import { readBrep } from './brep.js';
import { readCage, type SavedCage } from './cage.js';
import { parseJson } from './parse.js';
import { readParts } from './parts.js';
import { CODECS } from './patches.js';
import { readSkeleton } from './skeleton.js';
import { readTopology } from './topology.js';
import {
  asFields,
  asIndex,
  asList,
  asNumbers,
  asOneOf,
  asPoints,
  asPositive,
  asText,
  field,
  optionalField,
  type Fields,
} from './values.js';

export { generalizedSurface } from '../../surfacing/generalized/index.js';

export const FORMAT_VERSION = 1;

function readGroup(value: unknown): Group {
  const fields = asFields(value);
  return {
    name: optionalField(fields, 'name', asText) ?? '',
    material: optionalField(fields, 'material', asText) ?? '',
  };
}

function readCurve(value: unknown): Curve {
  const fields = asFields(value);
  const pointsIn = (name: string): number[][] =>
    field(fields, name, (list) => asList(list, (point) => asNumbers(point, 3), undefined, 'point'));
  if (fields.through !== undefined) return curveThrough(pointsIn('through'));
  const [knots, weights] = ['knots', 'weights'].map((name) => optionalField(fields, name, asNumbers));
  return { points: pointsIn('points'), degree: optionalField(fields, 'degree', checkNumber), knots, weights };
}

function asShare(value: unknown): number {
  checkRange('it', value, 1e-3, 1);
  return value;
}

/** Reads Patchloom's saved form, which docs/formats.md describes. */
export function readJson(
  text: string,
):
  | PatchList
  | SavedCage
  | { brep: Brep }
  | { skeleton: ReturnType<typeof readSkeleton> }
  | { network: Network; faces: FaceChoice[] } {
  const parsed = parseJson(text);
  if ((parsed as Fields | null)?.format !== 'patchloom')
    throw new PatchloomError('unsupported', 'this JSON is not a Patchloom model: it lacks "format": "patchloom"');
  const file = asFields(parsed);
  if (field(file, 'version', checkNumber) !== FORMAT_VERSION) {
    throw new PatchloomError(
      'unsupported',
      `the file has format version ${quoted(file.version)}, and this release reads version ${FORMAT_VERSION}`,
    );
  }
  if (file.patches === undefined && file.solids !== undefined) return { skeleton: readSkeleton(file) };
  if (file.patches === undefined && file.curves !== undefined) {
    const network = networkOf(asList(file.curves, readCurve, undefined, 'curve'));
    return { network, faces: optionalField(file, 'faces', (value) => asList(value, asFields)) ?? [] };
  }
  const groups = optionalField(file, 'groups', (value) => asList(value, readGroup)) ?? [{ name: '', material: '' }];
  const materialLibraries = optionalField(file, 'materialLibraries', (value) => asList(value, asText)) ?? [];
  if (file.brep !== undefined) return { brep: field(file, 'brep', (value) => readBrep(value, materialLibraries)) };
  field(file, 'patches', (value) => asList(value, () => {}));
  if (file.cage !== undefined) return readCage(file, groups, materialLibraries);
  const readPatch = (value: unknown) => {
    const fields = asFields(value);
    return {
      ...CODECS[field(fields, 'kind', (kind) => asOneOf(kind, Object.keys(CODECS)))].read(fields),
      group: field(fields, 'group', (group) => asIndex(group ?? 0, groups.length)),
      colors: optionalField(fields, 'colors', (list) => asPoints(list, 4)),
      share: optionalField(fields, 'share', asShare) ?? 1,
      uvs: optionalField(fields, 'uvs', (list) => asList(list, (uv) => asNumbers(uv, 2), 4).flat()) ?? [
        0, 0, 1, 0, 1, 1, 0, 1,
      ],
    };
  };
  const entries = asList(file.patches, readPatch, undefined, 'patch');
  if (entries.length === 0) throw new PatchloomError('empty', 'the file holds no patches');

  const patchGroup = Uint32Array.from(entries, ({ group }) => group);
  const structure: Partial<Structure> = {
    groups,
    patchGroup,
    patchShare: Float64Array.from(entries, ({ share }) => share),
    patchUvs: file.textured === false ? null : Float64Array.from(entries.flatMap(({ uvs }) => uvs)),
    patchColors: entries.some(({ colors }) => colors)
      ? Float64Array.from(entries.flatMap(({ colors }) => colors ?? new Array(12).fill(1)))
      : undefined,
    materialLibraries,
    up: optionalField(file, 'up', (value) => asOneOf(value, AXES)),
    accuracy: optionalField(file, 'accuracy', asPositive),
  };
  const topology = optionalField(file, 'topology', (value) => readTopology(value, entries.length));
  structure.parts = optionalField(file, 'parts', (value) => {
    if (!topology) throw new PatchloomError('syntax', 'a file with parts needs a topology');
    return readParts(value, { topology, groups, patchGroup });
  });
  return {
    patches: entries.map(({ patch }) => patch),
    netLines: entries.map(({ lines }) => lines),
    structure: topology ? { ...structure, topology } : structure,
  };
}
