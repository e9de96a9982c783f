import type { Stencils } from '../math/stencils.js';

/** A group of four numbers in the record of one span. Slot 0 holds the span's origin, in model coordinates. */
export interface Slot {
  patch: number;
  span: number;
  slot: number;
}

/** A bicubic Bézier net that is a tensor product of 4 x 4 points. */
export interface Net {
  /** Points of the stencils, u varying fastest. */
  points: readonly number[];
  /** For u and for v, four rows of four weights. Nets share these arrays. */
  alongU: Float64Array;
  alongV: Float64Array;
}

/** How the records of a model follow from its input's points, so that the GPU can make them anew. */
export interface LinearMap {
  stencils: Stencils;
  /** Rows that no other row reads, and the slots whose xyz they are. */
  writes: (Slot & { point: number })[];
  /** Each fills 17 slots: an origin, and the net relative to it. Past slot 0 that origin is relative to `base`. */
  nets: (Slot & { net: Net; base: number })[];
}

const rows = new Float64Array(16);

/** Writes the 16 points of a net. */
export function applyNet({ points, alongU, alongV }: Net, xyz: Float64Array, out: Float64Array, at: number): void {
  for (let k = 0; k < 3; k++) {
    const origin = xyz[3 * points[5] + k];
    for (let j = 0; j < 16; j += 4) {
      const a = xyz[3 * points[j] + k] - origin;
      const b = xyz[3 * points[j + 1] + k] - origin;
      const c = xyz[3 * points[j + 2] + k] - origin;
      const d = xyz[3 * points[j + 3] + k] - origin;
      for (let i = 0; i < 4; i++)
        rows[j + i] = alongU[4 * i] * a + alongU[4 * i + 1] * b + alongU[4 * i + 2] * c + alongU[4 * i + 3] * d;
    }
    for (let j = 0; j < 16; j += 4) {
      for (let i = 0; i < 4; i++) {
        const lower = alongV[j] * rows[i] + alongV[j + 1] * rows[4 + i];
        out[at + 3 * (j + i) + k] = origin + (lower + alongV[j + 2] * rows[8 + i] + alongV[j + 3] * rows[12 + i]);
      }
    }
  }
}
