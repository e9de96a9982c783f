import { homogeneous } from '../curves/spline.js';
import { negate, pointAt, sub, type Vec3 } from '../math/vec3.js';
import type { Patch, PatchKind } from './kind.js';
import { HEAD_SIZE, sectorDistances, SIDE_SIZE, sideAt } from './ribbon-domain.js';
import { cornerProgram, splineJet, sweepProgram } from './ribbon-program.js';

export const MOST_SIDES = 16;

/** Rational Bézier pieces of degree 2 or more, each with all its points. */
export interface RibbonSpline {
  degree: number;
  breaks: readonly number[];
  points: readonly Vec3[];
  weights: readonly number[];
}

/**
 * A curve, its derivative into the face, and for the G2 blend its second derivative that way. The last two are stored
 * as the curve's first point plus the vector, so that an affine map of all points maps the surface.
 */
export type RibbonSide = readonly [curve: RibbonSpline, cross: RibbonSpline, bend?: RibbonSpline];

/** The quad of an n-sided face between the start of its first side, the middles of the two sides there and its centre. */
export interface Sector {
  sides: readonly RibbonSide[];
  /** The first point, plus how far the centre is moved. */
  lifted: Vec3;
  /** How many even spans it has in u and in v. */
  spans: readonly number[];
  isMirrored?: boolean;
}

/** `params`: 1 if mirrored, the spans, n, the splines a side, then each spline's degree, count, breaks and weights. */
export function ribbonPatch({ sides, lifted, spans, isMirrored = false }: Sector): Patch {
  const splines = sides.flat() as RibbonSpline[];
  const params = [Number(isMirrored), ...spans, sides.length, sides[0].length].concat(
    ...splines.flatMap(({ degree, breaks, weights }) => [degree, breaks.length - 1, breaks, weights]),
  );
  const points = [...splines.flatMap((spline) => spline.points), lifted].flat();
  return { kind: ribbon, points: Float64Array.from(points), params: Float64Array.from(params) };
}

export function sectorOf({ points, params }: Patch): Required<Sector> {
  let [param, point] = [5, 0];
  const numbers = (count: number): number[] => Array.from(params.subarray(param, (param += count)));
  const spline = (): RibbonSpline => {
    const [degree, count] = numbers(2);
    const [breaks, weights] = [numbers(count + 1), numbers(count * (degree + 1))];
    return { degree, breaks, weights, points: weights.map(() => pointAt(points, point++)) };
  };
  const side = (): RibbonSide => (params[4] === 3 ? [spline(), spline(), spline()] : [spline(), spline()]);
  const sides = Array.from({ length: params[3] }, side);
  return { sides, lifted: pointAt(points, point), spans: [params[1], params[2]], isMirrored: params[0] === 1 };
}

/** The record of the whole sector, whose layout ribbon-program.ts gives. */
export function sectorRecord({ sides, lifted }: Sector): Float64Array {
  const [n, origin] = [sides.length, sides[0][0].points[0]];
  const cosine = Math.cos((2 * Math.PI) / n);
  const values = [...origin, n, 0, 0, 1, 1, ...sub(lifted, origin), 0, 2 - 2 * cosine, n > 4 ? 2 * cosine : 0, 0, 0];
  while (values.length < 4 * (HEAD_SIZE + SIDE_SIZE * n)) values.push(0);
  sides.forEach((side, i) =>
    (side as readonly RibbonSpline[]).forEach(({ degree, breaks, points, weights }, which) => {
      values[sideAt(i) + 4 + which] = values.length / 4;
      values.push(degree, breaks.length - 1, 0, 0);
      breaks.slice(1).forEach((to, piece) => {
        const [from, first] = [breaks[piece], piece * (degree + 1)];
        values.push(from, to, 1 / (to - from), 0, ...sub(points[first], which === 0 ? origin : side[0].points[0]), 0);
        for (let at = first; at <= first + degree; at++)
          values.push(...homogeneous(sub(points[at], points[first]), weights[at]));
      });
    }),
  );

  const record = Float64Array.from(values);
  const jet = new Float64Array(9);
  const term = (side: number, which: number, s: number, order = 0): Vec3 => {
    splineJet(record, (side + n) % n, which, s, jet);
    return pointAt(jet, order);
  };
  sides.forEach((side, i) => {
    const twist = term(i, 1, 0, 1);
    const constants = side[2]
      ? [0, 1].flatMap((end) => [0, 1, 2].map((which) => term(i, which, end)))
      : [term(i, 0, 0), term(i - 1, 1, 1), term(i, 1, 0), twist, sub(negate(term(i - 1, 1, 1, 1)), twist)];
    record.set(sectorDistances(i, n), sideAt(i));
    constants.forEach((constant, k) => record.set(constant, sideAt(i) + 8 + 4 * k));
  });
  return record;
}

export const ribbon: PatchKind = {
  name: 'ribbon',

  spans(patch) {
    const sector = sectorOf(patch);
    const whole = sectorRecord(sector);
    const [us, vs] = sector.spans.map((count) => Array.from({ length: count + 1 }, (_, i) => i / count));
    const as = sector.isMirrored ? us.toReversed() : us;
    const records = vs.slice(1).flatMap((end, j) =>
      as.slice(1).map((_, i) => {
        const record = whole.slice();
        record.set([as[i], vs[j], as[i + 1], end], 4);
        return record;
      }),
    );
    return { breaks: [us, vs], creases: [[], []], program: sector.sides[0][2] ? sweepProgram : cornerProgram, records };
  },

  mirror: (patch) => ({ ...patch, params: patch.params.map((x, i) => (i === 0 ? 1 - x : x)) }),
};
