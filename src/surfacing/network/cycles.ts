// Loops that may be faces. All searches are local, so their time grows linearly with the network.
import { dot, perpendicular, reject, scale, sub, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { directionOf, type Fan } from './fans.js';
import { endOf, startOf, type Graph } from './graph.js';
import type { Shape } from './shapes.js';

const MOST_JUNCTIONS = 60;

export const keyOf = (loop: readonly number[]): string =>
  loop
    .map((step) => step >> 1)
    .sort((a, b) => a - b)
    .join();

/** The graph without the edges that lie on no cycle, such as dangling ones. */
export function withoutBridges(graph: Graph): Graph {
  const [depth, lowest] = [new Int32Array(graph.leaving.length).fill(-1), new Int32Array(graph.leaving.length)];
  const bridges = new Set<number>();
  graph.leaving.forEach((_, root) => {
    if (depth[root] >= 0) return;
    depth[root] = 0;
    for (const path = [{ node: root, via: -1, next: 0 }]; path.length > 0;) {
      const top = path[path.length - 1];
      const step = graph.leaving[top.node][top.next++];
      if (step === undefined) {
        const parent = path[path.length - 2]?.node;
        if (parent !== undefined) lowest[parent] = Math.min(lowest[parent], lowest[top.node]);
        if (lowest[top.node] === depth[top.node]) bridges.add(path.pop()!.via);
        else path.pop();
      } else if (step >> 1 !== top.via) {
        const node = endOf(graph, step);
        if (depth[node] >= 0) lowest[top.node] = Math.min(lowest[top.node], depth[node]);
        else depth[node] = lowest[node] = path.push({ node, via: step >> 1, next: 0 }) - 1;
      }
    }
  });
  return {
    ...graph,
    leaving: graph.leaving.map((steps) => steps.filter((step) => !bridges.has(step >> 1))),
  };
}

/** Keeps the surface on its left from `first` on, by carrying a normal along the curves. */
function trace(graph: Graph, shapes: Shape[], fans: Fan[], first: number, up: Vec3): number[] | undefined {
  const [loop, seen] = [[first], new Set([startOf(graph, first)])];
  for (let normal = up, junctions = 0; junctions < MOST_JUNCTIONS;) {
    const step = loop[loop.length - 1];
    shapes[step].samples.forEach(
      (point, i, samples) => (normal = i > 0 ? unit(reject(normal, unit(sub(point, samples[i - 1]))), normal) : normal),
    );
    const { steps, axis } = fans[endOf(graph, step)];
    const side = dot(axis, normal) < 0 ? -1 : 1;
    const next = steps[(steps.indexOf(step ^ 1) - side + steps.length) % steps.length];
    if (steps.length > 2) junctions++;
    if (steps.length > 2 && axis !== ZERO) normal = scale(axis, side);
    if (next === first) return loop;
    if (seen.size === seen.add(endOf(graph, step)).size) return undefined;
    loop.push(next);
  }
  return undefined;
}

/** The shortest loop that leaves a node by `first` and comes back against `last` (Dijkstra's search). */
function shortestLoop(graph: Graph, shapes: Shape[], first: number, last: number): number[] | undefined {
  const goal = endOf(graph, last);
  const arrivals = new Map([[startOf(graph, first), -1]]);
  const queue = [{ step: first, length: 0 }];
  for (let junctions = 0; queue.length > 0 && junctions < MOST_JUNCTIONS;) {
    const { step, length } = queue.sort((a, b) => b.length - a.length).pop()!;
    const node = endOf(graph, step);
    if (arrivals.has(node)) continue;
    arrivals.set(node, step);
    if (node === goal) {
      const loop = [last ^ 1];
      while (loop[0] !== first) loop.unshift(arrivals.get(startOf(graph, loop[0]))!);
      return loop;
    }
    if (graph.leaving[node].length > 2) junctions++;
    for (const next of graph.leaving[node]) queue.push({ step: next, length: length + shapes[next].length });
  }
  return undefined;
}

/** Each loop once, and whether it was found by tracing, which is the better evidence. */
export function candidateLoops(graph: Graph, shapes: Shape[], fans: Fan[]): { loop: number[]; isTraced: boolean }[] {
  const found = new Map<string, { loop: number[]; isTraced: boolean }>();
  const covered = new Set<number>();
  const add = (loop: number[] | undefined, isTraced: boolean): void => {
    if (!loop || found.has(keyOf(loop))) return;
    found.set(keyOf(loop), { loop, isTraced });
    for (const step of loop) covered.add(step >> 1);
  };
  const junctions = fans.filter(({ steps }) => steps.length > 2);
  for (const { steps, axis } of junctions)
    for (const step of steps)
      for (const side of [1, -1]) add(trace(graph, shapes, fans, step, scale(axis, side)), true);
  for (const { steps } of junctions) {
    steps.forEach((first, i) => {
      if (endOf(graph, first) === startOf(graph, first)) return add([first], false);
      for (const skip of steps.length > 3 ? [1, 2] : [1])
        add(shortestLoop(graph, shapes, first, steps[(i + skip) % steps.length]), false);
    });
  }
  // What is left are lone loops.
  for (const step of graph.leaving.flat().sort((a, b) => a - b)) {
    if (!covered.has(step >> 1)) add(trace(graph, shapes, fans, step, perpendicular(directionOf(shapes, step))), true);
  }
  return [...found.values()];
}
