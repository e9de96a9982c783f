import { crc32, deflateSync } from 'node:zlib';
import type { Picture } from '../render/picture.js';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [TRUECOLOUR, DIFFERENCE_FROM_LEFT] = [2, 1];

const bigEndian = (value: number): Buffer => Buffer.from([24, 16, 8, 0].map((shift) => (value >>> shift) & 255));

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([bigEndian(data.length), body, bigEndian(crc32(body))]);
}

/** An opaque 8-bit PNG. */
export function encodePng({ width, height, rgba }: Picture): Buffer {
  const rows = Buffer.alloc(height * (1 + 3 * width));
  for (let y = 0, at = 0, from = 0; y < height; y++) {
    rows[at++] = DIFFERENCE_FROM_LEFT;
    for (let x = 0; x < width; x++, from += 4) {
      for (let k = 0; k < 3; k++) rows[at++] = rgba[from + k] - (x > 0 ? rgba[from + k - 4] : 0);
    }
  }
  const header = Buffer.concat([bigEndian(width), bigEndian(height), Buffer.from([8, TRUECOLOUR, 0, 0, 0])]);
  return Buffer.concat([
    Buffer.from(SIGNATURE),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
