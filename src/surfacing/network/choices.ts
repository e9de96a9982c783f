import { checkIndex, PatchloomError, within } from '../../errors.js';
import { add, mean, type Vec3 } from '../../math/vec3.js';
import type { FaceChoice, Network } from '../../model/network.js';
import { withoutBridges } from './cycles.js';
import { endOf, startOf, type Graph } from './graph.js';
import type { Shape } from './shapes.js';

/** The one loop that some curves make. */
function loopOf(graph: Graph, edgesOfCurve: number[][], curves: readonly number[]): number[] {
  // Only these curves' own nodes are searched, so that listing every face still takes linear time.
  const edges = [...new Set(curves)].flatMap((curve) => edgesOfCurve[curve]);
  const nodes = [...new Set(edges.flatMap((edge) => graph.edges[edge].nodes))];
  const local = edges.map((edge) => ({
    ...graph.edges[edge],
    nodes: graph.edges[edge].nodes.map((node) => nodes.indexOf(node)) as [number, number],
  }));
  const steps = local.flatMap((_, edge) => [2 * edge, 2 * edge + 1]);
  const part = withoutBridges({
    edges: local,
    leaving: nodes.map((_, node) => steps.filter((step) => local[step >> 1].nodes[step & 1] === node)),
  });
  const all = part.leaving.flat();
  if (all.length > 0 && part.leaving.every(({ length }) => length <= 2)) {
    const loop = [Math.min(...all)];
    const after = (step: number): number => part.leaving[endOf(part, step)].find((next) => next !== (step ^ 1))!;
    while (after(loop[loop.length - 1]) !== loop[0]) loop.push(after(loop[loop.length - 1]));
    if (2 * loop.length === all.length) return loop.map((step) => 2 * edges[step >> 1] + (step & 1));
  }
  throw new PatchloomError(
    'bad-option',
    `curves ${curves.map((curve) => curve + 1).join(', ')} form ${all.length > 0 ? 'more than one loop' : 'no loop'}`,
  );
}

const isVector = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);

export const loopCentre = (loop: number[], shapes: Shape[], origin: Vec3): Vec3 =>
  add(origin, mean(loop.flatMap((step) => shapes[step].samples)));

/** The loops round the holes and the outlines of some faces, turned as a face there would be. A lone face's own is left out. */
export function openLoops(graph: Graph, loops: number[][]): number[][] {
  const faceOf = new Map(loops.flatMap((loop, face) => loop.map((step) => [step, face] as const)));
  const free = new Set([...faceOf.keys()].map((step) => step ^ 1).filter((step) => !faceOf.has(step)));
  const open: number[][] = [];
  for (const first of free) {
    const loop: number[] = [];
    for (let step: number | undefined = first; step !== undefined;) {
      loop.push(step);
      free.delete(step);
      const node = endOf(graph, step);
      if (node === startOf(graph, first) && new Set(loop.map((own) => faceOf.get(own ^ 1))).size > 1) open.push(loop);
      step = node === startOf(graph, first) ? undefined : graph.leaving[node].find((next) => free.has(next));
    }
  }
  return open;
}

/** Checks the user's choices, and finds the loop of each that names one. */
export function resolveChoices(
  choices: readonly FaceChoice[],
  network: Network,
  graph: Graph,
): (FaceChoice & { loop?: number[] })[] {
  if (!Array.isArray(choices)) throw new PatchloomError('bad-option', 'faces must be a list');
  const edgesOfCurve = network.curves.map((): number[] => []);
  graph.edges.forEach(({ curve }, edge) => edgesOfCurve[curve].push(edge));
  return choices.map((choice: FaceChoice, i) =>
    within(`face choice ${i + 1}`, () => {
      const { curves, near, corners, centre, surface } = choice ?? {};
      const refuse = (cause: string): never => {
        throw new PatchloomError('bad-option', cause);
      };
      for (const list of [curves ?? [], corners ?? []]) {
        for (const curve of Array.isArray(list) ? list : refuse('curves and corners are lists of numbers'))
          checkIndex('curve', curve, network.curves.length);
      }
      if (corners && new Set(corners).size !== 4) refuse('corners must name four different curves');
      if (centre !== undefined && !Number.isFinite(centre) && !isVector(centre))
        refuse('centre must be a distance or a vector');
      if (near !== undefined && (curves || !isVector(near)))
        refuse('near must be a point, and takes the place of curves');
      if (surface !== undefined && surface !== 'nbg' && surface !== 'gregory') refuse('surface must be nbg or gregory');
      return { ...choice, loop: curves && loopOf(graph, edgesOfCurve, curves) };
    }),
  );
}
