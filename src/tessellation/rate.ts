import { addBand, evenBands, LATTICE, MOST_SEGMENTS, type Bands } from './bands.js';
import { CELLS, type Bend, type Survey } from './survey.js';

/** The segments of a tile in u and in v. */
export interface Rates {
  bands: [Bands, Bands];
  /** Whether it needs more than a tile can have. */
  capped: boolean;
}

/** Bands that follow the cells must save this much over even segments, since they cost the neighbours too. */
const WORTH_GRADING = 1.2;
const LINES = [0, 1, 2, 3];

export const evenRates = (count: number): Rates => ({ bands: [evenBands(count), evenBands(count)], capped: false });

/** A tile's share of a rate, in the whole numbers that the GPU uses too. */
export const latticeShare = (share: number): number => Math.floor(share * LATTICE);
export const uniformRates = (rate: number, share: number, least: number): Rates =>
  evenRates(Math.max(least, Math.ceil((rate * latticeShare(share)) / LATTICE)));

export const worstBend = (bends: Bend[]): Bend =>
  bends.reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.max(a[2], b[2])]);

/** The segments in u and v at which each direction makes half of the error `tolerance`. */
export function balancedDensities([uu, uv, vv]: Bend, tolerance: number): [number, number] {
  const ratio = Math.sqrt((uu + uv + 1e-30) / (vv + uv + 1e-30));
  return [Math.sqrt((uu + uv * ratio) / (4 * tolerance)), Math.sqrt((vv + uv / ratio) / (4 * tolerance))];
}

/** The least density one way that keeps a cell within `tolerance`, given the density the other way. */
function densityGiven(own: number, twist: number, other: number, density: number, tolerance: number): number {
  const room = Math.max(8 * tolerance - other / (density * density), 1e-5 * tolerance);
  const lean = twist / density;
  return (lean + Math.sqrt(lean * lean + own * room)) / room;
}

/** Rounds the densities of the four lines of cells up to whole segments: the same for all, unless grading pays. */
function settle(densities: number[], least: number): number[] {
  const even = Math.max(least, Math.ceil(Math.max(...densities)));
  const graded = densities.map((density) => Math.max(1, Math.ceil(density / CELLS)));
  return WORTH_GRADING * graded.reduce((a, b) => a + b) < even
    ? graded.map((count) => CELLS * count)
    : densities.map(() => even);
}

function bandsOf(densities: number[]): Bands {
  const bands: Bands = [];
  let start = 0;
  densities.forEach((density, line) => {
    if (densities[line + 1] === density) return;
    addBand(bands, ((line + 1) * LATTICE) / CELLS, (Math.min(density, MOST_SEGMENTS) * (line + 1 - start)) / CELLS);
    start = line + 1;
  });
  return bands;
}

/** The rates that keep a tile within `tolerance`. What rounding up gains one way is given back the other way. */
export function ratesWithin({ bends, flatness }: Survey, tolerance: number, least: number): Rates {
  if (flatness <= tolerance) return evenRates(least);
  const most = (value: (line: number) => number): number => Math.max(...LINES.map(value));
  const balanced = settle(
    LINES.map((j) => most((i) => balancedDensities(bends[CELLS * j + i], tolerance)[1])),
    least,
  );
  const neededU = (i: number, j: number, [uu, uv, vv] = bends[CELLS * j + i]): number =>
    densityGiven(uu, uv, vv, balanced[j], tolerance);
  const alongU = settle(
    LINES.map((i) => most((j) => neededU(i, j))),
    least,
  );
  const neededV = (i: number, j: number, [uu, uv, vv] = bends[CELLS * j + i]): number =>
    densityGiven(vv, uv, uu, alongU[i], tolerance);
  const alongV = settle(
    LINES.map((j) =>
      Math.min(
        balanced[j],
        most((i) => neededV(i, j)),
      ),
    ),
    least,
  );
  return { bands: [bandsOf(alongU), bandsOf(alongV)], capped: !(Math.max(...alongU, ...alongV) <= MOST_SEGMENTS) };
}
