import type { Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { tilingOf, type Tiling } from '../tessellation/tiling.js';
import { createBuffer, USAGE, writeBuffer } from './device.js';
import { anchorsOf, packRecords, shiftRecords, type PackedRecords } from './records.js';
import { packTables, type Tables } from './tables.js';

/** A model as the GPU reads it. */
export interface Packed {
  origin: Vec3;
  records: PackedRecords;
  tables: Tables;
}

export function packGeometry(model: Model, origin: Vec3, tiling = tilingOf(model)): Packed {
  const records = packRecords(model, origin, anchorsOf(model));
  return { origin, records, tables: packTables(tiling, records) };
}

/** What has been packed ahead, in a worker or while kernels compile. The first upload takes it. */
export const packedAhead = new WeakMap<Model, Packed>();
const inUse = new WeakMap<GPUDevice, Set<Geometry>>();

/** A model's records and tables on a device. Tessellators of the same model share one, until one moves its points. */
export class Geometry {
  readonly origin: Vec3;
  readonly tables: Omit<Tables, 'words'>;
  readonly layout: Omit<PackedRecords, 'values'>;
  readonly buffers: { tables: GPUBuffer; records: GPUBuffer };
  /** A large model goes to the GPU in slices, so that the page keeps running. */
  readonly uploaded: Promise<void>;
  private users = 1;

  /** Without a `tiling` it has the model's usual one. */
  private constructor(
    private readonly device: GPUDevice,
    private model: Model,
    private readonly tiling: Tiling | undefined,
    { origin, records: { values, ...layout }, tables: { words, ...tables } }: Packed,
    sliceBytes = 2 ** 22,
  ) {
    [this.origin, this.layout, this.tables] = [origin, layout, tables];
    const buffer = (label: string, { byteLength }: ArrayBufferView): GPUBuffer =>
      createBuffer(device, label, byteLength, USAGE.STORAGE | USAGE.COPY_DST);
    this.buffers = { records: buffer('patches', values), tables: buffer('tiles', words) };
    this.uploaded = this.upload(
      [
        [this.buffers.records, values],
        [this.buffers.tables, words],
      ],
      sliceBytes,
    );
    inUse.set(device, (inUse.get(device) ?? new Set()).add(this));
  }

  /** Does the work of `acquire` that needs no GPU. */
  static packAhead(device: GPUDevice, model: Model, origin: Vec3): void {
    if (!packedAhead.has(model) && !Geometry.find(device, model, origin))
      packedAhead.set(model, packGeometry(model, origin));
  }

  private static find(device: GPUDevice, model: Model, origin: Vec3, tiling?: Tiling): Geometry | undefined {
    return [...(inUse.get(device) ?? [])].find(
      (other) => other.model === model && other.tiling === tiling && other.origin.every((x, k) => x === origin[k]),
    );
  }

  static acquire(device: GPUDevice, model: Model, origin: Vec3, tiling?: Tiling): Geometry {
    const shared = Geometry.find(device, model, origin, tiling);
    if (shared) {
      shared.users++;
      return shared;
    }
    const ahead = tiling ? undefined : packedAhead.get(model);
    if (!ahead) return new Geometry(device, model, tiling, packGeometry(model, origin, tiling));
    packedAhead.delete(model);
    shiftRecords(ahead.records, ahead.origin, origin);
    return new Geometry(device, model, tiling, { ...ahead, origin });
  }

  /** The geometry of the same patches with other points: this one if it can be overwritten, or else a new one. */
  movedTo(model: Model): Geometry {
    const { origin, tiling } = this;
    const records = packRecords(model, origin, this.layout.anchors);
    if (this.users > 1 || records.starts.some((start, i) => start !== this.layout.starts[i])) {
      const moved = new Geometry(
        this.device,
        model,
        tiling,
        {
          origin,
          records,
          tables: packTables(tiling ?? tilingOf(model), records),
        },
        Infinity,
      );
      // Work that is encoded but not yet submitted may still name the old buffers, so the collector frees them.
      this.release(false);
      return moved;
    }
    this.model = model;
    writeBuffer(this.device, this.buffers.records, records.values);
    return this;
  }

  /** A geometry with the same records, which the GPU may overwrite because no other tessellator will ever have it. */
  unshared(): Geometry {
    const own = this.users > 1 ? this.movedTo(this.model) : this;
    inUse.get(this.device)!.delete(own);
    return own;
  }

  private async upload(parts: [GPUBuffer, Float32Array | Uint32Array][], sliceBytes: number): Promise<void> {
    for (const [buffer, data] of parts) {
      for (let at = 0; at < data.byteLength; at += sliceBytes) {
        if (at > 0) await this.device.queue.onSubmittedWorkDone().catch(() => {});
        if (this.users > 0)
          this.device.queue.writeBuffer(buffer, at, data.buffer, at, Math.min(sliceBytes, data.byteLength - at));
      }
    }
  }

  release(destroy = true): void {
    if (--this.users > 0) return;
    inUse.get(this.device)!.delete(this);
    if (destroy) for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }
}
