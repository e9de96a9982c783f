// The augmented patch of Antonelli (2015): a tensor product of local splines whose knot intervals slide from one side
// to the other, and its Gordon form. A record holds, in groups of four numbers: the origin and the curves' degree; five
// intervals, each for the rows 0 and 1 and the columns 0 and 1; the grid; any curves, each with 1 / its interval first.
import augmentedWgsl from '../../shaders/patches/augmented.wgsl?raw';
import { hermiteAt, nodeWeights, slide, type Series, type SplineClass } from '../curves/local-basis.js';
import { pointAt, type Vec3 } from '../math/vec3.js';
import { addProductJet } from './jets.js';
import { newJet, WHOLE, type Jet, type Patch, type PatchKind } from './kind.js';
import { addNumberJet, addWeighted, curveSeries, localProgram } from './local-jets.js';

/** A segment of a curve of the network, and the knot interval that it lasts. */
export interface LoftedCurve {
  points: readonly Vec3[];
  interval: number;
}

export interface Augmented extends SplineClass {
  /** `stencil` x `stencil` points, u varying fastest. The patch lies between the middle four. */
  grid: readonly Vec3[];
  /** Those of the two middle rows, then of the two middle columns. An interval past the border of a network is 0. */
  intervals: readonly (readonly number[])[];
  /** For the Gordon form, the middle segment of each row, then of each column, all of one degree. */
  curves?: readonly LoftedCurve[];
}

export function augmentedPatch({ order, stencil, grid, intervals, curves = [] }: Augmented): Patch {
  const degree = (curves[0]?.points.length ?? 1) - 1;
  const all = grid.concat(...curves.map(({ points }) => points));
  const points = new Float64Array(3 * all.length);
  all.forEach((point, i) => points.set(point, 3 * i));
  const params = [order, stencil, degree].concat(
    ...intervals,
    curves.map(({ interval }) => interval),
  );
  return { kind: augmented, points, params: new Float64Array(params) };
}

export function augmentedParts({ points, params }: Patch): Augmented {
  const [order, stencil, degree] = params;
  const run = (first: number, length: number): Vec3[] => Array.from({ length }, (_, i) => pointAt(points, first + i));
  const curves = Array.from(params.subarray(4 * stencil - 1), (interval, i) => ({
    points: run(stencil ** 2 + i * (degree + 1), degree + 1),
    interval,
  }));
  return {
    order,
    stencil,
    grid: run(0, stencil ** 2),
    intervals: [0, 1, 2, 3].map((i) => [...params.subarray(3 + i * (stencil - 1), 3 + (i + 1) * (stencil - 1))]),
    curves: degree > 0 ? curves : undefined,
  };
}

const [INTERVALS, GRID] = [4, 24];
const ONE: Series = [1, 0, 0];

export const augmented: PatchKind = {
  name: 'augmented',

  spans({ points, params }) {
    const [order, stencil, degree] = params;
    const record = new Float64Array(GRID + (4 * points.length) / 3);
    const origin = pointAt(points, (stencil / 2 - 1) * (stencil + 1));
    record.set([...origin, degree]);
    for (let at = 0; at < points.length; at++) record[GRID + at + Math.floor(at / 3)] = points[at] - origin[at % 3];
    // Only ratios of intervals count, so they are brought near 1 for f32.
    const unit = params[2 + stencil / 2];
    for (let lane = 0; lane < 4; lane++) {
      for (let i = 0; i < stencil - 1; i++)
        record[INTERVALS + 4 * (i + 3 - stencil / 2) + lane] = params[3 + lane * (stencil - 1) + i] / unit;
    }
    params
      .subarray(4 * stencil - 1)
      .forEach((interval, i) => (record[GRID + 4 * (stencil ** 2 + i * (degree + 1)) + 3] = unit / interval));
    const constants = `const ORDER = ${order}u;\nconst STENCIL = ${stencil}u;\nconst GORDON = ${degree > 0};\n`;
    const program = localProgram('augmented', constants, augmentedWgsl, evaluateAugmented.bind(null, order, stencil));
    return { ...WHOLE, program, records: [record] };
  },

  mirror(patch) {
    const { order, stencil, grid, intervals, curves } = augmentedParts(patch);
    return augmentedPatch({
      order,
      stencil,
      grid: grid.map((_, at) => grid[at + stencil - 1 - 2 * (at % stencil)]),
      intervals: [intervals[0].toReversed(), intervals[1].toReversed(), intervals[3], intervals[2]],
      curves: curves && [
        ...curves.slice(0, stencil).map(({ points, interval }) => ({ points: points.toReversed(), interval })),
        ...curves.slice(stencil).reverse(),
      ],
    });
  },
};

