import { countOf, endOf, gridCoordinate, LATTICE, SEGMENT, segmentsOf, type Bands } from './bands.js';
import { placeOnTile } from './edge-rate.js';
import type { Layout, Plan } from './plan.js';
import { GRID } from './shape.js';
import type { Tiling } from './tiling.js';

/** The triangles of all tiles that are drawn. */
export function writeIndices(
  tiling: Tiling,
  { edges, shapes }: Plan,
  { drawn, firstVertex, firstTriangle }: Layout,
): Uint32Array {
  const { uses, useVertex, useCopy, useSpan } = tiling;
  const { sideStart, useEdge } = tiling.topology;
  const indices = new Uint32Array(3 * firstTriangle[shapes.length]);
  let next = 0;
  const emit = (a: number, b: number, c: number): void => {
    indices[next++] = a;
    indices[next++] = b;
    indices[next++] = c;
  };

  /** Vertex `k` of a use, counted in the direction of its side. */
  const vertexOf = (use: number, k: number): number => {
    const edge = useEdge[use] >> 1;
    const count = segmentsOf(edges[edge]);
    if (k === 0 || k === count) return useVertex[k === count ? uses.next(use) : use];
    return (
      (firstVertex[shapes.length + edge] | 0) + useCopy[use] * (count - 1) + (useEdge[use] & 1 ? count - k : k) - 1
    );
  };

  /** The line of vertices that a side is stitched to, numbered in the direction of that side. */
  const rail = [0];

  /** Zips a side to the rail from `first` to `last`, always advancing on the one whose next vertex comes first. */
  const stitch = (side: number, railBands: Bands, first: number, last: number): void => {
    const origin = side & 2 ? segmentsOf(railBands) * SEGMENT : 0;
    let at = first;
    let outer = useVertex[sideStart[side]];
    for (let use = sideStart[side]; use < sideStart[side + 1]; use++) {
      const bands = edges[useEdge[use] >> 1];
      const reversed = useEdge[use] & 1;
      let from = Math.abs(origin - gridCoordinate(railBands, placeOnTile(useSpan, use, reversed * LATTICE)));
      for (let step = 0, k = 0; step < bands.length; step++) {
        const band = reversed ? bands.length - 1 - step : step;
        const before = band > 0 ? bands[band - 1] : 0;
        const place = placeOnTile(useSpan, use, endOf(reversed ? before : bands[band]));
        const to = Math.abs(origin - gridCoordinate(railBands, place));
        const count = countOf(bands[band]) - countOf(before);
        const stride = Math.floor((to - from) / count);
        for (let i = 1; i <= count; i++) {
          const target = Math.min(Math.ceil((from + i * stride) / SEGMENT) - 1, last);
          for (; at < target; at++) emit(outer, rail[at + 1], rail[at]);
          emit(outer, (outer = vertexOf(use, ++k)), rail[at]);
        }
        from = to;
      }
    }
    for (; at < last; at++) emit(outer, rail[at + 1], rail[at]);
  };

  const writeStrip = (tile: number, strip: number): void => {
    const use = sideStart[4 * tile + (strip ^ 2)];
    const bands = edges[useEdge[use] >> 1];
    const last = segmentsOf(bands);
    for (let k = 0; k <= last; k++) rail[k] = vertexOf(use, last - k);
    stitch(4 * tile + strip, bands, 0, last);
  };

  const writeGrid = (tile: number, bands: Bands[]): void => {
    const columns = segmentsOf(bands[0]) - 1;
    const rows = segmentsOf(bands[1]) - 1;
    let vertex = firstVertex[tile] | 0;
    for (let j = 0; j + 1 < rows; j++) {
      for (let a = vertex + j * columns; a + 1 < vertex + (j + 1) * columns; a++) {
        emit(a, a + 1, a + columns + 1);
        emit(a, a + columns + 1, a + columns);
      }
    }
    for (let side = 0; side < 4; side++) {
      const stride = (side & 1 ? columns : 1) * (side & 2 ? -1 : 1);
      const last = side & 1 ? rows : columns;
      rail[1] = vertex;
      for (let k = 2; k <= last; k++) rail[k] = vertex += stride;
      stitch(4 * tile + side, bands[side & 1], 1, last);
    }
  };

  tiling.drawOrder.items.forEach((tile) => {
    const { strip, bands } = shapes[tile];
    if (!drawn[tile]) return;
    if (strip === GRID) writeGrid(tile, bands);
    else writeStrip(tile, strip);
  });
  return indices;
}
