import { bucketsOf } from '../math/buckets.js';
import { latticeShare } from '../tessellation/rate.js';
import { textureOnEdge, weldedEdges } from '../tessellation/sharing.js';
import { axisParameter, type Tiling } from '../tessellation/tiling.js';
import { CORNER_BIT, ECHO, EDGE, JOB, NONE, TILE, USE, type FrameValues } from './layout.js';
import { startOf, textureOf, type PackedRecords } from './records.js';

/** A tiling as the passes read it. */
export interface Tables {
  words: Uint32Array;
  /** The counts and places of its sections. */
  values: FrameValues & Record<'tileCount' | 'edgeCount' | 'groupCount' | 'weldCount' | 'echoCount', number>;
  /** Where the tiles and the edge jobs of each program start, and then their totals. */
  firstTile: Uint32Array;
  firstJob: Uint32Array;
}

/** A part of the tables, and how to fill it in. `floats` views the same words. */
interface Section {
  length: number;
  fill(words: Uint32Array, floats: Float32Array): void;
}

const wholes = (values: ArrayLike<number>): Section => ({ length: values.length, fill: (words) => words.set(values) });

export function packTables(tiling: Tiling, records: PackedRecords): Tables {
  const { tiles, programs, uses, vertexOwners, edgeOwners, edgeCopies, drawOrder, colors = [] } = tiling;
  const owners = new Uint32Array(edgeOwners.length + vertexOwners.length);
  owners.set(edgeOwners);
  owners.set(vertexOwners, edgeOwners.length);
  const jobs = bucketsOf(owners.length, programs.length, (job) => tiles[uses.side[owners[job]] >> 2].program);
  const firstTile = bucketsOf(tiles.length, programs.length, (tile) => tiles[tile].program).start;
  const welds = weldsOf(tiling);

  const sections: Record<string, Section> = {
    tilesAt: { length: TILE.WORDS * tiles.length, fill: (...views) => packTiles(tiling, records, ...views) },
    usesAt: { length: USE.WORDS * uses.side.length, fill: (...views) => packUses(tiling, ...views) },
    edgesAt: { length: EDGE.WORDS * edgeCopies.length, fill: (words) => packEdges(tiling, words) },
    jobsAt: { length: JOB.WORDS * owners.length, fill: (words) => packJobs(tiling, jobs.items, words) },
    seamsAt: { length: 4 * tiling.edgeEchoes.length, fill: (_, floats) => packSeams(tiling, floats) },
    weldsAt: wholes(welds),
    echoesAt: { length: ECHO.WORDS * tiling.vertexEchoes.length, fill: (...views) => packEchoes(tiling, ...views) },
    colorsAt: { length: colors.length, fill: (_, floats) => floats.set(colors) },
    groupsAt: wholes(drawOrder.start),
    programsAt: wholes(Array.from(firstTile).flatMap((tile, program) => [tile, jobs.start[program]])),
  };
  const words = new Uint32Array(Object.values(sections).reduce((total, { length }) => total + length, 0));
  let next = 0;
  const places = Object.entries(sections).map(([name, { length, fill }]) => {
    fill(words.subarray(next, next + length), new Float32Array(words.buffer, 4 * next, length));
    return [name, (next += length) - length];
  });
  const values = {
    ...Object.fromEntries(places.slice(1)),
    tileCount: tiles.length,
    edgeCount: edgeCopies.length,
    weldCount: welds.length / 2,
    groupCount: drawOrder.start.length - 1,
    programCount: programs.length,
    echoCount: tiling.vertexEchoes.length,
    cornerVertices: tiling.cornerVertices,
  };
  return { words, values, firstTile, firstJob: jobs.start };
}

/** Each edge and corner that has several owned copies, and their count. */
function weldsOf(tiling: Tiling): number[] {
  const { topology, edgeCopies, cornerStart } = tiling;
  const welds: number[] = [];
  for (const edge of weldedEdges(tiling, topology)) welds.push(edge, edgeCopies[edge]);
  for (let corner = 0; corner < topology.cornerCount; corner++) {
    const copies = cornerStart[corner + 1] - cornerStart[corner];
    if (copies > 1) welds.push(CORNER_BIT + cornerStart[corner], copies);
  }
  return welds;
}

