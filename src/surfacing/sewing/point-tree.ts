import type { Vec3 } from '../../math/vec3.js';

const LEAF = 8;

/** A k-d tree that is only an order of its points: each run is split at its middle, across its longest side. */
export class PointTree {
  private readonly xyz: Float64Array;
  private readonly order: Uint32Array;
  private readonly axes: Uint8Array;

  constructor(points: readonly Vec3[]) {
    this.xyz = new Float64Array(3 * points.length);
    points.forEach((point, i) => this.xyz.set(point, 3 * i));
    this.order = new Uint32Array(points.length).map((_, i) => i);
    this.axes = new Uint8Array(points.length);
    this.split(0, points.length);
  }

  /** Visits at least the points within `reach` of the box that has `a` and `b` as corners. */
  search(a: Vec3, b: Vec3, reach: number, visit: (point: number) => void, from = 0, to = this.order.length): void {
    const { xyz, order } = this;
    if (to - from <= LEAF) {
      for (let i = from; i < to; i++) visit(order[i]);
      return;
    }
    const middle = (from + to) >> 1;
    const axis = this.axes[middle];
    const level = xyz[3 * order[middle] + axis];
    const isBelow = Math.min(a[axis], b[axis]) - reach <= level;
    const isAbove = Math.max(a[axis], b[axis]) + reach >= level;
    if (isBelow) this.search(a, b, reach, visit, from, middle);
    if (isBelow && isAbove) visit(order[middle]);
    if (isAbove) this.search(a, b, reach, visit, middle + 1, to);
  }

  private split(from: number, to: number): void {
    if (to - from <= LEAF) return;
    const { xyz, order } = this;
    const extents = [0, 1, 2].map((k) => {
      let [least, most] = [Infinity, -Infinity];
      for (let i = from; i < to; i++) {
        least = Math.min(least, xyz[3 * order[i] + k]);
        most = Math.max(most, xyz[3 * order[i] + k]);
      }
      return most - least;
    });
    const middle = (from + to) >> 1;
    const axis = (this.axes[middle] = Math.max(0, extents.indexOf(Math.max(...extents))));
    // Hoare's selection.
    for (let low = from, high = to - 1; low < high;) {
      const pivot = xyz[3 * order[middle] + axis];
      let [i, j] = [low, high];
      while (i <= j) {
        while (xyz[3 * order[i] + axis] < pivot) i++;
        while (xyz[3 * order[j] + axis] > pivot) j--;
        if (i > j) break;
        const first = order[i];
        order[i++] = order[j];
        order[j--] = first;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
    this.split(from, middle);
    this.split(middle + 1, to);
  }
}
