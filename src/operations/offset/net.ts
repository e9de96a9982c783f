// A C1 bicubic spline in Hermite's form: each pair of breaks has a point, two derivatives and a twist.
import { pointAt, scale, setPoint, type Vec3 } from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import { nurbsPatch } from '../../patches/nurbs.js';
import { Axis, stationsOf, type Stations } from './axis.js';

/** Combines each row of coefficients at some stations. Rows come back as columns. */
function combineRows(data: Float64Array, size: number, spans: number[], basis: Float64Array): Float64Array {
  const rows = data.length / (3 * size);
  const out = new Float64Array(3 * rows * spans.length);
  for (let k = 0; k < spans.length; k++) {
    const a = basis[4 * k];
    const b = basis[4 * k + 1];
    const c = basis[4 * k + 2];
    const d = basis[4 * k + 3];
    for (let row = 0; row < rows; row++)
      for (let x = 0, at = 3 * (row * size + 2 * spans[k]); x < 3; x++, at++)
        out[3 * (k * rows + row) + x] = a * data[at] + b * data[at + 3] + c * data[at + 6] + d * data[at + 9];
  }
  return out;
}

/** What a net has at a break on one of its sides: derivatives are along the side, and into the net. */
export const [POINT, ALONG, INWARD, TWIST] = [0, 1, 2, 3];

export class Net {
  /** In `data`, u varies fastest, and each break has a value and then a derivative. */
  constructor(
    readonly axes: readonly Axis[],
    readonly data: Float64Array,
  ) {}

  /** `points` are at the axes' fitted stations. */
  static fit(axes: readonly Axis[], points: Float64Array): Net {
    return new Net(axes, axes[1].fitRows(axes[0].fitRows(points)));
  }

  copy(): Net {
    return new Net(this.axes, this.data.slice());
  }

  /** Where this net must be sampled to be fitted on other axes. */
  stationsFor(axes: readonly Axis[]): Stations[] {
    return this.axes.map(({ breaks }, axis) => stationsOf(breaks, axes[axis].fitted.ts));
  }

  hasAxes(axes: readonly Axis[]): boolean {
    return axes[0] === this.axes[0] && axes[1] === this.axes[1];
  }

  /** The points of a grid, or with `derived` their derivatives along that axis. */
  sample([us, vs]: readonly Stations[], derived = -1): Float64Array {
    const rows = combineRows(this.data, this.axes[0].size, us.spans, derived === 0 ? us.slopes : us.values);
    return combineRows(rows, this.axes[1].size, vs.spans, derived === 1 ? vs.slopes : vs.values);
  }

  /** The breaks of a side, in its own direction. */
  sideBreaks(side: number): readonly number[] {
    const { breaks } = this.axes[side & 1];
    return side & 2 ? breaks.map((t) => 1 - t).reverse() : breaks;
  }

  get(side: number, knot: number, term: number): Vec3 {
    return scale(pointAt(this.data, this.indexOf(side & 3, knot, term)), signOf(side & 3, term));
  }

  set(side: number, knot: number, term: number, value: Vec3): void {
    setPoint(this.data, this.indexOf(side & 3, knot, term), scale(value, signOf(side & 3, term)));
  }

  /** This net, with its sides moved to those of another that has the same corners. The move fades across the whole net. */
  stretchedTo({ data: goal }: Net): Net {
    const [{ size: columns, breaks: us }, { size: rows, breaks: vs }] = this.axes;
    const move = (i: number, j: number, x: number): number =>
      goal[3 * (j * columns + i) + x] - this.data[3 * (j * columns + i) + x];
    const blend = (start: number, end: number, breaks: readonly number[], index: number): number =>
      index & 1 ? end - start : start + (end - start) * breaks[index >> 1];
    const data = this.data.map((value, at) => {
      const [i, j, x] = [Math.floor(at / 3) % columns, Math.floor(at / 3 / columns), at % 3];
      return (
        value + blend(move(0, j, x), move(columns - 2, j, x), us, i) + blend(move(i, 0, x), move(i, rows - 2, x), vs, j)
      );
    });
    return new Net(this.axes, data);
  }

  /** The same surface as a B-spline with double knots. */
  toPatch(): Patch {
    let points = this.data;
    for (const { breaks, size } of this.axes) {
      const spans = Array.from({ length: size }, (_, i) => Math.min(i >> 1, breaks.length - 2));
      const basis = new Float64Array(4 * size);
      spans.forEach((span, i) => {
        const knot = i >> 1;
        const reach = (breaks[i & 1 ? knot + 1 : knot - 1] ?? breaks[knot]) - breaks[knot];
        basis.set([1, reach / 3], 4 * i + 2 * (knot - span));
      });
      points = combineRows(points, size, spans, basis);
    }
    const knots = this.axes.map(({ breaks }) => [0, 0, ...breaks.flatMap((t) => [t, t]), 1, 1]);
    return nurbsPatch({ degree: [3, 3], knots, points });
  }

  private indexOf(side: number, knot: number, term: number): number {
    const [columns, rows] = [this.axes[0].size, this.axes[1].size];
    const i = side === 0 ? 2 * knot : side === 1 ? columns - 2 : side === 2 ? columns - 2 - 2 * knot : 0;
    const j = side === 0 ? 0 : side === 1 ? 2 * knot : side === 2 ? rows - 2 : rows - 2 - 2 * knot;
    return side & 1 ? (j + (term & 1)) * columns + i + (term >> 1) : (j + (term >> 1)) * columns + i + (term & 1);
  }
}

const signOf = (side: number, term: number): number =>
  (term & ALONG && side & 2 ? -1 : 1) * (term & INWARD && (side === 1 || side === 2) ? -1 : 1);
