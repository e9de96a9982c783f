const SLAB = 8192;
let slab = new ArrayBuffer(0);
let used = 0;

/** Zeros, cut from a larger buffer. Many small buffers cost far more to make and to collect. */
export function smallArray(length: number): Float64Array {
  if (length > SLAB / 8) return new Float64Array(length);
  if (8 * (used + length) > slab.byteLength) [slab, used] = [new ArrayBuffer(8 * SLAB), 0];
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}
