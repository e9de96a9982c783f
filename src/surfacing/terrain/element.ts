// The thin-plate energy of a quartic over one triangle.
//
// Its 15 unknowns are, for each corner c in turn: the height and the two slopes there, the middle Bézier height of the
// side from c to the next corner, and the inner Bézier height nearest to c.
import { binomialsOf } from '../../math/bernstein.js';
import { triangleIndex } from '../../patches/triangle.js';

export const [HEIGHT, SLOPE_X, SLOPE_Y, MIDDLE, INNER] = [0, 1, 2, 3, 4];

/** The place of b(4 - j - k, j, k) among the Bézier heights: j varies fastest. */
const place = (j: number, k: number): number => triangleIndex(4, j, k);
/** The same, with the indices given from corner c on. */
const placeFrom = (c: number, ...index: number[]): number => place(index[(4 - c) % 3], index[(5 - c) % 3]);
const [AT_CORNER, TO_NEXT, TO_LAST, AT_MIDDLE, AT_INNER] = [
  [4, 0, 0],
  [3, 1, 0],
  [3, 0, 1],
  [2, 2, 0],
  [2, 1, 1],
].map((index) => [0, 1, 2].map((c) => placeFrom(c, ...index)));

/** The (j, k) of each Bézier height. */
export const NET = [0, 1, 2, 3, 4].flatMap((k) => Array.from({ length: 5 - k }, (_, j) => [j, k]));

const QUADRATIC = NET.filter(([j, k]) => j + k <= 2);
/** For each Bézier height of a second derivative, the six heights that it is a difference of. */
const STENCILS = Uint8Array.from(QUADRATIC.flatMap(([j, k]) => QUADRATIC.map(([a, b]) => place(j + a, k + b))));
/** Which of those six lies one step towards corner a and one towards corner b, at 3 a + b. */
const PAIRS = [0, 1, 3, 1, 2, 4, 3, 4, 5];

const binomial = (a: number, b: number): number => binomialsOf(a + b)[a];
/** The mean over the triangle of each product of two quadratic Bernstein polynomials. */
const MASS = Float64Array.from(
  QUADRATIC.flatMap(([j, k]) =>
    QUADRATIC.map(([a, b]) => (binomial(2 - j - k, 2 - a - b) * binomial(j, a) * binomial(k, b)) / 90),
  ),
);

/** One object serves all triangles in turn, so that the solver's loops allocate nothing. */
export class Element {
  /** The Bézier heights that `expand` found. */
  readonly heights = new Float64Array(15);
  private area = 0;
  /** A quarter of each side, as x and y. */
  private readonly steps = new Float64Array(6);
  /** The weights of a stencil for f_xx, √2 f_xy and f_yy. */
  private readonly weights = new Float64Array(18);
  private readonly bends = new Float64Array(6);
  private readonly pulls = new Float64Array(15);
  private readonly unit = new Float64Array(15);

  /** The corners are counter-clockwise, and index the packed xy of `plan`. */
  moveTo(plan: ArrayLike<number>, corners: ArrayLike<number>, first = 0): this {
    const { steps, weights } = this;
    for (let at = 0; at < 6; at++) {
      const [from, to] = [corners[first + (at >> 1)], corners[first + (((at >> 1) + 1) % 3)]];
      steps[at] = (plan[2 * to + (at & 1)] - plan[2 * from + (at & 1)]) / 4;
    }
    this.area = 8 * (steps[0] * steps[3] - steps[1] * steps[2]);
    // The gradients of the barycentric coordinates.
    const x = [3, 5, 1].map((at) => (-2 * steps[at]) / this.area);
    const y = [2, 4, 0].map((at) => (2 * steps[at]) / this.area);
    weights.fill(0);
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        const at = PAIRS[3 * a + b];
        weights[at] += 12 * x[a] * x[b];
        weights[6 + at] += 12 * Math.SQRT2 * x[a] * y[b];
        weights[12 + at] += 12 * y[a] * y[b];
      }
    }
    return this;
  }

  expand(unknowns: Float64Array): Float64Array {
    const { heights, steps } = this;
    for (let c = 0, at = 0, last = 4; c < 3; last = 2 * c++, at += 5) {
      const height = unknowns[at + HEIGHT];
      const slopeX = unknowns[at + SLOPE_X];
      const slopeY = unknowns[at + SLOPE_Y];
      heights[AT_CORNER[c]] = height;
      heights[TO_NEXT[c]] = height + (slopeX * steps[2 * c] + slopeY * steps[2 * c + 1]);
      heights[TO_LAST[c]] = height - (slopeX * steps[last] + slopeY * steps[last + 1]);
      heights[AT_MIDDLE[c]] = unknowns[at + MIDDLE];
      heights[AT_INNER[c]] = unknowns[at + INNER];
    }
    return heights;
  }

  /**
   * Returns the energy, and writes half its gradient from `out[first]` on. Going by way of the second derivatives keeps
   * digits that the stiffness matrix of a thin triangle loses.
   */
  strain(unknowns: Float64Array, out: Float64Array, first = 0): number {
    const { weights, bends, pulls, steps, area } = this;
    const heights = this.expand(unknowns);
    let energy = 0;
    pulls.fill(0);
    for (let w = 0; w < 18; w += 6) {
      for (let m = 0; m < 6; m++) {
        let bend = 0;
        for (let k = 1; k < 6; k++) bend += weights[w + k] * (heights[STENCILS[6 * m + k]] - heights[STENCILS[6 * m]]);
        bends[m] = bend;
      }
      for (let m = 0; m < 6; m++) {
        let moment = 0;
        for (let n = 0; n < 6; n++) moment += area * MASS[6 * m + n] * bends[n];
        energy += moment * bends[m];
        for (let k = 0; k < 6; k++) pulls[STENCILS[6 * m + k]] += weights[w + k] * moment;
      }
    }
    for (let c = 0, at = first, last = 4; c < 3; last = 2 * c++, at += 5) {
      const ahead = pulls[TO_NEXT[c]];
      const behind = pulls[TO_LAST[c]];
      out[at + HEIGHT] = pulls[AT_CORNER[c]] + ahead + behind;
      out[at + SLOPE_X] = ahead * steps[2 * c] - behind * steps[last];
      out[at + SLOPE_Y] = ahead * steps[2 * c + 1] - behind * steps[last + 1];
      out[at + MIDDLE] = pulls[AT_MIDDLE[c]];
      out[at + INNER] = pulls[AT_INNER[c]];
    }
    return energy;
  }

  /** Writes the 15 × 15 matrix of the energy. */
  stiffness(out: Float64Array): Float64Array {
    for (let k = 0; k < 15; k++) this.strain(this.unit.fill(0).fill(1, k, k + 1), out, 15 * k);
    return out;
  }
}
