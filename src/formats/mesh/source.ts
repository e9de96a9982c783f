import type { Model } from '../../model/model.js';
import type { Mesh } from '../../tessellation/mesh.js';

/** A mesh to be written. Formats that state their sizes first go through its pieces more than once. */
export interface MeshSource {
  model: Model;
  triangles: number;
  pieces(): AsyncIterable<Mesh>;
}

export interface MeshWriter {
  /** How often it goes through the pieces. */
  passes: number;
  write(source: MeshSource): AsyncGenerator<Uint8Array>;
}

const encoder = new TextEncoder();
export const utf8 = (text: string): Uint8Array => encoder.encode(text);
export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The ranges of 0..count, each small enough to be one chunk of a stream. */
export function* batches(count: number, first = 0): Generator<[start: number, end: number]> {
  for (let start = first; start < count; start += 65536) yield [start, Math.min(count, start + 65536)];
}
