import { addBand, endOf, evenBands, LATTICE, MOST_EDGE_BANDS, segmentsOver, type Bands } from './bands.js';
import type { Rates } from './rate.js';
import type { Tiling } from './tiling.js';

/** Where a place on the lattice of a use's edge lies on that of its tile's axis. */
export function placeOnTile(useSpan: Uint32Array, use: number, place: number): number {
  return useSpan[2 * use] + (((useSpan[2 * use + 1] - useSpan[2 * use]) * place) >> 15);
}

const bandsAlong = (rates: Rates[], side: number): Bands => rates[side >> 2].bands[side & 1];

/** An edge breaks wherever a tile along it does, and is as fine as the finest of them. A collapsed edge has no segments. */
export function rateEdge(tiling: Tiling, rates: Rates[], edge: number): Bands {
  const { uses, useSpan, edgeCopies } = tiling;
  if (edgeCopies[edge] === 0) return evenBands(0);
  const { start: firstUser, items: users } = uses.ofEdge;
  const bands: Bands = [];
  for (let start = 0; start < LATTICE;) {
    let end = LATTICE;
    for (let at = firstUser[edge]; at < firstUser[edge + 1] && bands.length + 1 < MOST_EDGE_BANDS; at++) {
      const from = useSpan[2 * users[at]];
      const along = bandsAlong(rates, uses.side[users[at]]);
      for (let k = 0; k < along.length; k++) {
        const place = Math.trunc(((endOf(along[k]) - from) * LATTICE) / (useSpan[2 * users[at] + 1] - from || 1));
        if (place > start && place < end) end = place;
      }
    }
    let count = 0;
    for (let at = firstUser[edge]; at < firstUser[edge + 1]; at++) {
      const a = placeOnTile(useSpan, users[at], start);
      const b = placeOnTile(useSpan, users[at], end);
      count = Math.max(count, segmentsOver(bandsAlong(rates, uses.side[users[at]]), Math.min(a, b), Math.max(a, b)));
    }
    addBand(bands, end, count);
    start = end;
  }
  return bands;
}