function packTiles(tiling: Tiling, records: PackedRecords, words: Uint32Array, floats: Float32Array): void {
  const { tiles, topology, least, drawOrder, uvs } = tiling;
  for (let tile = 0, at = 0; tile < tiles.length; tile++, at += TILE.WORDS) {
    const { patch, span, share, rect } = tiles[tile];
    words[at + TILE.RECORD] = startOf(records, patch, span);
    words[at + TILE.TEXTURE] = textureOf(records, patch);
    words[at + TILE.PATCH] = patch;
    words[at + TILE.SHARE] = latticeShare(share);
    words[at + TILE.LEAST] = least[tile];
    words[at + TILE.IN_PLACE] = drawOrder.items[tile];
    words[TILE.WORDS * drawOrder.items[tile] + TILE.PLACE] = tile;
    for (let k = 0; k < 5; k++) words[at + TILE.USES + k] = topology.sideStart[4 * tile + k];
    for (let k = 0; k < 4; k++) floats[at + TILE.RECT + k] = rect[k];
    for (let k = 0; k < 8; k++) floats[at + TILE.UVS + k] = uvs[8 * tile + k];
  }
}

function packUses(tiling: Tiling, words: Uint32Array, floats: Float32Array): void {
  const { topology, uses, useCopy, useSpan, useVertex } = tiling;
  for (let use = 0, at = 0; use < useCopy.length; use++, at += USE.WORDS) {
    words[at + USE.EDGE] = topology.useEdge[use];
    words[at + USE.SIDE] = uses.side[use];
    words[at + USE.COPY] = useCopy[use];
    words[at + USE.VERTICES] = useVertex[use];
    words[at + USE.VERTICES + 1] = useVertex[uses.next(use)];
    for (let end = 0; end < 2; end++) {
      words[at + USE.SPAN + end] = useSpan[2 * use + end];
      floats[at + USE.ENDS + end] = axisParameter(uses, use, end);
    }
  }
  const { start, items } = uses.ofEdge;
  for (let edge = 0; edge + 1 < start.length; edge++)
    for (let i = start[edge]; i < start[edge + 1]; i++)
      words[USE.WORDS * items[i] + USE.SIBLING] = i + 1 < start[edge + 1] ? items[i + 1] : NONE;
}

function packEdges({ uses, edgeCopies }: Tiling, words: Uint32Array): void {
  const { start, items } = uses.ofEdge;
  for (let edge = 0, at = 0; edge < edgeCopies.length; edge++, at += EDGE.WORDS) {
    words[at + EDGE.USE] = start[edge] < start[edge + 1] ? items[start[edge]] : NONE;
    words[at + EDGE.COPIES] = edgeCopies[edge];
  }
}

/** `order` counts the owners of edges, then those of corner vertices. */
function packJobs(tiling: Tiling, order: Uint32Array, words: Uint32Array): void {
  const { topology, edgeOwners, vertexOwners, edgeEchoes, edgeCopies } = tiling;
  const seamOf = new Uint32Array(edgeCopies.length).fill(NONE);
  edgeEchoes.forEach((use, seam) => (seamOf[topology.useEdge[use] >> 1] = seam));
  words.fill(NONE);
  for (let place = 0, at = 0; place < order.length; place++, at += JOB.WORDS) {
    const job = order[place];
    const vertex = job - edgeOwners.length;
    words[at + JOB.USE] = vertex < 0 ? edgeOwners[job] : vertexOwners[vertex];
    if (vertex < 0) words[at + JOB.SEAM] = seamOf[topology.useEdge[edgeOwners[job]] >> 1];
    else words[at + JOB.CORNER] = vertex;
  }
}

function packSeams({ uses, uvs, edgeEchoes }: Tiling, floats: Float32Array): void {
  edgeEchoes.forEach((use, seam) => {
    for (let end = 0; end < 2; end++) floats.set(textureOnEdge(uvs, uses, use, end), 4 * seam + 2 * end);
  });
}

function packEchoes({ topology, uses, uvs, vertexEchoes }: Tiling, words: Uint32Array, floats: Float32Array): void {
  vertexEchoes.forEach(({ use, source }, echo) => {
    words[ECHO.WORDS * echo + ECHO.SOURCE] = source;
    floats.set(textureOnEdge(uvs, uses, use, topology.useEdge[use] & 1), ECHO.WORDS * echo + ECHO.UV);
  });
}
