// The unknowns of a C1 piecewise quartic, and the equations that they must meet.
import { SparseBuilder, type SparseMatrix } from '../../math/sparse-matrix.js';
import type { Steps } from '../../steps.js';
import { Element, HEIGHT, INNER, MIDDLE, SLOPE_X, SLOPE_Y } from './element.js';
import { lastEdge, nextEdge, turnOf, type Triangulation } from './triangulate.js';

/** The unknowns in one condition of smoothness. */
export const TERMS = 6;
const TRIANGLES_PER_PAUSE = 4096;

export interface Equations {
  /** The number of free unknowns. The heights of the sites, which are given, are numbered after them. */
  freeCount: number;
  /** The unknowns of each triangle, in the order of {@link Element}. */
  unknowns: Int32Array;
  /** Two conditions for each inner edge, each of which makes a sum of weighted unknowns 0. */
  terms: Int32Array;
  factors: Float64Array;
}

export function equationsOf({ plan, siteCount, corners, twins }: Triangulation): Equations {
  const vertexCount = plan.length / 2;
  const unknowns = new Int32Array(5 * corners.length);
  let freeCount = 3 * vertexCount - siteCount;
  twins.forEach((twin, edge) => {
    unknowns[5 * edge + MIDDLE] = twin >= 0 && twin < edge ? unknowns[5 * twin + MIDDLE] : freeCount++;
    unknowns[5 * edge + INNER] = freeCount++;
  });
  corners.forEach((vertex, edge) => {
    unknowns[5 * edge + HEIGHT] = vertex < siteCount ? freeCount + vertex : 2 * vertexCount + vertex - siteCount;
    unknowns[5 * edge + SLOPE_X] = 2 * vertex;
    unknowns[5 * edge + SLOPE_Y] = 2 * vertex + 1;
  });

  const inner = Array.from(twins.keys()).filter((edge) => twins[edge] >= 0);
  const [terms, factors] = [new Int32Array(TERMS * inner.length), new Float64Array(TERMS * inner.length)];
  inner.forEach((edge, row) => {
    // The line from c to d, the vertices on either side, meets that from a to b at λ c + (1 - λ) d = μ a + (1 - μ) b.
    const [a, b, c, d] = [edge, twins[edge], lastEdge(edge), lastEdge(twins[edge])].map((at) => corners[at]);
    const whole = turnOf(plan, a, b, c) + turnOf(plan, b, a, d);
    const [lambda, mu] = [turnOf(plan, b, a, d) / whole, turnOf(plan, b, c, d) / whole];
    const [x, y] = [0, 1].map((axis) => (plan[2 * b + axis] - plan[2 * a + axis]) / 4);
    terms.set(unknowns.subarray(5 * edge, 5 * edge + 5), TERMS * row);
    terms[TERMS * row + 5] = unknowns[5 * nextEdge(twins[edge]) + INNER];
    factors.set([-mu, -mu * x, -mu * y, mu - 1, lambda, 1 - lambda], TERMS * row);
  });
  return { freeCount, unknowns, terms, factors };
}

/** The energy's matrix plus each condition squared, with a weight that is `penalty` times the stiffness that it meets. */
export function* penalised(
  { plan, corners }: Triangulation,
  { freeCount, unknowns, terms, factors }: Equations,
  penalty: number,
): Steps<{ matrix: SparseMatrix; weights: Float64Array }> {
  const [triangleCount, rowCount] = [corners.length / 3, terms.length / TERMS];
  const builder = new SparseBuilder(freeCount, 120 * triangleCount + 21 * rowCount);
  const [element, block, diagonal] = [new Element(), new Float64Array(225), new Float64Array(freeCount)];
  const free = (unknown: number): number => (unknown < freeCount ? unknown : -1);
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    const indices = unknowns.subarray(15 * triangle, 15 * triangle + 15).map(free);
    builder.addBlock(indices, element.moveTo(plan, corners, 3 * triangle).stiffness(block));
    indices.forEach((unknown, k) => unknown >= 0 && (diagonal[unknown] += block[16 * k]));
    if ((triangle + 1) % TRIANGLES_PER_PAUSE === 0)
      yield { done: triangle / triangleCount, step: 'setting up equations' };
  }
  const weights = new Float64Array(rowCount).map((_, row) => {
    const indices = terms.subarray(TERMS * row, TERMS * (row + 1)).map(free);
    const entries = factors.subarray(TERMS * row, TERMS * (row + 1));
    const give = entries.reduce((sum, entry, k) => (indices[k] < 0 ? sum : sum + entry ** 2 / diagonal[indices[k]]), 0);
    builder.addSquare(indices, entries, penalty / give);
    return penalty / give;
  });
  return { matrix: builder.build(), weights };
}
