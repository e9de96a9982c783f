import { centre, diagonal } from '../math/box.js';
import type { Vec3 } from '../math/vec3.js';
import { assemblyOf } from '../model/assembly.js';
import type { Model } from '../model/model.js';

export interface PackedRecords {
  values: Float32Array;
  /** Where each record starts, in groups of four numbers: the spans', then any surfaces of texture coordinates. */
  starts: Uint32Array;
  /** Each patch's first record, and then that of the textures. */
  firstSpan: Uint32Array;
  /** For an assembly, the point of each part that its records are relative to, in place of the origin. */
  anchors?: Vec3[];
}

export const originOf = (model: Model): Vec3 => centre(model.bounds);

export const anchorsOf = (model: Model): Vec3[] | undefined =>
  assemblyOf(model.structure) && model.partBoxes.map(centre);

/** The size of the patches as they are stored, which a placement may scale. */
export const ownSizeOf = (model: Model): number =>
  model.partBoxes.reduce((most, box) => Math.max(most, diagonal(box)), 0);

export const startOf = ({ starts, firstSpan }: Omit<PackedRecords, 'values'>, patch: number, span: number): number =>
  starts[firstSpan[patch] + span];
export const textureOf = (records: PackedRecords, patch: number): number =>
  startOf(records, records.firstSpan.length - 1, patch) ?? 0;

/** All records of a model in f32. `origin` is taken from each span's first point before it is rounded. */
export function packRecords(model: Model, origin: Vec3, anchors?: Vec3[]): PackedRecords {
  const all: Float64Array[] = [];
  const firstSpan = new Uint32Array(model.patchCount + 1);
  for (let patch = 0; patch < model.patchCount; patch++) {
    for (const record of model.spans(patch).records) all.push(record);
    firstSpan[patch + 1] = all.length;
  }
  for (const { records } of model.structure.textures ?? []) all.push(records[0]);
  const starts = new Uint32Array(all.length + 1);
  all.forEach(({ length }, i) => (starts[i + 1] = starts[i] + length / 4));
  const values = new Float32Array(4 * starts[all.length]);
  all.forEach((record, i) => values.set(record, 4 * starts[i]));
  for (let patch = 0; patch < model.patchCount; patch++) {
    const from = anchors?.[assemblyOf(model.structure)!.partOf(patch)] ?? origin;
    for (let i = firstSpan[patch]; i < firstSpan[patch + 1]; i++)
      for (let k = 0; k < 3; k++) values[4 * starts[i] + k] = all[i][k] - from[k];
  }
  return { values, starts, firstSpan, anchors };
}

/** Makes records that are relative to one origin relative to another. */
export function shiftRecords({ values, starts, firstSpan, anchors }: PackedRecords, from: Vec3, to: Vec3): void {
  if (anchors) return;
  for (let span = 0; span < firstSpan[firstSpan.length - 1]; span++) {
    for (let k = 0; k < 3; k++) values[4 * starts[span] + k] += from[k] - to[k];
  }
}
