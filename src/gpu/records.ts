import { centre } from '../math/box.js';
import type { Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';

export interface PackedRecords {
  values: Float32Array;
  /** Where each record starts, in groups of four numbers: the spans', then any surfaces of texture coordinates. */
  starts: Uint32Array;
  /** Each patch's first record, and then that of the textures. */
  firstSpan: Uint32Array;
}

export const originOf = (model: Model): Vec3 => centre(model.bounds);

export const startOf = ({ starts, firstSpan }: Omit<PackedRecords, 'values'>, patch: number, span: number): number =>
  starts[firstSpan[patch] + span];
export const textureOf = (records: PackedRecords, patch: number): number =>
  startOf(records, records.firstSpan.length - 1, patch) ?? 0;

/** All records of a model in f32. `origin` is taken from each span's first point before it is rounded. */
export function packRecords(model: Model, origin: Vec3): PackedRecords {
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
  all.forEach((record, i) => {
    values.set(record, 4 * starts[i]);
    for (let k = 0; k < 3 && i < firstSpan[model.patchCount]; k++) values[4 * starts[i] + k] = record[k] - origin[k];
  });
  return { values, starts, firstSpan };
}

/** Makes records that are relative to one origin relative to another. */
export function shiftRecords({ values, starts, firstSpan }: PackedRecords, from: Vec3, to: Vec3): void {
  for (let span = 0; span < firstSpan[firstSpan.length - 1]; span++) {
    for (let k = 0; k < 3; k++) values[4 * starts[span] + k] += from[k] - to[k];
  }
}
