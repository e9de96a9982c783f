import type { Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import type { Tiling } from '../tessellation/tiling.js';
import { uploadBuffer, writeBuffer } from './device.js';
import { TILE } from './layout.js';
import { packRecords, type PackedRecords } from './records.js';
import { packTables, type Tables } from './tables.js';

const inUse = new WeakMap<GPUDevice, Set<Geometry>>();

/** A model's records and tables on a device. Tessellators of the same model share one, until one moves its points. */
export class Geometry {
  readonly tables: Tables;
  readonly buffers: { tables: GPUBuffer; records: GPUBuffer };
  readonly startOf: PackedRecords['startOf'];
  private users = 1;

  private constructor(
    private readonly device: GPUDevice,
    private model: Model,
    readonly tiling: Tiling,
    readonly origin: Vec3,
    records: PackedRecords,
  ) {
    this.startOf = records.startOf;
    this.tables = packTables(tiling, records);
    this.buffers = {
      records: uploadBuffer(device, 'patches', records.values),
      tables: uploadBuffer(device, 'tiles', this.tables.words),
    };
    inUse.set(device, (inUse.get(device) ?? new Set()).add(this));
  }

  static acquire(device: GPUDevice, model: Model, tiling: Tiling, origin: Vec3): Geometry {
    for (const other of inUse.get(device) ?? []) {
      if (other.model !== model || other.tiling !== tiling || other.origin.some((x, k) => x !== origin[k])) continue;
      other.users++;
      return other;
    }
    return new Geometry(device, model, tiling, origin, packRecords(model, origin));
  }

  /** The geometry of the same patches with other points: this one if it can be overwritten, or else a new one. */
  movedTo(model: Model): Geometry {
    const records = packRecords(model, this.origin);
    const isInPlace = this.tiling.tiles.every(
      ({ patch, span }, tile) => records.startOf(patch, span) === this.tables.words[TILE.WORDS * tile + TILE.RECORD],
    );
    if (this.users > 1 || !isInPlace || records.values.byteLength > this.buffers.records.size) {
      const moved = new Geometry(this.device, model, this.tiling, this.origin, records);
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

  release(destroy = true): void {
    if (--this.users > 0) return;
    inUse.get(this.device)!.delete(this);
    if (destroy) for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }
}
