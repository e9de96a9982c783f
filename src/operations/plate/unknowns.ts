// The freedoms that the supports leave.
import { counted } from '../../errors.js';
import { length2, sub2, turnBetween, type Vec2 } from '../../math/vec2.js';
import { DEGREE } from '../../math/vec3.js';
import type { PlateMesh } from './mesh.js';
import type { Support } from './options.js';

/** A turn that rounded coordinates can give a straight line. */
const STRAIGHT = 0.5 * DEGREE;

/** Each freedom is a factor times an unknown, or is held at 0, with the unknown -1. Nodes have three, then edges two. */
export interface Unknowns {
  count: number;
  index: Int32Array;
  factor: Float64Array;
}

export function unknownsOf(
  { nodes, edges }: PlateMesh,
  supports: Support[],
  cornerAngle: number,
  warnings: string[],
): Unknowns {
  const [neighbours, isClamped] = [nodes.map((): number[] => []), new Uint8Array(nodes.length)];
  edges.forEach(({ ends: [a, b] }, edge) => {
    if (supports[edge] === 'clamped') isClamped[a] = isClamped[b] = 1;
    if (supports[edge] !== 'simple') return;
    neighbours[a].push(b);
    neighbours[b].push(a);
  });
  const chordsAt = (node: number): Vec2[] => {
    const [before, after] = neighbours[node];
    const first = sub2(nodes[node], nodes[before]);
    return [first, after === undefined ? first : sub2(nodes[after], nodes[node])];
  };
  const turns = neighbours.map((own, node) => {
    if (own.length === 0) return 0;
    const [a, b] = chordsAt(node);
    return own.length > 2 ? Math.PI : turnBetween(a, b);
  });
  // A true corner holds both slopes. Doing so all round a polygon that stands for a curve would converge to another
  // plate (Babuška's paradox), so there only the slope along the curve is held.
  const isOnCurve = (node: number): boolean =>
    turns[node] <= cornerAngle * DEGREE &&
    neighbours[node].some((other) => turns[other] > turns[node] / 4 && turns[other] <= cornerAngle * DEGREE);

  const index = new Int32Array(3 * nodes.length + 2 * edges.length).fill(-1);
  const factor = new Float64Array(index.length).fill(1);
  let [count, curved] = [0, 0];
  nodes.forEach((_, node) => {
    if (isClamped[node]) return;
    if (neighbours[node].length === 0) return index.set([count++, count++, count++], 3 * node);
    if (turns[node] > STRAIGHT && !isOnCurve(node)) return;
    if (turns[node] > STRAIGHT) curved++;
    // The tangent of the circle through the node and its neighbours.
    const [a, b] = chordsAt(node);
    const ratio = length2(b) / length2(a);
    const tangent: Vec2 = [a[0] * ratio + b[0] / ratio, a[1] * ratio + b[1] / ratio];
    index.fill(count++, 3 * node + 1, 3 * node + 3);
    factor.set([-tangent[1] / length2(tangent), tangent[0] / length2(tangent)], 3 * node + 1);
  });
  supports.forEach(
    (support, edge) => support === 'clamped' || index.set([count++, count++], 3 * nodes.length + 2 * edge),
  );
  if (curved > 0)
    warnings.push(
      `took the simple support as a smooth curve at ${counted(curved, 'vertex', 'vertices')}; a corner angle of 0 (--corner-angle) makes them corners`,
    );
  return { count, index, factor };
}
