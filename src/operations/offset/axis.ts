// C1 cubics in Hermite's form along one direction of a net.
import { stepsOf } from '../../curves/spline.js';
import { BandedMatrix } from '../../math/banded-matrix.js';
import { intervalOf } from '../../math/buckets.js';
import { gaussPoints } from '../../math/gauss.js';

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

    this.size = 2 * breaks.length;
    this.fitted = stationsOf(breaks, [0, ...gauss.map(({ t }) => t), 1]);
    this.checked = stationsOf(breaks, stepsOf({ breaks }, CHECKS_PER_SPAN));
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
