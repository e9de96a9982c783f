// Turns the profile of a tile into bands. Each direction may make half of the error.
import { clamp } from '../math/vec3.js';
import { addBand, evenBands, LATTICE, MOST_SEGMENTS, MOST_TILE_BANDS, type Bands } from './bands.js';
import { HALF_LINES, lineEnd, LINES, type Profile } from './profile.js';
import type { Rates } from './rate.js';
import type { Bend } from './survey.js';
import type { Reach } from './zoom.js';

/** Some lines in a row. `need` is the greatest square of a density that they ask for, and `total` its integral. */
interface Stretch {
  end: number;
  width: number;
  need: number;
  total: number;
}

/** A bend that is short makes little error, however tight: no more than a quarter of its integral times the segment. */
const segmentsOf = ({ width, need, total }: Stretch): number =>
  width * total <= 0.5 ? 1 : clamp(Math.ceil(width * Math.sqrt(need)), 1, 1e6);

const joined = (a: Stretch, b: Stretch): Stretch => ({
  end: b.end,
  width: a.width + b.width,
  need: Math.max(a.need, b.need),
  total: a.total + b.total,
});

/**
 * The lines at one end that a single segment can cross, and the need that stands for them. That segment starts on the
 * surface, so a bend errs only by its distance from the end. But a crease there would tilt the segment's normals, so
 * its whole turn counts too.
 */
function rimOf(needs: number[]): { lines: number; need: number } {
  let [rim, most, total, moment] = [{ lines: 1, need: needs[0] }, 0, 0, 0];
  for (let line = 0; line < HALF_LINES; line++) {
    const [start, end] = [lineEnd(line - 1), lineEnd(line)];
    most = Math.max(most, needs[line]);
    total += needs[line] * (end - start);
    moment += (needs[line] * (end * end - start * start)) / 2;
    const load = Math.min(most * end * end, Math.max(16 * moment, (total * end) / 2));
    if (load <= 1) rim = { lines: line + 1, need: load / (end * end) };
  }
  return rim;
}

/** The two rims, and between them each line, cut where a reach ends. */
function stretchesOf(bends: number[], reaches: Reach[]): Stretch[] {
  const along = (line: number): Reach[] =>
    reaches.filter(({ end }, k) => end > lineEnd(line - 1) && (reaches[k - 1]?.end ?? 0) < lineEnd(line));
  const needs = bends.map((bend, line) => bend / (4 * Math.min(...along(line).map(({ tolerance }) => tolerance))));
  const [low, high] = [rimOf(needs), rimOf(needs.toReversed())];
  const stretches: Stretch[] = [];
  const add = (end: number, need: number, width = end - (stretches.at(-1)?.end ?? 0)): number =>
    stretches.push({ end, width, need, total: need * width });
  add(lineEnd(low.lines - 1), low.need);
  for (let line = low.lines; line < LINES - high.lines; line++) {
    for (const { end, tolerance } of along(line)) add(Math.min(end, lineEnd(line)), bends[line] / (4 * tolerance));
  }
  add(1, high.need);
  return stretches;
}

function gradeAxis(stretches: Stretch[], least: number): { bands: Bands; capped: boolean } {
  while (stretches.length > 1) {
    const costs = stretches
      .slice(1)
      .map((next, i) => segmentsOf(joined(stretches[i], next)) - segmentsOf(stretches[i]) - segmentsOf(next));
    const cheapest = costs.indexOf(Math.min(...costs));
    if (!(costs[cheapest] <= 0 || stretches.length > MOST_TILE_BANDS)) break;
    stretches.splice(cheapest, 2, joined(stretches[cheapest], stretches[cheapest + 1]));
  }
  const count = stretches.reduce((total, stretch) => total + segmentsOf(stretch), 0);
  if (count < least) return { bands: evenBands(least * count), capped: false };
  const share = count > MOST_SEGMENTS ? (MOST_SEGMENTS - MOST_TILE_BANDS) / count : 1;
  const bands: Bands = [];
  for (const stretch of stretches) addBand(bands, stretch.end * LATTICE, Math.ceil(share * segmentsOf(stretch)));
  return { bands, capped: share < 1 };
}

export function gradedRates({ lines }: Profile, reaches: Reach[][], least: number): Rates {
  const [u, v] = lines.map((bends, axis) => gradeAxis(stretchesOf(bends, reaches[axis]), least));
  return { bands: [u.bands, v.bands], capped: u.capped || v.capped };
}

/** For a close look, the middle lines stand for the whole tile, and a cell's hull allows for what they leave out. */
export const ZOOM_SLIDING = 0.5;

export function typicalBend({ lines }: Profile): Bend {
  const [uu, vv] = lines.map((bends) => Math.max(...bends.slice(HALF_LINES - 2, HALF_LINES + 2)));
  return [uu, 0, vv];
}
