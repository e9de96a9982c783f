import { countOf, endOf, gridCoordinate, LATTICE, SEGMENT, segmentsOf } from './bands.js';
import { placeOnTile } from './edge-rate.js';
import type { Layout, Plan } from './plan.js';
import { GRID } from './shape.js';
import type { Tiling } from './tiling.js';

/** The line of vertices that a side is stitched to, numbered in the direction of that side. */
interface Rail {
  first: number;
  last: number;
  vertex(index: number): number;
  /** Where a place on the tile's axis falls among those vertices, in units of 1 / {@link SEGMENT}. */
  coordinate(place: number): number;
}

/** The triangles of all tiles that are drawn. */
export function writeIndices(
  tiling: Tiling,
  { edges, shapes }: Plan,
  { drawn, firstVertex, firstTriangle }: Layout,
): Uint32Array {
  const { topology, uses, useVertex, useCopy } = tiling;
  const indices = new Uint32Array(3 * firstTriangle[shapes.length]);
  let next = 0;
  const emit = (a: number, b: number, c: number): void => {
    indices[next++] = a;
    indices[next++] = b;
    indices[next++] = c;
  };

  /** Vertex `k` of a use, counted in the direction of its side. */
  const vertexOf = (use: number, k: number): number => {
    const edge = topology.useEdge[use] >> 1;
    const count = segmentsOf(edges[edge]);
    if (k === 0 || k === count) return useVertex[k === count ? uses.next(use) : use];
    return (
      firstVertex[shapes.length + edge] + useCopy[use] * (count - 1) + (topology.useEdge[use] & 1 ? count - k : k) - 1
    );
  };

  /** Zips a side to a rail, always advancing on the one whose next vertex comes first. */
  const stitch = (side: number, rail: Rail): void => {
    let at = rail.first;
    let outer = useVertex[topology.sideStart[side]];
    const advanceTo = (target: number): void => {
      for (; at < Math.min(target, rail.last); at++) emit(outer, rail.vertex(at + 1), rail.vertex(at));
    };
    for (let use = topology.sideStart[side]; use < topology.sideStart[side + 1]; use++) {
      const bands = edges[topology.useEdge[use] >> 1];
      const reversed = topology.useEdge[use] & 1;
      for (let step = 0, k = 0; step < bands.length; step++) {
        const band = reversed ? bands.length - 1 - step : step;
        const before = band > 0 ? bands[band - 1] : 0;
        const from = rail.coordinate(placeOnTile(tiling, use, endOf(reversed ? bands[band] : before)));
        const to = rail.coordinate(placeOnTile(tiling, use, endOf(reversed ? before : bands[band])));
        const count = countOf(bands[band]) - countOf(before);
        const stride = Math.floor((to - from) / count);
        for (let i = 1; i <= count; i++) {
          advanceTo(Math.ceil((from + i * stride) / SEGMENT) - 1);
          emit(outer, (outer = vertexOf(use, ++k)), rail.vertex(at));
        }
      }
    }
    advanceTo(rail.last);
  };

  for (const tile of tiling.drawOrder.items.filter((index) => drawn[index])) {
    const { strip, bands, sides } = shapes[tile];
    if (strip !== GRID) {
      const [use, last] = [topology.sideStart[4 * tile + (strip ^ 2)], sides[strip ^ 2]];
      const coordinate = (place: number): number => (strip & 2 ? LATTICE - place : place) * last * (SEGMENT / LATTICE);
      stitch(4 * tile + strip, { first: 0, last, vertex: (index) => vertexOf(use, last - index), coordinate });
      continue;
    }
    const counts = bands.map(segmentsOf);
    const [columns, rows] = [counts[0] - 1, counts[1] - 1];
    const base = firstVertex[tile];
    for (let j = 0; j + 1 < rows; j++) {
      for (let a = base + j * columns; a + 1 < base + (j + 1) * columns; a++) {
        emit(a, a + 1, a + columns + 1);
        emit(a, a + columns + 1, a + columns);
      }
    }
    const corners = [0, columns - 1, columns * rows - 1, columns * (rows - 1)];
    [1, columns, -1, -columns].forEach((stride, side) => {
      const count = counts[side & 1];
      const coordinate = (place: number): number =>
        Math.abs((side & 2 ? count * SEGMENT : 0) - gridCoordinate(bands[side & 1], place));
      stitch(4 * tile + side, {
        first: 1,
        last: count - 1,
        vertex: (index) => base + corners[side] + (index - 1) * stride,
        coordinate,
      });
    });
  }
  return indices;
}
