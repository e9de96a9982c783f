// The C1 piecewise quartic of least thin-plate energy through given heights, by an augmented Lagrangian. Unlike
// elimination, that copes with conditions of smoothness that repeat each other.
import { solveDense } from '../../math/dense.js';
import { sparseCholesky, type Solve } from '../../math/sparse-cholesky.js';
import type { Steps } from '../../steps.js';
import { Element, NET } from './element.js';
import { equationsOf, penalised, TERMS, type Equations } from './equations.js';
import type { Triangulation } from './triangulate.js';

/** A greater penalty needs fewer rounds, and a lesser one leaves more digits for thin triangles. */
const PENALTIES = [1e6, 1e4, 1e2];
const MOST_ROUNDS = 60;
/** As shares of the greatest height above the best plane: what a condition may miss by, and a last round may move. */
const [MISS, MOVE] = [1e-13, 1e-9];
/** The same, for a solution that rounding keeps from getting better. */
const [WORST_MISS, WORST_MOVE] = [1e-7, 1e-4];

export class ThinPlate {
  private readonly equations: Equations;
  private factored?: { solve: Solve; weights: Float64Array };
  private attempt = 0;

  constructor(private readonly mesh: Triangulation) {
    this.equations = equationsOf(mesh);
  }

  /** The 15 Bézier heights of each triangle, or nothing if the triangles are too thin to solve for. */
  *through(heights: Float64Array): Steps<Float64Array | undefined> {
    const { plan, corners } = this.mesh;
    // A plane costs no energy, so it is taken out, and costs no digits either.
    const plane = bestPlane(plan, heights);
    const level = Float64Array.from({ length: plan.length / 2 }, (_, i) => plane(plan[2 * i], plan[2 * i + 1]));
    const rest = heights.map((height, site) => height - level[site]);
    const isFlat = largest(rest) <= 1e-14 * largest(heights);
    const net = isFlat ? new Float64Array(5 * corners.length) : yield* this.bend(rest);
    return net?.map((height, at) => {
      const [first, [j, k]] = [3 * Math.floor(at / 15), NET[at % 15]];
      return (
        height +
        ((4 - j - k) * level[corners[first]] + j * level[corners[first + 1]] + k * level[corners[first + 2]]) / 4
      );
    });
  }

  private *bend(heights: Float64Array): Steps<Float64Array | undefined> {
    for (; this.attempt < PENALTIES.length; this.attempt++) {
      this.factored ??= yield* this.factor(PENALTIES[this.attempt]);
      const net = this.factored && (yield* this.relax(heights, this.factored.solve, this.factored.weights));
      if (net) return net;
      this.factored = undefined;
    }
    this.attempt = 0;
    return undefined;
  }

  private *factor(penalty: number): Steps<ThinPlate['factored']> {
    const { matrix, weights } = yield* penalised(this.mesh, this.equations, penalty);
    const solve = yield* sparseCholesky(matrix);
    return solve && { solve, weights };
  }

  private *relax(heights: Float64Array, solve: Solve, weights: Float64Array): Steps<Float64Array | undefined> {
    const { freeCount, terms, factors } = this.equations;
    const x = new Float64Array(freeCount + heights.length);
    x.set(heights, freeCount);
    const [force, net] = [new Float64Array(x.length), new Float64Array(5 * this.mesh.corners.length)];
    const multipliers = new Float64Array(weights.length);
    const size = largest(heights);
    for (let round = 0, before = Infinity; ; round++) {
      const move = this.strain(x, net, force.fill(0)) / size;
      let miss = 0;
      for (let row = 0, at = 0; row < weights.length; row++, at += TERMS) {
        let sum = 0;
        for (let k = at; k < at + TERMS; k++) sum += factors[k] * x[terms[k]];
        if (round > 0) multipliers[row] += weights[row] * sum;
        for (let k = at; k < at + TERMS; k++) force[terms[k]] += factors[k] * (multipliers[row] + weights[row] * sum);
        miss = Math.max(miss, Math.abs(sum) / size);
      }
      const left = Math.max(miss / MISS, move / MOVE);
      const isUsable = miss < WORST_MISS && move < WORST_MOVE;
      if (left < 1 || (isUsable && (left > 0.95 * before || round === MOST_ROUNDS))) return net;
      if (round === MOST_ROUNDS || !(move < 1e9)) return undefined;
      before = left;
      solve(force);
      for (let i = 0; i < freeCount; i++) x[i] -= force[i];
      if (freeCount > 1e4) yield { done: 1 - 0.5 ** (round + 1), step: 'smoothing the terrain' };
    }
  }

  /** Adds half the energy's gradient to `force`, and renews the Bézier heights. Returns the most that one moved. */
  private strain(x: Float64Array, net: Float64Array, force: Float64Array): number {
    const [{ plan, corners }, { unknowns }] = [this.mesh, this.equations];
    const [element, own, pulls] = [new Element(), new Float64Array(15), new Float64Array(15)];
    let move = 0;
    for (let first = 0; first < unknowns.length; first += 15) {
      for (let k = 0; k < 15; k++) own[k] = x[unknowns[first + k]];
      element.moveTo(plan, corners, first / 5).strain(own, pulls);
      for (let k = 0; k < 15; k++) {
        force[unknowns[first + k]] += pulls[k];
        move = Math.max(move, Math.abs(element.heights[k] - net[first + k]));
        net[first + k] = element.heights[k];
      }
    }
    return move;
  }
}

const largest = (values: Float64Array): number => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The least-squares plane through values at the first points of a plan. */
function bestPlane(plan: Float64Array, values: Float64Array): (x: number, y: number) => number {
  const mean = (term: (site: number) => number): number =>
    values.reduce((sum, _, i) => sum + term(i), 0) / values.length;
  const [x0, y0, z0] = [mean((i) => plan[2 * i]), mean((i) => plan[2 * i + 1]), mean((i) => values[i])];
  const offsets = [(i: number) => plan[2 * i] - x0, (i: number) => plan[2 * i + 1] - y0];
  const [a, b] = solveDense(
    offsets.map((p) => offsets.map((q) => mean((i) => p(i) * q(i)))),
    offsets.map((p) => mean((i) => p(i) * (values[i] - z0))),
  );
  return (x, y) => z0 + a * (x - x0) + b * (y - y0);
}
