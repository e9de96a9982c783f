// A C1 bicubic spline in Hermite's form: each pair of breaks has a point, two derivatives and a twist.
import { BandedMatrix } from '../../math/banded-matrix.js';
import { intervalOf } from '../../math/buckets.js';
import { gaussPoints } from '../../math/gauss.js';
import { pointAt, scale, setPoint, type Vec3 } from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import { nurbsPatch } from '../../patches/nurbs.js';

/** Some parameters, each with its span and the four functions that are not 0 there, and their slopes. */
export interface Stations {
  ts: number[];
  spans: number[];
  values: Float64Array;
  slopes: Float64Array;
}

export function stationsOf(breaks: readonly number[], ts: number[]): Stations {
  const spans = ts.map((t) => intervalOf(breaks, t));
  const [values, slopes] = [new Float64Array(4 * ts.length), new Float64Array(4 * ts.length)];
  spans.forEach((span, k) => {
    const h = breaks[span + 1] - breaks[span];
    const x = (ts[k] - breaks[span]) / h;
    const y = 1 - x;
    values.set([y * y * (1 + 2 * x), h * x * y * y, x * x * (1 + 2 * y), -h * x * x * y], 4 * k);
    slopes.set([(-6 * x * y) / h, y * (y - 2 * x), (6 * x * y) / h, x * (x - 2 * y)], 4 * k);
  });
  return { ts, spans, values, slopes };
}

const CHECKS_PER_SPAN = 6;

/** One direction of a net: its breaks, and where it is fitted and checked. */
export class Axis {
  readonly size: number;
  readonly fitted: Stations;
  readonly checked: Stations;
  private readonly weights: number[];
  private readonly solve: (right: Float64Array) => Float64Array;

  constructor(readonly breaks: readonly number[]) {
    const gauss = gaussPoints(breaks).sort((a, b) => a.t - b.t);
    const checks = breaks
      .slice(1)
      .flatMap((end, s) =>
        Array.from({ length: CHECKS_PER_SPAN }, (_, k) => breaks[s] + ((end - breaks[s]) * k) / CHECKS_PER_SPAN),
      );
    this.size = 2 * breaks.length;
    this.fitted = stationsOf(breaks, [0, ...gauss.map(({ t }) => t), 1]);
    this.checked = stationsOf(breaks, [...checks, 1]);
    this.weights = [0, ...gauss.map(({ weight }) => weight), 0];
    const gram = new BandedMatrix(this.size, 3);
    const isEnd = (index: number): boolean => index === 0 || index === this.size - 2;
    this.fitted.spans.forEach((span, k) => {
      const indices = [0, 1, 2, 3].map((i) => 2 * span + i);
      const entries = indices.map((index, i) => (isEnd(index) ? 0 : this.fitted.values[4 * k + i]));
      gram.addSquare(indices, entries, this.weights[k]);
    });
    for (const end of [0, this.size - 2]) gram.add(end, end, 1);
    this.solve = gram.factor()!;
  }

  widthOf(span: number): number {
    return this.breaks[span + 1] - this.breaks[span];
  }

  /** Least squares through both ends, for each of some rows of points. Rows come back as columns. */
  fitRows(points: Float64Array): Float64Array {
    const { size, weights } = this;
    const { spans, values } = this.fitted;
    const rows = points.length / (3 * spans.length);
    const [out, right] = [new Float64Array(3 * rows * size), new Float64Array(size)];
    for (let line = 0; line < 3 * rows; line++) {
      const [row, x] = [Math.floor(line / 3), line % 3];
      const at = 3 * row * spans.length + x;
      const [first, rise] = [points[at], points[at + 3 * spans.length - 3] - points[at]];
      right.fill(0);
      for (let k = 1; k + 1 < spans.length; k++) {
        const known = 2 * spans[k] + 4 === size ? rise * values[4 * k + 2] : 0;
        const rest = weights[k] * (points[at + 3 * k] - first - known);
        for (let i = 0; i < 4; i++) right[2 * spans[k] + i] += rest * values[4 * k + i];
      }
      right[0] = 0;
      right[size - 2] = rise;
      this.solve(right);
      for (let i = 0; i < size; i++) out[3 * (i * rows + row) + x] = right[i] + (i & 1 ? 0 : first);
    }
    return out;
  }
}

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
