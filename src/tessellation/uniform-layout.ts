import { evenBands, LATTICE, segmentsOver, type Bands } from './bands.js';
import type { Layout } from './plan.js';
import { latticeShare } from './rate.js';
import type { Tiling } from './tiling.js';

/**
 * What `layOut` gives for the plan of a uniform rate, found by counting alone. Every edge and tile then has one band, so
 * a number stands for it, and a large model is counted many times faster than it is planned.
 */
export function uniformLayout(tiling: Tiling, rate: number): Layout {
  const { tiles, topology, least, drawOrder, edgeCopies, cornerVertices } = tiling;
  const { sideStart, useEdge } = topology;
  const tileSegments = new Uint32Array(tiles.length);
  for (let tile = 0; tile < tiles.length; tile++)
    tileSegments[tile] = Math.max(least[tile], Math.ceil((rate * latticeShare(tiles[tile].share)) / LATTICE));
  const edgeSegments = segmentsOfEdges(tiling, tileSegments);

  const triangles = new Float64Array(tiles.length);
  const firstVertex = new Float64Array(tiles.length + edgeCopies.length + 1);
  firstVertex[0] = cornerVertices;
  const sides = new Uint32Array(4);
  for (let tile = 0; tile < tiles.length; tile++) {
    for (let side = 0, at = 4 * tile; side < 4; side++, at++) {
      sides[side] = 0;
      for (let use = sideStart[at]; use < sideStart[at + 1]; use++) sides[side] += edgeSegments[useEdge[use] >> 1];
    }
    let isStrip = false;
    for (let side = 0; side < 4 && tileSegments[tile] === 1 && !isStrip; side++) {
      const opposite = 4 * tile + (side ^ 2);
      isStrip = sides[side ^ 1] === 1 && sides[side ^ 3] === 1 && sideStart[opposite + 1] === sideStart[opposite] + 1;
    }
    const innerVertices = isStrip ? 0 : Math.max(1, tileSegments[tile] - 1) ** 2;
    firstVertex[tile + 1] = firstVertex[tile] + innerVertices;
    triangles[tile] = 2 * innerVertices - 2 + sides[0] + sides[1] + sides[2] + sides[3];
  }
  for (let edge = 0, item = tiles.length; edge < edgeCopies.length; edge++, item++)
    firstVertex[item + 1] = firstVertex[item] + edgeCopies[edge] * (edgeSegments[edge] - 1);
  const firstTriangle = new Float64Array(tiles.length + 1);
  for (let place = 0; place < tiles.length; place++)
    firstTriangle[place + 1] = firstTriangle[place] + triangles[drawOrder.items[place]];
  return { drawn: new Array(tiles.length).fill(true), firstVertex, firstTriangle };
}

/** An edge is as fine as the finest tile along it. */
function segmentsOfEdges({ topology, uses, useSpan, edgeCopies }: Tiling, tileSegments: Uint32Array): Uint32Array {
  const segments = new Uint32Array(edgeCopies.length);
  const bands: Bands[] = [];
  for (let use = 0; use < uses.side.length; use++) {
    const edge = topology.useEdge[use] >> 1;
    if (edgeCopies[edge] === 0) continue;
    const count = tileSegments[uses.side[use] >> 2];
    const low = Math.min(useSpan[2 * use], useSpan[2 * use + 1]);
    const high = Math.max(useSpan[2 * use], useSpan[2 * use + 1]);
    segments[edge] = Math.max(segments[edge], segmentsOver((bands[count] ??= evenBands(count)), low, high));
  }
  return segments;
}
