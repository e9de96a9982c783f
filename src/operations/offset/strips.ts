// Cells that share a side share its breaks, and so does the whole strip of cells that runs on across it.
import { DisjointSets } from '../../math/disjoint-sets.js';
import { Axis } from './axis.js';
import type { Layout } from './layout.js';

/** No span is cut to less than this. */
const NARROWEST = 2 ** -14;

export class Strips {
  /** Of sides: two are in one set if they have the same breaks, each in its own direction. */
  private readonly sets: DisjointSets;
  private readonly axes: Axis[];
  /** For each set, the new break in each span that is to be cut. */
  private readonly cuts = new Map<number, Map<number, number>>();
  private readonly known = new Map<string, Axis>();

  constructor({ twins }: Layout) {
    this.sets = new DisjointSets(twins.length);
    twins.forEach((twin, side) => twin >= 0 && this.sets.join(side, twin ^ 2));
    this.axes = new Array<Axis>(twins.length).fill(new Axis([0, 1]));
  }

  axisOf(side: number): Axis {
    return this.axes[this.sets.find(side)];
  }

  axesOf(cell: number): Axis[] {
    return [this.axisOf(4 * cell), this.axisOf(4 * cell + 1)];
  }

  /** How many pieces all nets have together. */
  get pieces(): number {
    let count = 0;
    for (let side = 0; side < this.axes.length; side += 4)
      count += (this.axisOf(side).breaks.length - 1) * (this.axisOf(side + 1).breaks.length - 1);
    return count;
  }

  /** Asks for a cut in a span of a side: at the wished place nearest to its middle, or else there. The first counts. */
  cut(side: number, span: number, wishes: readonly number[] = []): void {
    const { breaks } = this.axisOf(side);
    const [middle, width] = [(breaks[span] + breaks[span + 1]) / 2, breaks[span + 1] - breaks[span]];
    const [own, opposite] = [this.sets.find(side), this.sets.find(side ^ 2)];
    if (width < 2 * NARROWEST || this.cuts.get(own)?.has(span)) return;
    const near = own === opposite ? [] : wishes.filter((t) => Math.abs(t - middle) < 0.26 * width);
    const at = near.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0] ?? middle;
    for (const set of [own, opposite]) if (!this.cuts.has(set)) this.cuts.set(set, new Map());
    this.cuts.get(own)!.set(span, at);
    this.cuts.get(opposite)!.set(breaks.length - 2 - span, 1 - at);
  }

  /** Makes the cuts, and tells whether there were any. */
  refine(): boolean {
    for (const [set, cuts] of this.cuts) {
      const breaks = [...this.axes[set].breaks, ...cuts.values()].sort((a, b) => a - b);
      const key = breaks.join();
      if (!this.known.has(key)) this.known.set(key, new Axis(breaks));
      this.axes[set] = this.known.get(key)!;
    }
    const count = this.cuts.size;
    this.cuts.clear();
    return count > 0;
  }
}
