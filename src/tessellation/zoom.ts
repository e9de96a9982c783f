// A tile that is seen from close by needs fine segments in one small part only. A quadtree finds how fine, and where.
// The result is still one grid, graded by nested rectangles, so its edges need no special stitching.
import { length } from '../math/vec3.js';
import type { Rect, SpanProgram } from '../patches/kind.js';
import { cellOf, partOf } from '../patches/rect.js';
import { addBand, LATTICE, MOST_SEGMENTS, type Bands } from './bands.js';
import { balancedDensities, type Rates } from './rate.js';
import { sagOf, tangentHull, type Bend } from './survey.js';
import { sightOf, type View } from './view.js';

/** A tile or a part of one with no more segments than this each way is not worth a closer look. */
export const FEW_SEGMENTS = 8;
const [DEEPEST, MOST_VISITS, CLASSES, SHELLS] = [12, 400, 14, 4];
const MOST_IN_BAND = Math.floor(MOST_SEGMENTS / (2 * SHELLS - 1));

/** The parts of a tile that need about the same density: the box round them, and the least of their tolerances. */
interface Need {
  rect: Rect;
  tolerance: number;
}

const NO_NEED: Need = { rect: [1, 1, 0, 0], tolerance: Infinity };
const unite = (a: Rect, b: Rect): Rect => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** The tolerance along an axis of a tile, up to `end`. */
export interface Reach {
  end: number;
  tolerance: number;
}

/** The tolerances along u and v. `bend` stands for the whole tile, and a cell's hull grows by `sliding` times its half sides. */
export function reachesOf(
  program: SpanProgram,
  record: Float64Array,
  rect: Rect,
  bend: Bend,
  sliding: number,
  view: View,
): Reach[][] {
  const needs = new Array<Need>(CLASSES).fill(NO_NEED);
  let visits = 0;
  const visit = (level: number, i: number, j: number): void => {
    const size = 2 ** -level;
    const cell = cellOf(i, j, 2 ** level);
    const hull = tangentHull(program, record, partOf(rect, cell), sagOf(bend, size, size));
    hull.slack += sliding * (length(hull.halfU) + length(hull.halfV));
    const { tolerance, uneven } = sightOf(view, hull);
    const density = Math.max(1, ...balancedDensities(bend, tolerance));
    if (++visits < MOST_VISITS && level < DEEPEST && uneven && density * size > FEW_SEGMENTS / 2) {
      for (let child = 0; child < 4; child++) visit(level + 1, 2 * i + (child & 1), 2 * j + (child >> 1));
    } else {
      const rank = Math.min(CLASSES - 1, Math.floor(Math.log2(density)));
      needs[rank] = { rect: unite(needs[rank].rect, cell), tolerance: Math.min(needs[rank].tolerance, tolerance) };
    }
  };
  visit(0, 0, 0);
  const shells = shellsOf(needs);
  return [0, 1].map((axis) => {
    const reaches: Reach[] = [];
    for (let k = 1 - SHELLS; k < SHELLS; k++) {
      const end = k < 0 ? shells[-k - 1].rect[axis] : shells[k].rect[2 + axis];
      if (end > (reaches.at(-1)?.end ?? 0)) reaches.push({ end, tolerance: shells[Math.abs(k)].tolerance });
    }
    return reaches;
  });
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
    tolerance: Math.min(...needs.map((need, rank) => (rank <= top - shell * step ? need.tolerance : Infinity))),
  }));
}

/** For an ordinary tile each reach is a band. */
export function ratesOfReaches(reaches: Reach[][], bend: Bend): Rates {
  const rates: Rates = { bands: [[], []], capped: false };
  rates.bands.forEach((bands: Bands, axis) =>
    reaches[axis].forEach(({ end, tolerance }, k, all) => {
      const count = Math.max(1, Math.ceil(balancedDensities(bend, tolerance)[axis] * (end - (all[k - 1]?.end ?? 0))));
      rates.capped ||= count > MOST_IN_BAND;
      addBand(bands, end * LATTICE, Math.min(count, MOST_IN_BAND));
    }),
  );
  return rates;
}
