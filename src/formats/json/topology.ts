import { PatchloomError, within } from '../../errors.js';
import { COLLAPSED, EDGE_KINDS, TopologyBuilder, UseIndex, type Topology, type Use } from '../../model/topology.js';
import { checkNumber } from '../text.js';
import { asFields, asIndex, asList, asOneOf, field, type Fields } from './values.js';

export function writeTopology({ cornerCount, edgeCorners, edgeKind, sideStart, useEdge, useEnd }: Topology): Fields {
  const usesOf = (side: number): unknown[] =>
    Array.from(useEdge.subarray(sideStart[side], sideStart[side + 1]), (edge, k) => [
      edge >> 1,
      edge & 1,
      useEnd[sideStart[side] + k],
    ]);
  return {
    corners: cornerCount,
    edges: Array.from(edgeKind, (kind, edge) => [edgeCorners[2 * edge], edgeCorners[2 * edge + 1], EDGE_KINDS[kind]]),
    sides: Array.from({ length: sideStart.length >> 2 }, (_, patch) =>
      [0, 1, 2, 3].map((side) => usesOf(4 * patch + side)),
    ),
  };
}

const asTriple = (value: unknown): unknown[] => asList(value, (entry) => entry, 3);

export function readTopology(value: unknown, patchCount: number): Topology {
  const fields = asFields(value);
  const corners = field(fields, 'corners', (count) => asIndex(count, 2 ** 26));
  const builder = new TopologyBuilder(corners);
  const readEdge = (edge: unknown): void => {
    const [from, to, name] = asTriple(edge);
    const kind = EDGE_KINDS.indexOf(asOneOf(name, EDGE_KINDS));
    if (kind === COLLAPSED && from !== to)
      throw new PatchloomError('bad-geometry', 'a collapsed edge must end where it starts');
    builder.addEdge(asIndex(from, corners), asIndex(to, corners), kind);
  };
  const edgeCount = field(fields, 'edges', (list) => asList(list, readEdge)).length;
  const readUse = (use: unknown): Use => {
    const [edge, reversed, end] = asTriple(use);
    return [2 * asIndex(edge, edgeCount) + asIndex(reversed, 2), checkNumber(end)];
  };
  const readSide = (side: unknown): void => {
    const uses = asList(side, readUse);
    if (uses.at(-1)?.[1] !== 1 || uses.some(([, end], i) => end <= (uses[i - 1]?.[1] ?? 0))) {
      throw new PatchloomError('bad-geometry', 'the ends of its edges must rise to 1');
    }
    builder.addSide(uses);
  };
  field(fields, 'sides', (list) => asList(list, (sides) => asList(sides, readSide, 4, 'side'), patchCount, 'patch'));
  const topology = builder.build();
  within('sides', () => checkLoops(topology));
  return topology;
}

function checkLoops(topology: Topology): void {
  const { edgeCorners, useEdge } = topology;
  const uses = new UseIndex(topology);
  const broken = useEdge.findIndex((edge, use) => edgeCorners[edge ^ 1] !== edgeCorners[useEdge[uses.next(use)]]);
  if (broken >= 0)
    throw new PatchloomError('bad-geometry', `patch ${(uses.side[broken] >> 2) + 1}: its edges form no loop`);
  const unused = topology.edgeKind.findIndex((_, edge) => uses.ofEdge.start[edge] === uses.ofEdge.start[edge + 1]);
  if (unused >= 0) throw new PatchloomError('bad-geometry', `no patch uses edge ${unused}`);
}
