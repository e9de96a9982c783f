import { evenBands, segmentsOf, type Bands } from './bands.js';
import type { Rates } from './rate.js';
import type { Tiling } from './tiling.js';

export const GRID = 4;

/** How a tile is filled: with a grid and a ring of triangles round it, or as one strip between opposite sides. */
export interface Shape {
  /** The side that a strip runs along, or {@link GRID}. */
  strip: number;
  bands: [Bands, Bands];
  /** The segments on each side. */
  sides: number[];
  innerVertices: number;
  triangles: number;
}

export function shapeTile({ topology }: Tiling, { bands }: Rates, edges: Bands[], tile: number): Shape {
  const { useEdge, sideStart } = topology;
  const sides = [0, 0, 0, 0];
  for (let side = 0, at = 4 * tile; side < 4; side++, at++)
    for (let use = sideStart[at]; use < sideStart[at + 1]; use++) sides[side] += segmentsOf(edges[useEdge[use] >> 1]);
  const strip = sides.findIndex((_, side) => {
    const opposite = sideStart[4 * tile + (side ^ 2)];
    const isThin = segmentsOf(bands[1 - (side & 1)]) === 1 && sides[side ^ 1] === 1 && sides[side ^ 3] === 1;
    return (
      isThin && sideStart[4 * tile + (side ^ 2) + 1] === opposite + 1 && edges[useEdge[opposite] >> 1].length === 1
    );
  });
  if (strip >= 0) return { strip, bands, sides, innerVertices: 0, triangles: sides[strip] + sides[strip ^ 2] };

  const [alongU, alongV] = bands.map((axis) => (segmentsOf(axis) > 1 ? axis : evenBands(2)));
  const innerVertices = (segmentsOf(alongU) - 1) * (segmentsOf(alongV) - 1);
  const triangles = 2 * innerVertices - 2 + sides[0] + sides[1] + sides[2] + sides[3];
  return { strip: GRID, bands: [alongU, alongV], sides, innerVertices, triangles };
}
