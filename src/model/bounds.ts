import { IDENTITY, type Affine } from '../math/affine.js';
import { diagonal, emptyBox, growBox, type Box } from '../math/box.js';
import { newJet, type Patch, type Spans } from '../patches/kind.js';
import type { Assembly } from './assembly.js';

/** With fewer patches than this, all are sampled finely. */
const FEW_PATCHES = 64;
/** After about so many placed patches, a placement counts by its part's box, which may be larger once it is turned. */
const FREE_VISITS = 1e6;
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

const coarseSamplesOf = (spans: Spans): number[] => samplesOf(spans, spans.program.carrier ? 2 : 1);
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

/** The lines of a 3 x 3 grid, as their first point and their step. */
const GRID_LINES = [0, 1, 2].flatMap((k) => [
  [3 * k, 1],
  [k, 3],
]);

/** The box of 3 x 3 samples, grown by their second differences: eight times what a parabola bulges between them. */
function reachOf(xyz: number[], m = IDENTITY): Box {
  const box = growBy(emptyBox(), xyz, m);
  for (let k = 0; k < 3; k++) {
    const at = (i: number): number => m[k] * xyz[3 * i] + m[3 + k] * xyz[3 * i + 1] + m[6 + k] * xyz[3 * i + 2];
    let bulge = 0;
    for (const [first, step] of GRID_LINES)
      bulge = Math.max(bulge, Math.abs(at(first) - 2 * at(first + step) + at(first + 2 * step)));
    box.min[k] -= bulge;
    box.max[k] += bulge;
  }
  return box;
}

/** Whether finer samples could grow the box. The points of a trimmed patch tell little: they are its whole carrier's. */
function sticksOut({ points }: Patch, spans: Spans, coarse: number[], box: Box, map?: Affine): boolean {
  if (spans.program.carrier) return !holds(box, reachOf(coarse, map), -1e-12 * diagonal(box));
  return points.length === 0 || !holds(box, growBy(emptyBox(), points, map));
}

const isFew = (count: number, { program }: Spans): boolean => count < FEW_PATCHES && !program.carrier;

/** The patches that are one Gregory net: where the 20 points of each start in `xyz`, or -1 for any other patch. */
interface Nets {
  xyz: Float64Array;
  startOf(i: number): number;
}

const NO_NETS: Nets = { xyz: new Float64Array(), startOf: () => -1 };
const NET_CORNERS = [0, 3, 12, 15];

function growByCorners({ min, max }: Box, xyz: Float64Array, start: number): void {
  for (let corner = 0; corner < 4; corner++) {
    for (let k = 0; k < 3; k++) {
      const x = xyz[start + 3 * NET_CORNERS[corner] + k];
      if (x < min[k]) min[k] = x;
      if (x > max[k]) max[k] = x;
    }
  }
}

function holdsNet({ min, max }: Box, xyz: Float64Array, start: number, rounding: number): boolean {
  for (let k = 0; k < 3; k++) {
    const least = min[k] - rounding;
    const most = max[k] + rounding;
    for (let at = start + k; at < start + 60; at += 3) if (xyz[at] < least || xyz[at] > most) return false;
  }
  return true;
}

export function surfaceBox(
  count: number,
  patchOf: (i: number) => Patch,
  spansOf: (i: number) => Spans,
  nets = NO_NETS,
): Box {
  const { xyz, startOf } = count < FEW_PATCHES ? NO_NETS : nets;
  const box = emptyBox();
  const coarse: number[][] = [];
  for (let i = 0; i < count; i++) {
    const start = startOf(i);
    if (start >= 0) growByCorners(box, xyz, start);
    else {
      const samples = coarseSamplesOf(spansOf(i));
      if (spansOf(i).program.carrier) coarse[i] = samples;
      growBy(box, samples);
    }
  }
  const rounding = 1e-14 * diagonal(box);
  for (let i = 0; i < count; i++) {
    // In a large model only the few patches whose points reach past all corners can still grow the box.
    const start = startOf(i);
    const canGrow =
      start >= 0
        ? !holdsNet(box, xyz, start, rounding)
        : isFew(count, spansOf(i)) || sticksOut(patchOf(i), spansOf(i), coarse[i], box);
    if (canGrow) growBy(box, fineSamplesOf(spansOf(i)));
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
  let visitsLeft = FREE_VISITS + 10 * parts[parts.length - 1].patches[1];
  const visit = (work: (patch: number, map: Affine, count: number) => void): void => {
    for (const { part, map } of instances) {
      const [[first, end], reach] = [parts[part].patches, mapBox(partBoxes[part], map)];
      // The margin is for what the part's own samples missed.
      if (holds(box, reach, diagonal(reach) / 50)) continue;
      if ((visitsLeft -= end - first) < 0) growBy(box, [...reach.min, ...reach.max]);
      else for (let i = first; i < end; i++) work(i, map, end - first);
    }
  };
  visit((i, map) => growBy(box, (coarse[i] ??= coarseSamplesOf(spansOf(i))), map));
  visit((i, map, count) => {
    if (isFew(count, spansOf(i)) || sticksOut(patchOf(i), spansOf(i), coarse[i], box, map))
      growBy(box, (fine[i] ??= fineSamplesOf(spansOf(i))), map);
  });
  return box;
}

export function unionOf(boxes: readonly Box[]): Box {
  const union = emptyBox();
  for (const { min, max } of boxes) if (min[0] <= max[0]) for (const corner of [min, max]) growBox(union, corner);
  return union;
}
