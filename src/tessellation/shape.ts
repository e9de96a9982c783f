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

const withInnerLine = (bands: Bands): Bands => (segmentsOf(bands) > 1 ? bands : evenBands(2));

export function shapeTile({ topology }: Tiling, { bands }: Rates, edges: Bands[], tile: number): Shape {
  const { useEdge, sideStart } = topology;
  const sides = [0, 0, 0, 0];
  for (let side = 0, at = 4 * tile; side < 4; side++, at++)
    for (let use = sideStart[at]; use < sideStart[at + 1]; use++) sides[side] += segmentsOf(edges[useEdge[use] >> 1]);
  for (let strip = 0; strip < 4; strip++) {
    const opposite = 4 * tile + (strip ^ 2);
    const isThin = segmentsOf(bands[1 - (strip & 1)]) === 1 && sides[strip ^ 1] === 1 && sides[strip ^ 3] === 1;
    const isSingle = sideStart[opposite + 1] === sideStart[opposite] + 1;
    if (isThin && isSingle && edges[useEdge[sideStart[opposite]] >> 1].length === 1)
      return { strip, bands, sides, innerVertices: 0, triangles: sides[strip] + sides[strip ^ 2] };
  }

  const alongU = withInnerLine(bands[0]);
  const alongV = withInnerLine(bands[1]);
  const innerVertices = (segmentsOf(alongU) - 1) * (segmentsOf(alongV) - 1);
  const triangles = 2 * innerVertices - 2 + sides[0] + sides[1] + sides[2] + sides[3];
  return { strip: GRID, bands: [alongU, alongV], sides, innerVertices, triangles };
}
