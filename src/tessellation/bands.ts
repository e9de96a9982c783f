/**
 * An edge, and each direction of a tile, is cut into a few *bands* of evenly spaced segments. A band is one number: its
 * end on a lattice, times 65,536, plus the count of all segments up to that end. All that decides how vertices
 * connect is whole-number arithmetic on these, so the CPU and the GPU cannot disagree.
 */
export type Bands = number[];

export const LATTICE = 32768;
export const MOST_SEGMENTS = 4000;
export const [MOST_TILE_BANDS, MOST_EDGE_BANDS] = [8, 16];
/** One segment, in the fixed point of {@link gridCoordinate}. */
export const SEGMENT = 2 ** 18;

export const endOf = (band = 0): number => band >>> 16;
export const countOf = (band = 0): number => band & 0xffff;
export const segmentsOf = (bands: Bands): number => (bands.length > 0 ? countOf(bands[bands.length - 1]) : 0);
export const evenBands = (count: number): Bands => [LATTICE * 65536 + count];

export function addBand(bands: Bands, end: number, count: number): void {
  bands.push(end * 65536 + segmentsOf(bands) + count);
}

/** The parameters, from 0 to 1, of the ends of all segments. */
export function parametersOf(bands: Bands): number[] {
  const parameters = [0];
  for (let k = 0, before = 0; k < bands.length; before = bands[k++]) {
    const start = endOf(before);
    const count = countOf(bands[k]) - countOf(before);
    for (let i = 1; i <= count; i++) parameters.push((start + ((endOf(bands[k]) - start) * i) / count) / LATTICE);
  }
  return parameters;
}

/** How many segments lie before a place on the lattice, in units of 1 / {@link SEGMENT}. */
export function gridCoordinate(bands: Bands, place: number): number {
  let k = 0;
  while (k + 1 < bands.length && endOf(bands[k]) < place) k++;
  const start = k > 0 ? endOf(bands[k - 1]) : 0;
  const before = k > 0 ? countOf(bands[k - 1]) : 0;
  return (
    before * SEGMENT +
    4 * Math.floor(((place - start) * (countOf(bands[k]) - before) * 65536) / (endOf(bands[k]) - start))
  );
}

/** The even segments that make the stretch from `low` to `high` as fine as every band that it overlaps. */
export function segmentsOver(bands: Bands, low: number, high: number): number {
  let needed = 1;
  for (let k = 0, before = 0; k < bands.length; before = bands[k++]) {
    const start = endOf(before);
    const end = endOf(bands[k]);
    // One step of the lattice is rounding, not overlap.
    if (Math.min(high, end) - Math.max(low, start) <= 1) continue;
    needed = Math.max(needed, Math.ceil(((countOf(bands[k]) - countOf(before)) * (high - low - 1)) / (end - start)));
  }
  return Math.min(needed, MOST_SEGMENTS);
}
