import { angle, negate } from '../../math/vec3.js';
import { directionOf } from '../network/fans.js';
import { reverseLoop, startOf } from '../network/graph.js';
import type { NetworkLoops } from '../network/loops.js';

/**
 * The faces as loops of chains: runs of steps with no corner or junction between them, as where a closed curve begins.
 * Chain c ^ 1 is chain c backwards. Faces that would be left with fewer than three corners keep all their nodes.
 */
export function chainsOf({ graph, loops, shapes }: NetworkLoops): { chains: number[][]; faces: number[][] } {
  const isStop = graph.leaving.map(
    (steps) => steps.length !== 2 || angle(directionOf(shapes, steps[0]), negate(directionOf(shapes, steps[1]))) > 1e-4,
  );
  const stopsOf = (loop: number[]): number[] => [...loop.keys()].filter((i) => isStop[startOf(graph, loop[i])]);
  for (const loop of loops) if (stopsOf(loop).length < 3) for (const step of loop) isStop[startOf(graph, step)] = true;

  const chains: number[][] = [];
  const chainFrom = new Map<number, number>();
  const faces = loops.map((loop) =>
    stopsOf(loop).map((from, k, stops) => {
      if (!chainFrom.has(loop[from])) {
        const steps =
          k + 1 < stops.length ? loop.slice(from, stops[k + 1]) : [...loop.slice(from), ...loop.slice(0, stops[0])];
        for (const chain of [steps, reverseLoop(steps)]) chainFrom.set(chain[0], chains.push(chain) - 1);
      }
      return chainFrom.get(loop[from])!;
    }),
  );
  return { chains, faces };
}
