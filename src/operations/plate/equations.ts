// Assembles and solves K d = F, for a rigidity of 1.
import { PatchloomError } from '../../errors.js';
import { sparseCholesky } from '../../math/sparse-cholesky.js';
import { multiplySparse, SparseBuilder, type SparseMatrix } from '../../math/sparse-matrix.js';
import type { Steps } from '../../steps.js';
import { stationAt } from './basis.js';
import { deflectionJet, FREEDOMS, shapesOf, weightsOf } from './element.js';
import type { Spot } from './locate.js';
import { quadOf, type PlateMesh } from './mesh.js';
import { minus } from './points.js';
import { elementMatrices, inner, type ElementMatrices } from './stiffness.js';
import type { Unknowns } from './supports.js';

export interface Loads {
  pressure: number;
  forces: (Spot & { force: number })[];
}

export interface Solution {
  /** For each element, those of its basis functions. */
  weights: Float64Array[];
  strainEnergy: number;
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
): Steps<{ matrix: SparseMatrix; load: Float64Array }> {
  const builder = new SparseBuilder(count, 212 * mesh.elements.length);
  const load = new Float64Array(count);
  const addLoad = (element: number, shares: number[], size: number): void =>
    freedomsOf(mesh, element).forEach((at, i) => index[at] < 0 || (load[index[at]] += size * factor[at] * shares[i]));
  const known = new Map<string, ElementMatrices>();
  for (let element = 0; element < mesh.elements.length; element++) {
    if (element % 64 === 0) yield { done: element / mesh.elements.length, step: 'integrating elements' };
    const quad = quadOf(mesh, element).map((corner, _, [first]) => minus(corner, first));
    const key = quad.join();
    const own = known.get(key) ?? elementMatrices(quad, poisson);
    if (known.size < MOST_SHAPES) known.set(key, own);
    addLoad(element, own.load, pressure);
    const freedoms = freedomsOf(mesh, element);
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
  return { matrix: builder.build(), load };
}

export function* solveEquations(
  mesh: PlateMesh,
  unknowns: Unknowns,
  poisson: number,
  loads: Loads,
  warnings: string[],
): Steps<Solution> {
  const { matrix, load } = yield* assemble(mesh, unknowns, poisson, loads);
  const solve = yield* sparseCholesky(matrix);
  const cause = 'some elements are very thin, or very many lie between a load and the supports';
  const lost = (): PatchloomError => new PatchloomError('limit', `rounding swamps the plate's equations: ${cause}`);
  if (!solve) throw lost();
  const values = solve(load.slice());
  const work = inner(load, values);
  // What the residual would change tells how much rounding has cost.
  const correction = solve(multiplySparse(matrix, values).map((force, i) => load[i] - force));
  const doubt = Math.abs(inner(load, correction) / work);
  if (doubt > 0.05) throw lost();
  if (doubt > 1e-5)
    warnings.push(`rounding may have changed the results by ${doubt.toExponential(0)} of their size or more: ${cause}`);

  const { index, factor } = unknowns;
  const valueOf = (at: number): number => (index[at] < 0 ? 0 : factor[at] * values[index[at]]);
  const weights = mesh.elements.map((_, i) => weightsOf(quadOf(mesh, i), freedomsOf(mesh, i).map(valueOf)));
  return { weights, strainEnergy: work / 2 };
}
