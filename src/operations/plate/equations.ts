// Assembles and solves K d = F, for a rigidity of 1.
import { PatchloomError } from '../../errors.js';
import { conjugateGradients } from '../../math/conjugate-gradients.js';
import { innerProduct } from '../../math/dense.js';
import { sparseCholesky } from '../../math/sparse-cholesky.js';
import { SparseBuilder, type SparseMatrix } from '../../math/sparse-matrix.js';
import { sub2 } from '../../math/vec2.js';
import type { Steps } from '../../steps.js';
import { stationAt } from './basis.js';
import { deflectionJet, FREEDOMS, shapesOf, weightsOf, type Quad } from './element.js';
import type { Spot } from './locate.js';
import { quadOf, type PlateMesh } from './mesh.js';
import { elementMatrices, type ElementMatrices } from './stiffness.js';
import type { Unknowns } from './unknowns.js';

interface Loads {
  pressure: number;
  forces: (Spot & { force: number })[];
}

interface Solution {
  /** For each element, those of its basis functions. */
  weights: Float64Array[];
  strainEnergy: number;
}

interface Placed {
  /** Relative to its first corner. */
  quad: Quad;
  freedoms: number[];
  stiffness: Float64Array;
}

/** Regular meshes have few shapes of element, and each is integrated once. */
const MOST_SHAPES = 4096;

function freedomsOf({ nodes, elements, edges, edgeOf }: PlateMesh, element: number): number[] {
  const freedoms: number[] = [];
  elements[element].forEach((node, k) => {
    const edge = edgeOf[4 * element + k];
    const start = 2 * edge + Number(edges[edge].ends[0] !== node);
    for (let i = 0; i < 3; i++) freedoms[3 * k + i] = 3 * node + i;
    for (let i = 0; i < 2; i++) freedoms[12 + 2 * k + i] = 3 * nodes.length + (start ^ i);
  });
  return freedoms;
}

export function* assemble(
  mesh: PlateMesh,
  { count, index, factor }: Unknowns,
  poisson: number,
  { pressure, forces }: Loads,
): Steps<{ matrix: SparseMatrix; load: Float64Array; elements: Placed[] }> {
  const builder = new SparseBuilder(count, 212 * mesh.elements.length);
  const load = new Float64Array(count);
  const addLoad = (element: number, shares: number[], size: number): void =>
    freedomsOf(mesh, element).forEach((at, i) => index[at] < 0 || (load[index[at]] += size * factor[at] * shares[i]));
  const elements: Placed[] = [];
  const known = new Map<string, ElementMatrices>();
  for (let element = 0; element < mesh.elements.length; element++) {
    if (element % 64 === 0) yield { done: element / mesh.elements.length, step: 'integrating elements' };
    const quad = quadOf(mesh, element).map((corner, _, [first]) => sub2(corner, first));
    const key = quad.join();
    const own = known.get(key) ?? elementMatrices(quad, poisson);
    if (known.size < MOST_SHAPES) known.set(key, own);
    addLoad(element, own.load, pressure);
    const freedoms = freedomsOf(mesh, element);
    elements.push({ quad, freedoms, stiffness: own.stiffness });
    // On a simple support two freedoms share an unknown, so the pairs are picked by unknown.
    for (let i = 0; i < FREEDOMS; i++) {
      for (let j = 0, a = freedoms[i]; j < FREEDOMS; j++) {
        const b = freedoms[j];
        if (index[b] >= 0 && index[b] <= index[a])
          builder.add(index[a], index[b], factor[a] * factor[b] * own.stiffness[FREEDOMS * i + j]);
      }
    }
  }
  for (const { element, u, v, force } of forces) {
    const [quad, station] = [quadOf(mesh, element), stationAt(u, v)];
    const shares = shapesOf(quad).map((shape) => deflectionJet(quad, shape, station)[0]);
    addLoad(element, shares, force);
  }
  return { matrix: builder.build(), load, elements };
}

/**
 * The forces that hold the elements in a shape, each worked out without the plane through its first corner. The whole
 * matrix is rounded, so it resists such rigid motions a little, which on a long, fine mesh outweighs the bending.
 * Returns how much of the energy, times two, rounding may still account for.
 */
function resist(elements: Placed[], { index, factor }: Unknowns, values: Float64Array, out: Float64Array): number {
  const [own, forces] = [new Float64Array(FREEDOMS), new Float64Array(FREEDOMS)];
  let noise = 0;
  out.fill(0);
  for (const { quad, freedoms, stiffness } of elements) {
    freedoms.forEach((at, i) => (own[i] = index[at] < 0 ? 0 : factor[at] * values[index[at]]));
    for (let corner = 3; corner >= 0; corner--) {
      own[3 * corner] = own[3 * corner] - own[0] - own[1] * quad[corner][0] - own[2] * quad[corner][1];
      own[3 * corner + 1] -= own[1];
      own[3 * corner + 2] -= own[2];
    }
    for (let i = 3; i < FREEDOMS; i++) {
      forces[i] = innerProduct(own, stiffness, FREEDOMS * i);
      noise += FREEDOMS * Number.EPSILON * stiffness[(FREEDOMS + 1) * i] * own[i] ** 2;
    }
    // The first corner balances the others.
    forces.fill(0, 0, 3);
    for (let corner = 1; corner < 4; corner++) {
      forces[0] -= forces[3 * corner];
      for (const k of [1, 2]) forces[k] -= forces[3 * corner + k] + forces[3 * corner] * quad[corner][k - 1];
    }
    freedoms.forEach((at, i) => index[at] < 0 || (out[index[at]] += factor[at] * forces[i]));
  }
  return noise;
}

export function* solveEquations(
  mesh: PlateMesh,
  unknowns: Unknowns,
  poisson: number,
  loads: Loads,
  warnings: string[],
): Steps<Solution> {
  const { matrix, load, elements } = yield* assemble(mesh, unknowns, poisson, loads);
  const peak = load.reduce((most, force) => Math.max(most, Math.abs(force)), 0) || 1;
  const unitLoad = load.map((force) => force / peak);
  let noise = 0;
  const multiply = (x: Float64Array, out: Float64Array): Float64Array => {
    noise = resist(elements, unknowns, x, out);
    return out;
  };
  const precondition = yield* sparseCholesky(matrix);
  const settings = { precondition, multiply, tolerance: 1e-10, mostRounds: 50, step: 'refining equations' };
  const values = precondition && (yield* conjugateGradients(matrix, unitLoad, settings));
  const work = values ? innerProduct(values, multiply(values, new Float64Array(load.length))) : NaN;
  const cause = 'some elements are very thin, or very many lie between a load and the supports';
  if (!values || !(noise <= 0.05 * work))
    throw new PatchloomError('limit', `rounding swamps the plate's equations: ${cause}`);
  if (noise > 1e-5 * work)
    warnings.push(
      `rounding may have changed the results by up to about ${(noise / work).toExponential(0)} of their size: ${cause}`,
    );

  const { index, factor } = unknowns;
  const valueOf = (at: number): number => (index[at] < 0 ? 0 : peak * factor[at] * values[index[at]]);
  const weights = elements.map(({ quad, freedoms }) => weightsOf(quad, freedoms.map(valueOf)));
  return { weights, strainEnergy: (peak * work * peak) / 2 };
}
