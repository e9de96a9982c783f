import { counted, listed } from '../../errors.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { groupsOf } from '../../math/lists.js';
import { nameCurves, type Network } from '../../model/network.js';
import { startOf, type Graph } from './graph.js';
import type { Region } from './region.js';
import { smoothEdges, usersOf } from './regions.js';

/** A loop as the list of curves that a face choice takes. */
export const nameLoop = ({ edges }: Graph, steps: readonly number[]): string =>
  `(${[...new Set(steps.map((step) => edges[step >> 1].curve + 1))].join(',')})`;

/** Gives a function that warns of the faces that are meant, if any, and names them. */
export const faceReporter =
  (graph: Graph, loops: number[][], warnings: string[]) =>
  (isMeant: (face: number) => boolean, words: (count: string) => string): void => {
    const names = loops.filter((_, face) => isMeant(face)).map((loop) => nameLoop(graph, loop));
    if (names.length > 0) warnings.push(`${words(counted(names.length, 'face'))}: ${listed(names, 5)}`);
  };

/** The same for the curves of some edges. */
export const curveReporter =
  (network: Network, graph: Graph, warnings: string[]) =>
  (isMeant: (edge: number) => boolean, words: (count: string) => string): void => {
    const curves = new Set(graph.edges.filter((_, edge) => isMeant(edge)).map(({ curve }) => curve));
    if (curves.size > 0) warnings.push(`${words(counted(curves.size, 'curve'))}: ${nameCurves(network, curves)}`);
  };

export function reportNetwork(
  network: Network,
  graph: Graph,
  loops: number[][],
  regions: Region[],
  warnings: string[],
): void {
  reportLoops(network, graph, loops, smoothEdges(loops, regions), warnings);
}

/** Says which curves have no face, which loops are open, and where the surface is creased. `graph` has no bridges. */
export function reportLoops(
  network: Network,
  graph: Graph,
  loops: number[][],
  isSmooth: (edge: number) => boolean,
  warnings: string[],
): void {
  const users = usersOf(loops);
  const onCycles = new Set(graph.leaving.flat().map((step) => step >> 1));
  const facesOn = (edge: number): number => Number(users.has(2 * edge)) + Number(users.has(2 * edge + 1));
  const say = curveReporter(network, graph, warnings);
  say(
    (edge) => !onCycles.has(edge),
    (count) => `left out the dangling parts of ${count}`,
  );
  say(
    (edge) => onCycles.has(edge) && facesOn(edge) === 0,
    (count) => `found no face along ${count}`,
  );
  say(
    (edge) => facesOn(edge) === 2 && !isSmooth(edge),
    (count) => `made a crease along ${count}, at whose ends the curves share no tangent plane`,
  );

  const border = [...users.keys()].filter((step) => facesOn(step >> 1) === 1);
  const rims = new DisjointSets(graph.leaving.length);
  for (const step of border) rims.join(startOf(graph, step), startOf(graph, step ^ 1));
  const outlines = groupsOf(border, (step) => rims.find(startOf(graph, step)));
  // The outline of a lone face is no loop that anyone meant to fill again.
  const open = outlines.filter((rim) => new Set(rim.map((step) => users.get(step)![0])).size > 1);
  if (open.length > 0)
    warnings.push(
      `left ${counted(open.length, 'loop')} of curves open: ${listed(
        open.map((rim) => nameLoop(graph, rim.slice(0, 40))),
        5,
      )}`,
    );
}
