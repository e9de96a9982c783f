/**
 * Points that are linear in earlier points. The first are the inputs. Each later one is a *row*, whose value is
 * `total P(base) + sum of weight (P(source) - P(base))`. Sums of differences keep their digits far from the origin.
 */
export class Stencils {
  /** Row r has the entries from `start[r]` up to the next. Its first entry is the base and the total. */
  start = new Uint32Array(64);
  sources = new Uint32Array(256);
  weights = new Float64Array(256);
  readonly inputCount: number;
  /** How many points there are so far, and those points as packed xyz, for the inputs that were given. */
  count: number;
  xyz: Float64Array;
  private entries = 0;
  private base = 0;

  constructor(inputs: Float64Array) {
    this.count = this.inputCount = inputs.length / 3;
    this.xyz = inputs.slice();
  }

  begin(base: number, total = 1): this {
    this.base = base;
    return this.push(base, total);
  }

  add(source: number, weight: number): this {
    return weight === 0 || source === this.base ? this : this.push(source, weight);
  }

  /** Ends a row, and returns its point. */
  end(): number {
    const point = this.count++;
    const rows = this.count - this.inputCount;
    if (rows === this.start.length) this.start = grown(this.start);
    if (3 * point === this.xyz.length) this.xyz = grown(this.xyz);
    this.start[rows] = this.entries;
    this.compute(point, this.xyz);
    return point;
  }

  /** Forgets all rows. */
  clear(): void {
    this.count = this.inputCount;
    this.entries = 0;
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
    for (let row = this.count - inputCount - 1; row >= 0; row--) {
      const [share, base] = [shares[inputCount + row], sources[start[row]]];
      shares[base] += share * weights[start[row]];
      for (let at = start[row] + 1; at < start[row + 1]; at++) {
        shares[sources[at]] += share * weights[at];
        shares[base] -= share * weights[at];
      }
    }
    return shares.slice(0, inputCount);
  }

  private push(source: number, weight: number): this {
    if (this.entries === this.sources.length) [this.sources, this.weights] = [grown(this.sources), grown(this.weights)];
    this.sources[this.entries] = source;
    this.weights[this.entries++] = weight;
    return this;
  }

  private compute(point: number, xyz: Float64Array): void {
    const { start, sources, weights } = this;
    const first = start[point - this.inputCount];
    const end = start[point - this.inputCount + 1];
    const base = 3 * sources[first];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = first + 1; at < end; at++) {
      const source = 3 * sources[at];
      x += weights[at] * (xyz[source] - xyz[base]);
      y += weights[at] * (xyz[source + 1] - xyz[base + 1]);
      z += weights[at] * (xyz[source + 2] - xyz[base + 2]);
    }
    xyz[3 * point] = weights[first] * xyz[base] + x;
    xyz[3 * point + 1] = weights[first] * xyz[base + 1] + y;
    xyz[3 * point + 2] = weights[first] * xyz[base + 2] + z;
  }
}

function grown<T extends Uint32Array | Float64Array>(values: T): T {
  const longer = new (values.constructor as new (length: number) => T)(2 * values.length);
  longer.set(values);
  return longer;
}
