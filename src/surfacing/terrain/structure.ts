import type { Group, Structure } from '../../model/model.js';
import { COLLAPSED, SMOOTH, TopologyBuilder, type Topology } from '../../model/topology.js';
import { nextEdge, type Triangulation } from './triangulate.js';

function topologyOf({ plan, corners, twins }: Triangulation): Topology {
  const builder = new TopologyBuilder(plan.length / 2);
  const edges = new Uint32Array(corners.length);
  twins.forEach((twin, edge) => {
    const [from, to] = [corners[edge], corners[nextEdge(edge)]];
    edges[edge] = twin >= 0 && twin < edge ? edges[twin] ^ 1 : builder.addEdge(from, to, SMOOTH);
    if (edge % 3 === 2) builder.addEvenSide(builder.addEdge(from, from, COLLAPSED));
    builder.addEvenSide(edges[edge]);
  });
  return builder.build();
}

/** A patch for each triangle. Texture coordinates run from 0 to 1 over the rectangle, so a map can be draped on it. */
export function structureOf(mesh: Triangulation, group: Group, materialLibraries: readonly string[]): Structure {
  const { plan, corners } = mesh;
  const count = corners.length / 3;
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => plan.reduce((best, x, at) => (at % 2 === axis ? pick(best, x) : best), plan[axis])),
  );
  const patchUvs = new Float64Array(8 * count).map((_, at) => {
    const [vertex, axis] = [corners[3 * (at >> 3) + Math.min((at >> 1) & 3, 2)], at & 1];
    return (plan[2 * vertex + axis] - low[axis]) / (high[axis] - low[axis]);
  });
  return {
    topology: topologyOf(mesh),
    groups: [group],
    patchGroup: new Uint32Array(count),
    patchShare: new Float64Array(count).fill(1),
    patchUvs,
    materialLibraries,
  };
}

/** The edges between sites, as pairs of them. */
export const siteLines = ({ siteCount, corners, twins }: Triangulation): number[] =>
  Array.from(corners, (from, edge) => [from, corners[nextEdge(edge)]])
    .filter(([from, to], edge) => twins[edge] < edge && Math.max(from, to) < siteCount)
    .flat();
