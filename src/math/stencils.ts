/**
 * Points that are linear in earlier points. The first are the inputs. Each later one is a *row*, whose value is
 * `total P(base) + sum of weight (P(source) - P(base))`. Sums of differences keep their digits far from the origin.
 */
export class Stencils {
  /** Row r has the entries from `start[r]` up to the next. Its first entry is the base and the total. */
  readonly start = [0];
  readonly sources: number[] = [];
  readonly weights: number[] = [];
  readonly inputCount: number;
  /** Every point so far, as packed xyz, for the inputs that were given. */
  xyz: Float64Array;

  constructor(inputs: Float64Array) {
    this.inputCount = inputs.length / 3;
    this.xyz = inputs.slice();
  }

  get count(): number {
    return this.inputCount + this.start.length - 1;
  }

  begin(base: number, total = 1): this {
    this.sources.push(base);
    this.weights.push(total);
    return this;
  }

  add(source: number, weight: number): this {
    if (weight === 0 || source === this.sources[this.start[this.start.length - 1]]) return this;
    return this.begin(source, weight);
  }

  /** Ends a row, and returns its point. */
  end(): number {
    const point = this.count;
    this.start.push(this.sources.length);
    if (3 * point + 3 > this.xyz.length) {
      const grown = new Float64Array(6 * point + 3);
      grown.set(this.xyz);
      this.xyz = grown;
    }
    this.compute(point, this.xyz);
    return point;
  }

  /** Forgets all but the first `count` points. */
  truncate(count: number): void {
    this.start.length = count - this.inputCount + 1;
    this.sources.length = this.weights.length = this.start[count - this.inputCount];
  }

  /** Every point for other inputs. */
  apply(inputs: Float64Array): Float64Array {
    const xyz = new Float64Array(3 * this.count);
    xyz.set(inputs);
    for (let point = this.inputCount; 3 * point < xyz.length; point++) this.compute(point, xyz);
    return xyz;
  }

  /** The weights of the inputs in a weighted sum of any points. It overwrites `shares`, which has one for each point. */
  inputWeights(shares: Float64Array): Float64Array {
    const { start, sources, weights, inputCount } = this;
    for (let row = start.length - 2; row >= 0; row--) {
      const [share, base] = [shares[inputCount + row], sources[start[row]]];
      shares[base] += share * weights[start[row]];
      for (let at = start[row] + 1; at < start[row + 1]; at++) {
        shares[sources[at]] += share * weights[at];
        shares[base] -= share * weights[at];
      }
    }
    return shares.slice(0, inputCount);
  }

  private compute(point: number, xyz: Float64Array): void {
    const { start, sources, weights } = this;
    const first = start[point - this.inputCount];
    const end = start[point - this.inputCount + 1];
    const base = 3 * sources[first];
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let at = first + 1; at < end; at++) sum += weights[at] * (xyz[3 * sources[at] + k] - xyz[base + k]);
      xyz[3 * point + k] = weights[first] * xyz[base + k] + sum;
    }
  }
}
