import bezierWgsl from '../../shaders/patches/bezier.wgsl?raw';
import bicubicWgsl from '../../shaders/patches/bicubic.wgsl?raw';
import netBoundWgsl from '../../shaders/patches/net-bound.wgsl?raw';
import netSpanWgsl from '../../shaders/patches/net-span.wgsl?raw';
import { homogeneous } from '../curves/spline.js';
import { elevate, MAX_DEGREE, type Polynomial } from '../math/bernstein.js';
import { identityMatrix } from '../math/dense.js';
import type { Stencils } from '../math/stencils.js';
import { pointAt, sub, type Vec3 } from '../math/vec3.js';
import { netJet, newHomogeneousJet, projectJet } from './jets.js';
import { mirrorGrid, newJet, WHOLE, type Patch, type PatchKind, type SpanProgram } from './kind.js';
import { encloseNet, polynomialBends, rationalBends } from './net-bound.js';

/** A Bézier patch of degree (p, q), with points and weights in rows along u. `params`: p, q, the weights. */
export function bezierPatch(degree: readonly number[], points: ArrayLike<number>, weights?: ArrayLike<number>): Patch {
  const params = new Float64Array(2 + points.length / 3).fill(1);
  params.set(degree);
  if (weights) params.set(weights, 2);
  return { kind: bezier, points: Float64Array.from(points), params };
}

export const bezier: PatchKind = {
  name: 'bezier',

  spans({ points, params }) {
    const [p, q] = params;
    const weights = params.subarray(2);
    const origin = pointAt(points, 0);
    const control = (at: number): number[] => homogeneous(sub(pointAt(points, at), origin), weights[at] / weights[0]);
    const rows = Array.from({ length: q + 1 }, (_, j) =>
      Array.from({ length: p + 1 }, (_, i) => control(j * (p + 1) + i)),
    );
    return { ...WHOLE, program: bezierProgram(p, q, weights), records: [bezierRecord(origin, rows)] };
  },

  mirror({ points, params }) {
    const [p, q] = params;
    return bezierPatch([p, q], mirrorGrid(points, p + 1, 3), mirrorGrid(params.subarray(2), p + 1, 1));
  },

  addStencils({ params }, sources, stencils, write) {
    const [alongU, alongV] = [identityMatrix(params[0] + 1), identityMatrix(params[1] + 1)];
    const control = (i: number, j: number, at = j * (params[0] + 1) + i): Control => [
      sources[at],
      params[2 + at] / params[2],
    ];
    addNetStencils(stencils, alongU, alongV, control, (slot, row) => write(0, slot, row));
  },
};

/** A point of the stencils, and its weight. */
export type Control = [source: number, weight: number];

/** The rows of a {@link bezierRecord}, one direction after the other. The polynomials give weights of the controls. */
export function addNetStencils(
  stencils: Stencils,
  alongU: Polynomial,
  alongV: Polynomial,
  control: (i: number, j: number) => Control,
  write: (slot: number, row: number) => void,
): void {
  const [origin] = control(alongU.length >> 1, alongV.length >> 1);
  write(0, stencils.begin(origin).end());
  elevate(alongU, 3).forEach((across, column, { length: columns }) => {
    const rows = alongV.map((_, j) => {
      stencils.begin(origin, 0);
      across.forEach((share, i) => stencils.add(control(i, j)[0], share * control(i, j)[1]));
      return stencils.end();
    });
    elevate(alongV, 3).forEach((down, row) => {
      stencils.begin(rows[down.indexOf(Math.max(...down))]);
      down.forEach((share, j) => stencils.add(rows[j], share));
      write(1 + row * columns + column, stencils.end());
    });
  });
}

/** Origin and p + 32 q, then the homogeneous net. Degrees below 3 are raised, so that most spans are bicubic. */
export function bezierRecord(origin: Vec3, rows: readonly Polynomial[]): Float64Array {
  const wideRows = rows.map((row) => elevate(row, 3).flat());
  const net = elevate(wideRows, 3);
  return Float64Array.from([...origin, net[0].length / 4 - 1 + 32 * (net.length - 1), ...net.flat()]);
}

/** The WGSL that holds a 4 x 4 net in registers. */
export const bicubicNetWgsl = (rational: boolean): string =>
  `const RATIONAL = ${rational};\n${netBoundWgsl}${bicubicWgsl}`;

const homogeneousJet = newHomogeneousJet();
const middle = newJet();

export function evaluateBezier(record: Float64Array, u: number, v: number, out: Float64Array): void {
  netJet(record, 4, record[3] & 31, record[3] >> 5, u, v, homogeneousJet);
  projectJet(homogeneousJet, out);
}

function newProgram(order: number, rational: boolean): SpanProgram {
  const net =
    order === 4
      ? bicubicNetWgsl(rational)
      : `const RATIONAL = ${rational};\nconst MOST_POINTS = ${order};\n${netBoundWgsl}${bezierWgsl}`;
  return {
    name: `${rational ? 'rational ' : ''}bezier ${order - 1}`,
    wgsl: net + netSpanWgsl,
    evaluate: evaluateBezier,
    boundCuts: rational ? 2 : 1,
    boundsWhole: order === 4 && !rational,
    bound(record, cell, axes, out) {
      const [p, q] = [record[3] & 31, record[3] >> 5];
      if (!rational) return polynomialBends(encloseNet(record, p, q, cell, axes), out);
      evaluateBezier(record, (cell[0] + cell[2]) / 2, (cell[1] + cell[3]) / 2, middle);
      rationalBends(encloseNet(record, p, q, cell, axes, middle), out);
    },
  };
}

/** A few sizes of program, so that low degrees do not pay for the private arrays of high ones. */
const ORDERS = [4, 8, MAX_DEGREE + 1];
const programs: SpanProgram[] = [];

export function bezierProgram(p: number, q: number, weights: Float64Array): SpanProgram {
  const rational = weights.some((weight) => weight !== weights[0]);
  const size = ORDERS.findIndex((order) => order > Math.max(p, q));
  return (programs[2 * size + Number(rational)] ??= newProgram(ORDERS[size], rational));
}
