// A tile that is seen from close by needs fine segments in one small part only. A quadtree finds how fine, and where.
// The result is still one grid, graded by nested rectangles, so its edges need no special stitching.
import { length } from '../math/vec3.js';
import type { Rect, SpanProgram } from '../patches/kind.js';
import { cellOf, partOf } from '../patches/rect.js';
import { addBand, LATTICE, MOST_SEGMENTS, type Bands } from './bands.js';
import { balancedDensities, worstBend, type Rates } from './rate.js';
import { sagOf, tangentHull, type Survey } from './survey.js';
import { sightOf, type View } from './view.js';

/** A tile or a part of one with no more segments than this each way is not worth a closer look. */
export const FEW_SEGMENTS = 8;
const [DEEPEST, MOST_VISITS, CLASSES, SHELLS] = [12, 400, 14, 4];
const MOST_IN_BAND = Math.floor(MOST_SEGMENTS / (2 * SHELLS - 1));

/** What a part of a tile needs. */
export interface Demand {
  /** How far it leaves its tangent parallelogram: by `sag`, and by `sliding` times that parallelogram's half sides. */
  sag(cell: Rect): number;
  sliding: number;
  densities(cell: Rect, tolerance: number): number[];
}

export function evenDemand({ bends }: Survey): Demand {
  const bend = worstBend(bends);
  return {
    sag: (cell) => sagOf(bend, cell[2] - cell[0], cell[3] - cell[1]),
    sliding: 0,
    densities: (_, tolerance) => balancedDensities(bend, tolerance),
  };
}

/** The parts of a tile that need about the same density: the box round them, and the greatest densities. */
interface Need {
  rect: Rect;
  densities: number[];
}

const NO_NEED: Need = { rect: [1, 1, 0, 0], densities: [0, 0] };
const finer = (a: number[], b: number[]): number[] => [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
const unite = (a: Rect, b: Rect): Rect => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** Rates graded towards the part of the tile that is seen best. */
export function zoomRates(program: SpanProgram, record: Float64Array, rect: Rect, demand: Demand, view: View): Rates {
  const needs = new Array<Need>(CLASSES).fill(NO_NEED);
  let visits = 0;
  const visit = (level: number, i: number, j: number): void => {
    const size = 2 ** -level;
    const cell = cellOf(i, j, 2 ** level);
    const hull = tangentHull(program, record, partOf(rect, cell), demand.sag(cell));
    hull.slack += demand.sliding * (length(hull.halfU) + length(hull.halfV));
    const { tolerance, uneven } = sightOf(view, hull);
    const densities = demand.densities(cell, tolerance);
    const density = Math.max(1, ...densities);
    if (++visits < MOST_VISITS && level < DEEPEST && uneven && density * size > FEW_SEGMENTS / 2) {
      for (let child = 0; child < 4; child++) visit(level + 1, 2 * i + (child & 1), 2 * j + (child >> 1));
    } else {
      const rank = Math.min(CLASSES - 1, Math.floor(Math.log2(density)));
      needs[rank] = { rect: unite(needs[rank].rect, cell), densities: finer(needs[rank].densities, densities) };
    }
  };
  visit(0, 0, 0);
  return ratesOfShells(shellsOf(needs));
}

/** Nested rectangles, from the finest out to the whole tile. */
function shellsOf(needs: Need[]): Need[] {
  const top = needs.findLastIndex((need) => need !== NO_NEED);
  const step = Math.ceil((top + 1 - needs.findIndex((need) => need !== NO_NEED)) / SHELLS);
  return Array.from({ length: SHELLS }, (_, shell) => ({
    rect: needs.reduce(
      (rect, need, rank) => (rank > top - (shell + 1) * step ? unite(rect, need.rect) : rect),
      NO_NEED.rect,
    ),
    densities: needs.reduce(
      (most, need, rank) => (rank <= top - shell * step ? finer(most, need.densities) : most),
      NO_NEED.densities,
    ),
  }));
}

function ratesOfShells(shells: Need[]): Rates {
  const rates: Rates = { bands: [[], []], capped: false };
  rates.bands.forEach((bands: Bands, axis) => {
    let start = 0;
    for (let k = 1 - SHELLS; k < SHELLS; k++) {
      const end = k < 0 ? shells[-k - 1].rect[axis] : shells[k].rect[2 + axis];
      if (end <= start) continue;
      const count = Math.max(1, Math.ceil(shells[Math.abs(k)].densities[axis] * (end - start)));
      rates.capped ||= count > MOST_IN_BAND;
      addBand(bands, end * LATTICE, Math.min(count, MOST_IN_BAND));
      start = end;
    }
  });
  return rates;
}
