// Turns the profile of a tile into bands. Each direction may make half of the error.
import type { Rect } from '../patches/kind.js';
import { addBand, evenBands, LATTICE, MOST_SEGMENTS, MOST_TILE_BANDS, type Bands } from './bands.js';
import { HALF_LINES, lineEnd, LINES, type Profile } from './profile.js';
import { evenRates, type Rates } from './rate.js';
import type { Demand } from './zoom.js';

/** Some lines in a row. `need` is the greatest square of a density that they ask for, and `total` its integral. */
interface Stretch {
  end: number;
  width: number;
  need: number;
  total: number;
}

/** A bend that is short makes little error, however tight: no more than a quarter of its integral times the segment. */
const segmentsOf = ({ width, need, total }: Stretch): number =>
  width * total <= 0.5 ? 1 : Math.max(1, Math.ceil(width * Math.sqrt(need)));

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

function gradeAxis(bends: number[], tolerance: number, least: number): { bands: Bands; capped: boolean } {
  const needs = bends.map((bend) => bend / (4 * tolerance));
  const [low, high] = [rimOf(needs), rimOf(needs.toReversed())];
  const stretches: Stretch[] = [];
  for (let line = low.lines - 1; line <= LINES - high.lines; line++) {
    const [isLow, isHigh] = [line < low.lines, line === LINES - high.lines];
    const [start, end] = [isLow ? 0 : lineEnd(line - 1), isHigh ? 1 : lineEnd(line)];
    const need = isLow ? low.need : isHigh ? high.need : needs[line];
    stretches.push({ end, width: end - start, need, total: need * (end - start) });
  }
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

export function gradedRates({ lines, flatness }: Profile, tolerance: number, least: number): Rates {
  if (flatness <= tolerance) return evenRates(least);
  const [u, v] = lines.map((bends) => gradeAxis(bends, tolerance, least));
  return { bands: [u.bands, v.bands], capped: u.capped || v.capped };
}

/** What a part of the tile needs, for a close look. Lines whose whole bend is lost in the tolerance need nothing. */
export function gradedDemand({ lines }: Profile): Demand {
  const overlaps = (cell: Rect, axis: number): [bend: number, width: number][] =>
    lines[axis].map((bend, line) => [
      bend,
      Math.min(lineEnd(line), cell[2 + axis]) - Math.max(lineEnd(line - 1), cell[axis]),
    ]);
  return {
    sag: (cell) =>
      [0, 1]
        .flatMap((axis) => overlaps(cell, axis))
        .reduce((total, [bend, width]) => total + (bend * Math.max(width, 0) * (cell[2] - cell[0])) / 2, 0),
    sliding: 0.5,
    densities: (cell, tolerance) =>
      [0, 1].map((axis) => {
        const counted = overlaps(cell, axis).filter(
          ([bend, width], line) => width > 0 && 4 * bend * (lineEnd(line) - lineEnd(line - 1)) ** 2 > tolerance / 4,
        );
        return Math.sqrt(Math.max(0, ...counted.map(([bend]) => bend)) / (4 * tolerance));
      }),
  };
}
