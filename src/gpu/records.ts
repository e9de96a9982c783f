import { centre } from '../math/box.js';
import type { Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';

export interface PackedRecords {
  values: Float32Array;
  /** Where each span of each patch starts, in groups of four numbers. */
  startOf(patch: number, span: number): number;
  /** And its texture coordinates, where those are a surface. */
  textureOf(patch: number): number;
}

export const originOf = (model: Model): Vec3 => centre(model.bounds);

/** All records of a model in f32. `origin` is taken from each record's first point before it is rounded. */
export function packRecords(model: Model, origin: Vec3): PackedRecords {
  const starts = [0];
  const firstSpan = new Uint32Array(model.patchCount).map((_, patch) => {
    const { records } = model.spans(patch);
    for (const record of records) starts.push(starts[starts.length - 1] + record.length / 4);
    return starts.length - 1 - records.length;
  });
  const firstTexture = starts.length - 1;
  const textures = model.structure.textures?.map(({ records }) => records[0]) ?? [];
  for (const record of textures) starts.push(starts[starts.length - 1] + record.length / 4);
  const values = new Float32Array(4 * starts[starts.length - 1]);
  firstSpan.forEach((first, patch) =>
    model.spans(patch).records.forEach((record, span) => {
      const at = 4 * starts[first + span];
      values.set(record, at);
      for (let k = 0; k < 3; k++) values[at + k] = record[k] - origin[k];
    }),
  );
  textures.forEach((record, patch) => values.set(record, 4 * starts[firstTexture + patch]));
  return {
    values,
    startOf: (patch, span) => starts[firstSpan[patch] + span],
    textureOf: (patch) => starts[firstTexture + patch] ?? 0,
  };
}