const newWeights = (): number[][] => Array.from({ length: 6 }, () => [0, 0, 0, 0, 0, 0]);
const weights = [newWeights(), newWeights()];
const [row, column, series] = [newJet(), newJet(), new Float64Array(9)];

const intervalOf = (record: Float64Array, axis: number, i: number, rise: Series): Series =>
  slide(record[INTERVALS + 4 * i + 2 * axis], record[INTERVALS + 4 * i + 2 * axis + 1], rise);

/** Adds the jet of a function of the parameter along `axis` times one of the other. */
const addAlong = (axis: number, along: Series, across: Series, weight: number, out: number[]): void =>
  axis ? addNumberJet(across, along, weight, out) : addNumberJet(along, across, weight, out);

/** Writes the jets of the weights of six points in a row along `axis`. The narrow classes use the middle four. */
function weigh(order: number, stencil: number, record: Float64Array, axis: number, t: number, rise: Series): void {
  const out = weights[axis];
  for (const jet of out) for (let term = 0; term < 6; term++) jet[term] = 0;
  const d = [0, 1, 2, 3, 4].map((i) => intervalOf(record, axis, i, rise));
  for (let end = 0; end < 2; end++, d.reverse()) {
    const node = nodeWeights(d[0], d[1], d[2], d[3], stencil === 6);
    addAlong(axis, hermiteAt(order, 0, end, t), ONE, 1, out[2 + end]);
    for (let p = 1; p <= order; p++) {
      const h = hermiteAt(order, p, end, t);
      for (let lane = 0; lane < 4; lane++) {
        const point = lane + (lane >> 1);
        addAlong(axis, h, node[p - 1][lane], 1, out[end ? 5 - point : point]);
        addAlong(axis, h, node[p - 1][lane], -1, out[2 + end]);
      }
    }
  }
}

/** A curve of the Gordon form. Its speed at both ends is that of the sliding interval, which keeps the joins smooth. */
function loft(record: Float64Array, at: number, axis: number, t: number, rises: Series[], out: Jet): void {
  const [s, rise] = [[0, 0, 0, 0, 0, 0], rises[axis]];
  addAlong(axis, rise, ONE, 1, s);
  addAlong(axis, [t - rise[0], 1 - rise[1], -rise[2]], intervalOf(record, axis, 2, rises[1 - axis]), record[at + 3], s);
  curveSeries(record, at, record[3], 1, s[0], series);
  for (let k = 0; k < 3; k++) {
    out[k] = series[k];
    for (let term = 1; term < 6; term++) out[3 * term + k] = series[3 + k] * s[term];
    out[9 + k] += series[6 + k] * s[1] * s[1];
    out[12 + k] += series[6 + k] * s[1] * s[2];
    out[15 + k] += series[6 + k] * s[2] * s[2];
  }
}

function evaluateAugmented(order: number, stencil: number, record: Float64Array, u: number, v: number, out: Jet): void {
  const rises = [hermiteAt(order, 0, 1, u), hermiteAt(order, 0, 1, v)];
  weigh(order, stencil, record, 0, u, rises[1]);
  weigh(order, stencil, record, 1, v, rises[0]);
  const skipped = 3 - stencil / 2;
  const degree = record[3];
  out.fill(0);
  for (let j = 0; j < stencil; j++) {
    row.fill(0);
    if (degree > 0) {
      const at = GRID + 4 * (stencil * stencil + j * (degree + 1));
      loft(record, at, 0, u, rises, row);
      loft(record, at + 4 * stencil * (degree + 1), 1, v, rises, column);
      addProductJet(weights[0][skipped + j], column, 3, out);
    }
    for (let i = 0; i < stencil; i++)
      addWeighted(weights[0][skipped + i], record, GRID + 4 * (j * stencil + i), degree > 0 ? -1 : 1, row);
    addProductJet(weights[1][skipped + j], row, 3, out);
  }
}
