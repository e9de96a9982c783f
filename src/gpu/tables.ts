import { bucket, bucketsOf } from '../math/buckets.js';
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

export function packTables(tiling: Tiling, records: PackedRecords): Tables {
  const { tiles, programs, uses, vertexOwners, edgeOwners, edgeCopies, cornerStart, drawOrder } = tiling;
  const owners = [...edgeOwners, ...vertexOwners];
  const jobs = bucketsOf(owners.length, programs.length, (job) => tiles[uses.side[owners[job]] >> 2].program);
  const firstTile = bucketsOf(tiles.length, programs.length, (tile) => tiles[tile].program).start;
  const welds = weldedEdges(tiling, tiling.topology).flatMap((edge) => [edge, edgeCopies[edge]]);
  cornerStart.forEach(
    (first, corner) =>
      cornerStart[corner + 1] > first + 1 && welds.push(CORNER_BIT + first, cornerStart[corner + 1] - first),
  );

  const sections = {
    tilesAt: packTiles(tiling, records),
    usesAt: packUses(tiling),
    edgesAt: new Uint32Array(EDGE.WORDS * edgeCopies.length).map((_, at) =>
      at % EDGE.WORDS === EDGE.USE ? (bucket(uses.ofEdge, at >> 1)[0] ?? NONE) : edgeCopies[at >> 1],
    ),
    jobsAt: packJobs(tiling, jobs.items),
    seamsAt: packSeams(tiling),
    weldsAt: welds,
    echoesAt: packEchoes(tiling),
    colorsAt: new Uint32Array(new Float32Array(tiling.colors ?? []).buffer),
    groupsAt: drawOrder.start,
    programsAt: Array.from(firstTile).flatMap((tile, program) => [tile, jobs.start[program]]),
  };
  const words = new Uint32Array(Object.values(sections).reduce((total, { length }) => total + length, 0));
  let next = 0;
  const places = Object.entries(sections).map(([name, section]) => {
    words.set(section, next);
    return [name, (next += section.length) - section.length];
  });
  const values = {
    ...Object.fromEntries(places.slice(1)),
    tileCount: tiles.length,
    edgeCount: edgeCopies.length,
    weldCount: welds.length / 2,
    groupCount: drawOrder.start.length - 1,
    programCount: programs.length,
    echoCount: sections.echoesAt.length / ECHO.WORDS,
    cornerVertices: tiling.cornerVertices,
  };
  return { words, values, firstTile, firstJob: jobs.start };
}

function packTiles({ tiles, topology, least, drawOrder, uvs }: Tiling, records: PackedRecords): Uint32Array {
  const words = new Uint32Array(TILE.WORDS * tiles.length);
  const floats = new Float32Array(words.buffer);
  tiles.forEach(({ patch, span, share, rect }, tile) => {
    const at = TILE.WORDS * tile;
    words[at + TILE.RECORD] = startOf(records, patch, span);
    words[at + TILE.TEXTURE] = textureOf(records, patch);
    words[at + TILE.PATCH] = patch;
    words[at + TILE.SHARE] = latticeShare(share);
    words[at + TILE.LEAST] = least[tile];
    words[at + TILE.IN_PLACE] = drawOrder.items[tile];
    words[TILE.WORDS * drawOrder.items[tile] + TILE.PLACE] = tile;
    words.set(topology.sideStart.subarray(4 * tile, 4 * tile + 5), at + TILE.USES);
    floats.set(rect, at + TILE.RECT);
    floats.set(uvs.subarray(8 * tile, 8 * tile + 8), at + TILE.UVS);
  });
  return words;
}

function packUses({ topology, uses, useCopy, useSpan, useVertex }: Tiling): Uint32Array {
  const words = new Uint32Array(USE.WORDS * useCopy.length);
  const floats = new Float32Array(words.buffer);
  uses.ofEdge.items.forEach((use, i, byEdge) => {
    const at = USE.WORDS * use;
    const edge = topology.useEdge[use];
    words[at + USE.EDGE] = edge;
    words[at + USE.SIDE] = uses.side[use];
    words[at + USE.SIBLING] = i + 1 < uses.ofEdge.start[(edge >> 1) + 1] ? byEdge[i + 1] : NONE;
    words[at + USE.COPY] = useCopy[use];
    for (const end of [0, 1]) {
      words[at + USE.SPAN + end] = useSpan[2 * use + end];
      floats[at + USE.ENDS + end] = axisParameter(uses, use, end);
      words[at + USE.VERTICES + end] = useVertex[end ? uses.next(use) : use];
    }
  });
  return words;
}

/** `order` counts the owners of edges, then those of corner vertices. */
function packJobs(
  { topology, edgeOwners, vertexOwners, edgeEchoes, edgeCopies }: Tiling,
  order: Uint32Array,
): Uint32Array {
  const seamOf = new Uint32Array(edgeCopies.length).fill(NONE);
  edgeEchoes.forEach((use, seam) => (seamOf[topology.useEdge[use] >> 1] = seam));
  const words = new Uint32Array(JOB.WORDS * order.length).fill(NONE);
  order.forEach((job, place) => {
    const at = JOB.WORDS * place;
    const vertex = job - edgeOwners.length;
    words[at + JOB.USE] = vertex < 0 ? edgeOwners[job] : vertexOwners[vertex];
    if (vertex < 0) words[at + JOB.SEAM] = seamOf[topology.useEdge[edgeOwners[job]] >> 1];
    else words[at + JOB.CORNER] = vertex;
  });
  return words;
}

function packSeams({ uses, uvs, edgeEchoes }: Tiling): Uint32Array {
  const floats = new Float32Array(4 * edgeEchoes.length);
  edgeEchoes.forEach((use, seam) => {
    for (let end = 0; end < 2; end++) floats.set(textureOnEdge(uvs, uses, use, end), 4 * seam + 2 * end);
  });
  return new Uint32Array(floats.buffer);
}

function packEchoes({ topology, uses, uvs, vertexEchoes }: Tiling): Uint32Array {
  const words = new Uint32Array(ECHO.WORDS * vertexEchoes.length);
  const floats = new Float32Array(words.buffer);
  vertexEchoes.forEach(({ use, source }, echo) => {
    words[ECHO.WORDS * echo + ECHO.SOURCE] = source;
    floats.set(textureOnEdge(uvs, uses, use, topology.useEdge[use] & 1), ECHO.WORDS * echo + ECHO.UV);
  });
  return words;
}
