// The sides of ribbon faces. A *run* is the steps from one corner or junction to the next, past any smooth joints.
// Like steps, runs come in pairs: `run ^ 1` is the same curve backwards.
import { cross, DEGREE, distance, dot, unit, type Vec3 } from '../../math/vec3.js';
import { cornersOf, type Corner } from '../network/corners.js';
import { areOpposite, fansOf, isCrossing } from '../network/fans.js';
import { reverseLoop, startOf, type Graph } from '../network/graph.js';
import type { Shape } from '../network/shapes.js';

/** Normals that differ by less, in radians, are meant to be the same. */
const SAME = 1e-3;
const LEAST_TURN = 2 * DEGREE;

export interface Runs {
  steps: number[][];
  /** The runs round each face. */
  faces: number[][];
  /** The face on the left of each run, and the run's place in it. */
  users: ([face: number, side: number] | undefined)[];
}

export function runsOf(graph: Graph, loops: number[][], shapes: Shape[]): Runs {
  const used = new Set(loops.flat().map((step) => step >> 1));
  const isPassed = graph.leaving.map((all) => {
    const steps = all.filter((step) => used.has(step >> 1));
    return steps.length === 2 && areOpposite(shapes, steps[0], steps[1]);
  });
  const runs: Runs = { steps: [], faces: [], users: [] };
  const runFrom = new Map<number, number>();
  for (const [face, loop] of loops.entries()) {
    if (loop.every((step) => isPassed[startOf(graph, step)])) isPassed[startOf(graph, loop[0])] = false;
    const starts = [...loop.keys()].filter((i) => !isPassed[startOf(graph, loop[i])]);
    const sides = starts.map((from, side) => {
      let run = runFrom.get(loop[from]);
      // On a one-sided surface two faces have the same step on their left. The second gets a run of its own.
      if (run === undefined || runs.users[run]) {
        const steps = [...loop, ...loop].slice(from, starts[side + 1] ?? starts[0] + loop.length);
        run = runs.steps.push(steps, reverseLoop(steps)) - 2;
        runFrom.set(steps[0], run).set(runs.steps[run + 1][0], run + 1);
      }
      runs.users[run] = [face, side];
      return run;
    });
    runs.faces.push(sides);
  }
  return runs;
}

/** For each face, its corner at the start of each run. */
export function runCorners({ steps, faces }: Runs, graph: Graph, shapes: Shape[]): Corner[][] {
  const fans = fansOf(graph, shapes);
  return faces.map((face) => {
    const loop = face.flatMap((run) => steps[run]);
    const corners = cornersOf(loop, graph, shapes, fans);
    return face.map((run) => {
      const corner = corners[loop.indexOf(steps[run][0])];
      // A face turns left at a crossing, however bluntly, and however far the face wraps round.
      if (corner.turn < LEAST_TURN || !isCrossing(graph.leaving[startOf(graph, steps[run][0])], shapes)) return corner;
      const normal = unit(cross(corner.arriving, corner.leaving));
      return { ...corner, normals: [normal, normal] };
    });
  });
}

/** The normals at a run's two ends, of the face on its left. */
export function endNormals({ users }: Runs, corners: Corner[][], run: number): [Vec3, Vec3] {
  const [face, side] = users[run]!;
  return [corners[face][side].normals[1], corners[face][(side + 1) % corners[face].length].normals[0]];
}

/** Whether a run has two faces, with one tangent plane at each of its ends. */
export function isSmoothRun(runs: Runs, corners: Corner[][], run: number): boolean {
  if (!runs.users[run] || !runs.users[run ^ 1]) return false;
  const other = endNormals(runs, corners, run ^ 1);
  return endNormals(runs, corners, run).every((normal, end) => distance(normal, other[1 - end]) < SAME);
}

export const isConvex = ({ arriving, leaving, turn, normals }: Corner): boolean =>
  turn > LEAST_TURN && turn < Math.PI - SAME && normals.every((n) => dot(n, unit(cross(arriving, leaving))) > 1 - 1e-9);

/** The longest sequences that `next` makes of some items. No two items may have the same next one. */
export function chainsOf(items: number[], next: Map<number, number>): { items: number[]; isClosed: boolean }[] {
  const [followers, seen] = [new Set(next.values()), new Set<number>()];
  return [...items.filter((item) => !followers.has(item)), ...items].flatMap((first) => {
    const chain: number[] = [];
    for (let item: number | undefined = first; item !== undefined && !seen.has(item); item = next.get(item)) {
      seen.add(item);
      chain.push(item);
    }
    return chain.length > 0 ? [{ items: chain, isClosed: followers.has(first) }] : [];
  });
}
