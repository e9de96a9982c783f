import { IDENTITY, type Affine } from '../math/affine.js';
import { diagonal, emptyBox, growBox, type Box } from '../math/box.js';
import { newJet, type Patch, type Spans } from '../patches/kind.js';
import type { Assembly } from './assembly.js';

/** With fewer patches than this, all are sampled finely. */
const FEW_PATCHES = 64;
const jet = newJet();

/** Packed xyz of a grid on each span. */
export function samplesOf({ program, records }: Spans, steps: number): number[] {
  const xyz: number[] = [];
  for (const record of records) {
    for (let at = 0; at < (steps + 1) ** 2; at++) {
      program.evaluate(record, (at % (steps + 1)) / steps, Math.floor(at / (steps + 1)) / steps, jet);
      xyz.push(record[0] + jet[0], record[1] + jet[1], record[2] + jet[2]);
    }
  }
  return xyz;
}

const fineSamplesOf = (spans: Spans): number[] => samplesOf(spans, spans.records.length > 64 ? 2 : 8);

/** Grows a box to hold the images of packed points. */
function growBy(box: Box, xyz: ArrayLike<number>, m = IDENTITY): Box {
  for (let k = 0; k < 3; k++) {
    for (let at = 0; at < xyz.length; at += 3) {
      const x = m[k] * xyz[at] + m[3 + k] * xyz[at + 1] + m[6 + k] * xyz[at + 2] + m[9 + k];
      box.min[k] = Math.min(box.min[k], x);
      box.max[k] = Math.max(box.max[k], x);
    }
  }
  return box;
}

/** The box round the image of a box. */
export function mapBox({ min, max }: Box, m: Affine): Box {
  const image = emptyBox();
  for (let k = 0; k < 3; k++) {
    image.min[k] = image.max[k] = m[9 + k];
    for (let axis = 0; axis < 3; axis++) {
      const [a, b] = [m[3 * axis + k] * min[axis], m[3 * axis + k] * max[axis]];
      image.min[k] += Math.min(a, b);
      image.max[k] += Math.max(a, b);
    }
  }
  return image;
}

const holds = (box: Box, { min, max }: Box, margin = 0): boolean =>
  min.every((least, k) => least - margin >= box.min[k] && max[k] + margin <= box.max[k]);

const sticksOut = ({ points }: Patch, box: Box, map?: Affine): boolean =>
  points.length === 0 || !holds(box, growBy(emptyBox(), points, map));

export function surfaceBox(count: number, patchOf: (i: number) => Patch, spansOf: (i: number) => Spans): Box {
  const box = emptyBox();
  for (let i = 0; i < count; i++) growBy(box, samplesOf(spansOf(i), 1));
  for (let i = 0; i < count; i++) {
    // In a large model only the few patches whose points reach past all corners can still grow the box.
    if (count < FEW_PATCHES || sticksOut(patchOf(i), box)) growBy(box, fineSamplesOf(spansOf(i)));
  }
  return box;
}

/** The box of all placements, given that of each part. A patch is sampled once, however often it is placed. */
export function placedBox(
  { parts, instances }: Assembly,
  partBoxes: readonly Box[],
  patchOf: (i: number) => Patch,
  spansOf: (i: number) => Spans,
): Box {
  const box = emptyBox();
  const [coarse, fine]: number[][][] = [[], []];
  const visit = (work: (patch: number, map: Affine, isSmall: boolean) => void): void => {
    for (const { part, map } of instances) {
      const [[first, end], reach] = [parts[part].patches, mapBox(partBoxes[part], map)];
      // The margin is for what the part's own samples missed.
      if (holds(box, reach, diagonal(reach) / 50)) continue;
      for (let i = first; i < end; i++) work(i, map, end - first < FEW_PATCHES);
    }
  };
  visit((i, map) => growBy(box, (coarse[i] ??= samplesOf(spansOf(i), 1)), map));
  visit((i, map, isSmall) => {
    if (isSmall || sticksOut(patchOf(i), box, map)) growBy(box, (fine[i] ??= fineSamplesOf(spansOf(i))), map);
  });
  return box;
}

export function unionOf(boxes: readonly Box[]): Box {
  const union = emptyBox();
  for (const { min, max } of boxes) if (min[0] <= max[0]) for (const corner of [min, max]) growBox(union, corner);
  return union;
}
