import { addBand, evenBands, LATTICE, MOST_SEGMENTS, type Bands } from './bands.js';
import { CELLS, sagOf, type Bend, type Survey } from './survey.js';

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
function settle(densities: Float64Array, least: number): void {
  let even = least;
  let graded = 0;
  for (let line = 0; line < CELLS; line++) {
    even = Math.max(even, Math.ceil(densities[line]));
    graded += densities[line] = Math.max(1, Math.ceil(densities[line] / CELLS));
  }
  for (let line = 0; line < CELLS; line++)
    densities[line] = WORTH_GRADING * graded < even ? CELLS * densities[line] : even;
}

function bandsOf(densities: Float64Array): Bands {
  const bands: Bands = [];
  for (let end = 1, start = 0; end <= CELLS; end++) {
    if (end < CELLS && densities[end] === densities[start]) continue;
    addBand(bands, (end * LATTICE) / CELLS, (Math.min(densities[start], MOST_SEGMENTS) * (end - start)) / CELLS);
    start = end;
  }
  return bands;
}

const [balanced, alongU, alongV] = [0, 1, 2].map(() => new Float64Array(CELLS));

/** The rates that keep a tile within `tolerance`. What rounding up gains one way is given back the other way. */
export function ratesWithin({ bends, worst, flatness }: Survey, tolerance: number, least: number): Rates {
  if (flatness <= tolerance || sagOf(worst, 1, 1) <= tolerance) return evenRates(least);
  for (let line = 0; line < CELLS; line++) balanced[line] = alongU[line] = alongV[line] = 0;
  for (let cell = 0, at = 0; at < bends.length; cell++, at += 3) {
    const needed = balancedDensity(bends[at + 2], bends[at + 1], bends[at], tolerance);
    balanced[cell >> 2] = Math.max(balanced[cell >> 2], needed);
  }
  settle(balanced, least);
  for (let cell = 0, at = 0; at < bends.length; cell++, at += 3) {
    const needed = densityGiven(bends[at], bends[at + 1], bends[at + 2], balanced[cell >> 2], tolerance);
    alongU[cell & 3] = Math.max(alongU[cell & 3], needed);
  }
  settle(alongU, least);
  for (let cell = 0, at = 0; at < bends.length; cell++, at += 3) {
    const needed = densityGiven(bends[at + 2], bends[at + 1], bends[at], alongU[cell & 3], tolerance);
    alongV[cell >> 2] = Math.max(alongV[cell >> 2], Math.min(balanced[cell >> 2], needed));
  }
  settle(alongV, least);
  let most = 0;
  for (let line = 0; line < CELLS; line++) most = Math.max(most, alongU[line], alongV[line]);
  return { bands: [bandsOf(alongU), bandsOf(alongV)], capped: !(most <= MOST_SEGMENTS) };
}
