// Curves alone cannot tell a face from a hole. The loops are taken shortest and likeliest first, while each edge has at
// most two faces and no face lies back over its neighbours. Then any curve that still has no face gets its best loop.
import { add, cross, DEGREE, dot, sub, unit, type Vec3 } from '../../math/vec3.js';
import { cornersOf, SHARP_TURN } from './corners.js';
import { candidateLoops } from './cycles.js';
import { directionOf, type Fan } from './fans.js';
import { startOf, type Graph } from './graph.js';
import type { Shape } from './shapes.js';

/** Two faces that leave an edge within this angle of each other lie on top of each other. */
const OVERLAP = Math.cos(40 * DEGREE);

interface Candidate {
  loop: number[];
  /** The direction into the face from the middle of each step. */
  inwards: Vec3[];
  /** The signs that it is no face: nodes where other curves lead into it, and a lack of corners. */
  doubts: number;
  length: number;
}

function candidateOf(loop: number[], graph: Graph, shapes: Shape[], fans: Fan[]): Candidate {
  const corners = cornersOf(loop, graph, shapes, fans);
  const doubtful = corners.filter(({ turn, leaving, normals }, i) => {
    const { steps } = fans[startOf(graph, loop[i])];
    const own = [loop[i], loop.at(i - 1)! ^ 1];
    const apart = Math.abs(steps.indexOf(own[0]) - steps.indexOf(own[1]));
    if (apart !== 1 && apart !== steps.length - 1) return true;
    return (
      turn < SHARP_TURN &&
      steps.some((step) => !own.includes(step) && dot(directionOf(shapes, step), cross(normals[1], leaving)) > 0.5)
    );
  });
  const isRim =
    corners.filter(({ turn }) => turn > 10 * DEGREE).length < 2 &&
    loop.some((step) => graph.leaving[startOf(graph, step)].length > 2);
  const inwards = loop.map((step, i) => {
    const { samples } = shapes[step];
    const middle = samples.length >> 1;
    return unit(
      cross(
        add(corners[i].normals[1], corners[(i + 1) % loop.length].normals[0]),
        sub(samples[middle + 1], samples[middle - 1]),
      ),
    );
  });
  return {
    loop,
    inwards,
    doubts: doubtful.length + 2 * Number(isRim),
    length: loop.reduce((total, step) => total + shapes[step].length, 0),
  };
}

/** The faces of a graph that has no bridges. `given` are faces whatever else is, and `isBarred` loops never are. */
export function findFaces(
  graph: Graph,
  shapes: Shape[],
  fans: Fan[],
  given: number[][],
  isBarred: (loop: number[]) => boolean,
): number[][] {
  const candidates = candidateLoops(graph, shapes, fans)
    .map(({ loop, isTraced }) => ({ ...candidateOf(loop, graph, shapes, fans), isTraced }))
    .map((candidate) => ({
      ...candidate,
      cost: candidate.length * (1 + candidate.doubts) * (candidate.isTraced ? 0.6 : 1),
    }))
    .sort((a, b) => a.cost - b.cost);

  const faces: number[][] = [];
  const sides = graph.edges.map((): Vec3[] => []);
  const wedges = new Set<string>();
  const wedgesOf = (loop: number[]): string[] =>
    loop.flatMap((step, i) =>
      graph.leaving[startOf(graph, step)].length > 2 ? [[step, loop.at(i - 1)! ^ 1].sort().join()] : [],
    );
  const take = ({ loop, inwards }: Candidate): void => {
    // A barred loop still takes up its place, or a larger one would be stretched over the hole.
    if (!isBarred(loop)) faces.push(loop);
    loop.forEach((step, i) => sides[step >> 1].push(inwards[i]));
    for (const wedge of wedgesOf(loop)) wedges.add(wedge);
  };
  const hasRoom = ({ loop }: Candidate): boolean => loop.every((step) => sides[step >> 1].length < 2);
  const isClear = ({ loop, inwards, length }: Candidate): boolean => {
    const overlaps = loop.filter((step, i) => sides[step >> 1].some((other) => dot(other, inwards[i]) > OVERLAP));
    return (
      !wedgesOf(loop).some((wedge) => wedges.has(wedge)) &&
      overlaps.reduce((total, step) => total + shapes[step].length, 0) < 0.3 * length
    );
  };
  const isNeeded = ({ loop }: Candidate): boolean => loop.some((step) => sides[step >> 1].length === 0);

  for (const loop of given) take(candidateOf(loop, graph, shapes, fans));
  const rounds = [
    (one: Candidate) => one.doubts === 0 && isClear(one),
    (one: Candidate) => isNeeded(one) && isClear(one),
    isNeeded,
  ];
  for (const isWanted of rounds)
    for (const candidate of candidates) if (hasRoom(candidate) && isWanted(candidate)) take(candidate);
  return faces;
}
