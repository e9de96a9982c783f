import { bucket } from '../math/buckets.js';
import { addBand, endOf, LATTICE, MOST_EDGE_BANDS, segmentsOver, type Bands } from './bands.js';
import type { Rates } from './rate.js';
import type { Tiling } from './tiling.js';

/** Where a place on the lattice of a use's edge lies on that of its tile's axis. */
export function placeOnTile({ useSpan }: Tiling, use: number, place: number): number {
  return useSpan[2 * use] + (((useSpan[2 * use + 1] - useSpan[2 * use]) * place) >> 15);
}

/** An edge breaks wherever a tile along it does, and is as fine as the finest of them. A collapsed edge has no segments. */
export function rateEdge(tiling: Tiling, rates: Rates[], edge: number): Bands {
  const { uses, useSpan, edgeCopies } = tiling;
  const bands: Bands = [];
  const users = bucket(uses.ofEdge, edge);
  const bandsAlong = (use: number): Bands => rates[uses.side[use] >> 2].bands[uses.side[use] & 1];
  for (let start = 0; start < LATTICE;) {
    let end = LATTICE;
    for (const use of users) {
      const [from, to] = [useSpan[2 * use], useSpan[2 * use + 1]];
      for (const band of bandsAlong(use)) {
        const place = Math.trunc(((endOf(band) - from) * LATTICE) / (to - from || 1));
        if (place > start && place < end && bands.length + 1 < MOST_EDGE_BANDS) end = place;
      }
    }
    let count = 0;
    for (const use of users) {
      const [a, b] = [placeOnTile(tiling, use, start), placeOnTile(tiling, use, end)];
      count = Math.max(count, segmentsOver(bandsAlong(use), Math.min(a, b), Math.max(a, b)));
    }
    if (edgeCopies[edge] === 0) [end, count] = [LATTICE, 0];
    addBand(bands, end, count);
    start = end;
  }
  return bands;
}
