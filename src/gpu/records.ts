import { centre, diagonal } from '../math/box.js';
import { NumberList } from '../math/number-list.js';
import type { Vec3 } from '../math/vec3.js';
import { assemblyOf } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import { GREGORY_SLOTS, writeGregoryRecord } from '../patches/gregory.js';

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

function placeRecords(model: Model): Pick<PackedRecords, 'starts' | 'firstSpan'> {
  const starts = new NumberList(Uint32Array, model.patchCount + 1);
  const firstSpan = new Uint32Array(model.patchCount + 1);
  const add = (slots: number): void => starts.push(starts.values[starts.length - 1] + slots);
  starts.push(0);
  for (let patch = 0; patch < model.patchCount; patch++) {
    if (model.netProgram(patch)) add(GREGORY_SLOTS);
    else for (const { length } of model.spans(patch).records) add(length / 4);
    firstSpan[patch + 1] = starts.length - 1;
  }
  for (const { records } of model.structure.textures ?? []) add(records[0].length / 4);
  return { starts: starts.toArray(), firstSpan };
}

/** All records of a model in f32. `origin` is taken from each span's first point before it is rounded. */
export function packRecords(model: Model, origin: Vec3, anchors?: Vec3[]): PackedRecords {
  const { starts, firstSpan } = placeRecords(model);
  const values = new Float32Array(4 * starts[starts.length - 1]);
  const [{ controls }, assembly] = [model, assemblyOf(model.structure)];
  const shift = (at: number, xyz: Float64Array, start: number, from: Vec3): void => {
    for (let k = 0; k < 3; k++) values[at + k] = xyz[start + k] - from[k];
  };
  for (let patch = 0; patch < model.patchCount; patch++) {
    const from = anchors?.[assembly!.partOf(patch)] ?? origin;
    let at = 4 * starts[firstSpan[patch]];
    if (model.netProgram(patch)) {
      writeGregoryRecord(controls.values, controls.start[patch], values, at);
      shift(at, controls.values, controls.start[patch], from);
      continue;
    }
    for (const record of model.spans(patch).records) {
      values.set(record, at);
      shift(at, record, 0, from);
      at += record.length;
    }
  }
  model.structure.textures?.forEach(({ records }, patch) =>
    values.set(records[0], 4 * starts[firstSpan[model.patchCount] + patch]),
  );
  return { values, starts, firstSpan, anchors };
}

/** Makes records that are relative to one origin relative to another. */
export function shiftRecords({ values, starts, firstSpan, anchors }: PackedRecords, from: Vec3, to: Vec3): void {
  if (anchors) return;
  for (let span = 0; span < firstSpan[firstSpan.length - 1]; span++) {
    for (let k = 0; k < 3; k++) values[4 * starts[span] + k] += from[k] - to[k];
  }
}
