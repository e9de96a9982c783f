import { setPoint } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { patchPoint } from '../patches/evaluate.js';
import { newJet, sidePoint } from '../patches/kind.js';
import { plainNormal, spanNormal, writeNormal } from '../patches/normal.js';
import { parametersOf } from './bands.js';
import type { Mesh } from './mesh.js';
import type { Layout, Plan } from './plan.js';
import { GRID } from './shape.js';
import { attributeAt, textureOnEdge, weldedEdges } from './sharing.js';
import { recordOf, type Tiling } from './tiling.js';

export type Vertices = Pick<Mesh, 'positions' | 'normals' | 'uvs' | 'colors'>;

/** The edge, weld, echo and tile passes in f64. */
export function writeVertices(
  model: Model,
  tiling: Tiling,
  { edges, shapes }: Plan,
  { drawn, firstVertex }: Layout,
): Vertices {
  const { tiles, programs, topology, uses, cornerStart, edgeCopies, useCopy, colors: tileColors } = tiling;
  const total = firstVertex[firstVertex.length - 1];
  const [positions, normals, uvs] = [
    new Float64Array(3 * total),
    new Float64Array(3 * total),
    new Float64Array(2 * total),
  ];
  const colors = tileColors && new Float64Array(3 * total);
  const { textures, patchUvs } = model.structure;
  const jet = newJet();

  const writeTexture = (vertex: number, index: number, s: number, t: number, u: number, v: number): void => {
    const smooth = textures && patchPoint(textures[tiles[index].patch], u, v);
    for (let k = 0; k < 2; k++) uvs[2 * vertex + k] = smooth ? smooth[k] : attributeAt(tiling.uvs, 2, index, s, t, k);
  };
  const write = (vertex: number, index: number, s: number, t: number, onSide: boolean): void => {
    const tile = tiles[index];
    const { rect } = tile;
    const program = programs[tile.program].carrier ?? programs[tile.program];
    const record = recordOf(model, tile);
    const u = (1 - s) * rect[0] + s * rect[2];
    const v = (1 - t) * rect[1] + t * rect[3];
    program.evaluate(record, u, v, jet);
    for (let k = 0; k < 3; k++) positions[3 * vertex + k] = record[k] + jet[k];
    if (!writeNormal(jet, normals, vertex))
      setPoint(normals, vertex, onSide ? spanNormal(program, record, u, v, jet) : plainNormal(jet));
    if (textures ?? patchUvs) writeTexture(vertex, index, s, t, u, v);
    for (let k = 0; colors && k < 3; k++) colors[3 * vertex + k] = attributeAt(tileColors!, 3, index, s, t, k);
  };
  const writeOnSide = (vertex: number, use: number, along: number): void => {
    const place = sidePoint(uses.side[use] & 3, along);
    write(vertex, uses.side[use] >> 2, place[0], place[1], true);
  };

  /** Gives the copies of `count` vertices, which follow each other from `first`, their mean positions. */
  const weld = (first: number, count: number, copies: number): void => {
    for (let at = 3 * first; copies > 1 && at < 3 * (first + count); at++) {
      let shift = 0;
      for (let copy = 1; copy < copies; copy++) shift += positions[at + 3 * count * copy] - positions[at];
      const mean = positions[at] + shift / copies;
      for (let copy = 0; copy < copies; copy++) positions[at + 3 * count * copy] = mean;
    }
  };

  const echo = (vertex: number, source: number, use: number, t: number): void => {
    for (const values of [positions, normals, colors]) values?.copyWithin(3 * vertex, 3 * source, 3 * source + 3);
    uvs.set(textureOnEdge(tiling.uvs, uses, use, t), 2 * vertex);
  };

  tiling.vertexOwners.forEach((use, vertex) => writeOnSide(vertex, use, uses.start(use)));
  for (let corner = 0; corner < topology.cornerCount; corner++)
    weld(cornerStart[corner], 1, cornerStart[corner + 1] - cornerStart[corner]);
  for (const { use, source } of tiling.vertexEchoes)
    echo(tiling.useVertex[use], source, use, topology.useEdge[use] & 1);

  const firstOn = (edge: number): number => firstVertex[tiles.length + edge] | 0;
  const countOn = (edge: number): number => (firstOn(edge + 1) - firstOn(edge)) / edgeCopies[edge];
  const along = (use: number, visit: (vertex: number, t: number, source: number) => void): void => {
    const edge = topology.useEdge[use] >> 1;
    const first = firstOn(edge);
    const count = countOn(edge);
    const parameters = count > 0 ? parametersOf(edges[edge]) : [];
    for (let k = 0; k < count; k++) visit(first + useCopy[use] * count + k, parameters[k + 1], first + k);
  };
  for (const use of tiling.edgeOwners) along(use, (vertex, t) => writeOnSide(vertex, use, uses.sideParameter(use, t)));
  for (const edge of weldedEdges(tiling, topology)) weld(firstOn(edge), countOn(edge), edgeCopies[edge]);
  for (const use of tiling.edgeEchoes) along(use, (vertex, t, source) => echo(vertex, source, use, t));

  shapes.forEach(({ strip, bands }, tile) => {
    if (!drawn[tile] || strip !== GRID) return;
    const us = parametersOf(bands[0]);
    const vs = parametersOf(bands[1]);
    for (let j = 1, vertex = firstVertex[tile] | 0; j + 1 < vs.length; j++)
      for (let i = 1; i + 1 < us.length; i++) write(vertex++, tile, us[i], vs[j], false);
  });
  return { positions, normals, uvs, ...(colors && { colors }) };
}
