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

export const evenRates = (count: number): Rates => ({ bands: [evenBands(count), evenBands(count)], capped: false });

/** A tile's share of a rate, in the whole numbers that the GPU uses too. */
export const latticeShare = (share: number): number => Math.floor(share * LATTICE);
export const uniformRates = (rate: number, share: number, least: number): Rates =>
  evenRates(Math.max(least, Math.ceil((rate * latticeShare(share)) / LATTICE)));

export const worstBend = (bends: Bend[]): Bend =>
  bends.reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.max(a[2], b[2])]);

/** The segments in u and v at which each direction makes half of the error `tolerance`. */
export const balancedDensities = ([uu, uv, vv]: Bend, tolerance: number): [number, number] => [
  balancedDensity(uu, uv, vv, tolerance),
  balancedDensity(vv, uv, uu, tolerance),
];

function balancedDensity(own: number, twist: number, other: number, tolerance: number): number {
  return Math.sqrt((own + twist * Math.sqrt((own + twist + 1e-30) / (other + twist + 1e-30))) / (4 * tolerance));
}

/** The least density one way that keeps a cell within `tolerance`, given the density the other way. */
function densityGiven(own: number, twist: number, other: number, density: number, tolerance: number): number {
  const room = Math.max(8 * tolerance - other / (density * density), 1e-5 * tolerance);
  const lean = twist / density;
  return (lean + Math.sqrt(lean * lean + own * room)) / room;
}

/** Rounds the densities of the four lines of cells up to whole segments: the same for all, unless grading pays. */
function settle(densities: number[], least: number): void {
  let even = least;
  let graded = 0;
  for (let line = 0; line < CELLS; line++) {
    even = Math.max(even, Math.ceil(densities[line]));
    graded += densities[line] = Math.max(1, Math.ceil(densities[line] / CELLS));
  }
  for (let line = 0; line < CELLS; line++)
    densities[line] = WORTH_GRADING * graded < even ? CELLS * densities[line] : even;
}

function bandsOf(densities: number[]): Bands {
  const bands: Bands = [];
  let start = 0;
  densities.forEach((density, line) => {
    if (line + 1 < CELLS && densities[line + 1] === density) return;
    addBand(bands, ((line + 1) * LATTICE) / CELLS, (Math.min(density, MOST_SEGMENTS) * (line + 1 - start)) / CELLS);
    start = line + 1;
  });
  return bands;
}

/** The rates that keep a tile within `tolerance`. What rounding up gains one way is given back the other way. */
export function ratesWithin({ bends, flatness }: Survey, tolerance: number, least: number): Rates {
  if (flatness <= tolerance) return evenRates(least);
  const balanced = [0, 0, 0, 0];
  const alongU = [0, 0, 0, 0];
  const alongV = [0, 0, 0, 0];
  for (let cell = 0; cell < bends.length; cell++) {
    const bend = bends[cell];
    balanced[cell >> 2] = Math.max(balanced[cell >> 2], balancedDensity(bend[2], bend[1], bend[0], tolerance));
  }
  settle(balanced, least);
  for (let cell = 0; cell < bends.length; cell++) {
    const bend = bends[cell];
    alongU[cell & 3] = Math.max(
      alongU[cell & 3],
      densityGiven(bend[0], bend[1], bend[2], balanced[cell >> 2], tolerance),
    );
  }
  settle(alongU, least);
  for (let cell = 0; cell < bends.length; cell++) {
    const bend = bends[cell];
    const needed = densityGiven(bend[2], bend[1], bend[0], alongU[cell & 3], tolerance);
    alongV[cell >> 2] = Math.max(alongV[cell >> 2], Math.min(balanced[cell >> 2], needed));
  }
  settle(alongV, least);
  return { bands: [bandsOf(alongU), bandsOf(alongV)], capped: !(Math.max(...alongU, ...alongV) <= MOST_SEGMENTS) };
}
