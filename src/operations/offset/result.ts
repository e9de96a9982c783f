// The Model of the finished nets, with the source's groups, colours, texture coordinates and parts.
import { gridLines, modelOfPatches } from '../../model/loose-patches.js';
import type { Model } from '../../model/model.js';
import { COLLAPSED, CREASE, SMOOTH, TopologyBuilder, type Topology } from '../../model/topology.js';
import { patchPoint } from '../../patches/evaluate.js';
import { sideAfter } from '../../patches/kind.js';
import { sideSpot, type Layout } from './layout.js';
import type { Net } from './net.js';
import type { Spot } from './place.js';
import type { Vertices } from './vertices.js';

const KINDS = { smooth: SMOOTH, border: SMOOTH, crease: CREASE, pole: COLLAPSED };

function topologyOf({ roles, twins }: Layout, { list, ofCorner }: Vertices): Topology {
  const builder = new TopologyBuilder(list.length);
  const edges: number[] = [];
  twins.forEach((twin, side) => {
    const isKnown = twin >= 0 && twin < side;
    edges.push(
      isKnown ? edges[twin] ^ 1 : builder.addEdge(ofCorner[side], ofCorner[sideAfter(side)], KINDS[roles[side]]),
    );
    builder.addEvenSide(edges[side]);
  });
  return builder.build();
}

function blended(values: Float64Array, width: number, { patch, u, v }: Spot): number[] {
  const shares = [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v];
  return Array.from({ length: width }, (_, k) =>
    shares.reduce((total, share, corner) => total + share * values[width * (4 * patch + corner) + k], 0),
  );
}

export function modelOfNets(source: Model, layout: Layout, vertices: Vertices, nets: Net[], warnings: string[]): Model {
  const { groups, patchGroup, patchUvs, patchColors, textures, materialLibraries, up, parts } = source.structure;
  const { cells } = layout;
  const corners = layout.roles.map((_, side) => sideSpot(layout, side, 0));
  const uvOf = (spot: Spot): number[] =>
    textures ? patchPoint(textures[spot.patch], spot.u, spot.v).slice(0, 2) : blended(patchUvs!, 2, spot);
  const cellsBefore = (patch: number): number => cells.findLastIndex((cell) => cell.patch < patch) + 1;
  const structure = {
    topology: topologyOf(layout, vertices),
    groups,
    materialLibraries,
    up,
    patchGroup: Uint32Array.from(cells, ({ patch }) => patchGroup[patch]),
    patchUvs: textures || patchUvs ? Float64Array.from(corners.flatMap(uvOf)) : null,
    patchColors: patchColors && Float64Array.from(corners.flatMap((spot) => blended(patchColors, 3, spot))),
    parts: parts?.map((part) => ({
      ...part,
      patches: [cellsBefore(part.patches[0]), cellsBefore(part.patches[1])] as const,
    })),
  };
  const netLines = nets.map(({ axes }) => gridLines(axes[0].size, axes[1].size));
  return modelOfPatches({ patches: nets.map((net) => net.toPatch()), structure, netLines }, {}, warnings);
}
