import { projectDerivative, type Spline } from '../curves/spline.js';
import { derivative, elevate, valueAt, type Polynomial } from '../math/bernstein.js';
import { distinctValues, intervalOf } from '../math/buckets.js';
import { length, type Vec3 } from '../math/vec3.js';
import type { Spans } from './kind.js';
import type { NbgStyle } from './nbg.js';
import { HELD_DEGREE, HELD_WEDGES, nbgProgram, newRowJets, rowJets } from './nbg-program.js';

/**
 * One side of an NBG patch, running counter-clockwise. Both splines are homogeneous, with the same breaks and degree:
 * the boundary is `project(curve)`, and the inward cross derivative `projectDerivative(curve, cross)`.
 */
export interface Ribbon {
  curve: Spline;
  cross: Spline;
}

/** The two ribbons that run along one direction, at 0 and at 1 of the other. */
type Pair = readonly [Ribbon, Ribbon];

/** A jump of the derivative along a pair, at the break `at`. `rows` and `jump` are cubics across the patch. */
interface Seam {
  at: number;
  reach: number;
  rows: Polynomial;
  jump: Polynomial;
}

const plus = (a: readonly number[], b: readonly number[], k: number): number[] => a.map((x, i) => x + k * b[i]);

/** The ribbon's span around `t`, as the program reads it. */
function packSpan({ curve, cross }: Ribbon, t: number, leastDegree: number): number[] {
  const s = intervalOf(curve.breaks, t);
  const [h, g] = [elevate(curve.spans[s], leastDegree), elevate(cross.spans[s], leastDegree)];
  return [curve.breaks[s], 1 / (curve.breaks[s + 1] - curve.breaks[s]), h.length - 1, 0, ...h.flat(), ...g.flat()];
}

/** The four rows of a loft and their derivatives at `t`, from the spans `packed`. */
function rowsAt(packed: number[], formH: boolean, t: number): { rows: Polynomial; slopes: Polynomial } {
  const jets = newRowJets();
  rowJets(Float64Array.from(packed), 0, formH, t, jets);
  const term = (order: number): Polynomial =>
    [0, 1, 2, 3].map((i) => [...jets.subarray(12 * i + 4 * order).slice(0, 4)]);
  return { rows: term(0), slopes: term(1) };
}

/** The bicubic net that agrees with a loft to first order at both ends: `net[along][across]`. */
function hermiteNet(packed: number[][], formH: boolean): Polynomial[] {
  const [start, end] = [rowsAt(packed[0], formH, 0), rowsAt(packed[packed.length - 1], formH, 1)];
  const inside = ({ rows, slopes }: typeof start, step: number): Polynomial => {
    const next = rows.map((row, i) => plus(row, slopes[i], step));
    // Adding a multiple of the boundary row changes no derivative, and keeps the extrapolated weights positive.
    const lift = Math.max(0, ...next.map((row, i) => 0.5 - row[3] / rows[i][3]));
    return next.map((row, i) => plus(row, rows[i], lift));
  };
  return [start.rows, inside(start, 1 / 3), inside(end, -1 / 3), end.rows];
}

function seamsOf(packed: number[][], breaks: number[], formH: boolean): Seam[] {
  return packed.slice(1).flatMap((after, s) => {
    const at = breaks[s + 1];
    const [{ rows, slopes }, before] = [rowsAt(after, formH, at), rowsAt(packed[s], formH, at)];
    const jump = slopes.map((slope, i) => plus(slope, before.slopes[i], -1));
    const size = (values: Polynomial): number =>
      Math.max(...values.map((value, i) => length(projectDerivative(rows[i], value))));
    const weightJump = Math.max(...jump.map((value) => Math.abs(value[3])));
    if (size(jump) <= 1e-11 * size(slopes) && weightJump <= 1e-11) return [];
    const room = (t: number): number => {
      const speed = (along: Polynomial): number => length(projectDerivative(valueAt(rows, t), valueAt(along, t)));
      return speed(derivative(rows)) / speed(jump) || Infinity;
    };
    return [{ at, reach: 0.5 * Math.min(at, 1 - at, room(0), room(1)), rows, jump }];
  });
}

function loftOf(
  pair: Pair,
  formH: boolean,
  leastDegree: number,
): { breaks: number[]; packed: number[][]; net: Polynomial[]; seams: Seam[] } {
  const breaks = distinctValues([...pair[0].curve.breaks, ...pair[1].curve.breaks], 1e-12);
  const packed = breaks
    .slice(1)
    .map((end, s) => pair.flatMap((ribbon) => packSpan(ribbon, (breaks[s] + end) / 2, leastDegree)));
  return { breaks, packed, net: hermiteNet(packed, formH), seams: seamsOf(packed, breaks, formH) };
}

/** The records of an NBG patch, whose layout nbg-program.ts gives. */
export function nbgSpans(
  origin: Vec3,
  { form, wedges: hasWedges, lift }: Required<NbgStyle>,
  alongU: Pair,
  alongV: Pair,
): Spans {
  const formH = form === 'H';
  const isHeld = !formH && alongU.every(({ curve }) => curve.spans[0].length <= HELD_DEGREE + 1);
  const lofts = [loftOf(alongU, formH, isHeld ? HELD_DEGREE : 2), loftOf(alongV, formH, 2)];
  const [u, v] = lofts;
  const positions = Array.from({ length: 16 }, (_, at) => [at & 3, at >> 2]);
  const base = positions.flatMap(([i, j]) => u.net[i][j]);
  const size = Math.max(...base.map((x, at) => ((at & 3) === 3 ? 0 : Math.abs(x))));
  // Next to a corner the two nets agree but for rounding, which the blend's derivatives would magnify without bound.
  const differences = positions.flatMap(([i, j]) => plus(v.net[j][i], u.net[i][j], -1));
  const blend = differences.map((x, at) => (Math.abs(x) < 1e-13 * ((at & 3) === 3 ? 1 : size) ? 0 : x));

  const record = (cell: number[]): Float64Array => {
    const [from, to] = [0, 1].map((end) => lofts.map(({ breaks }, axis) => breaks[cell[axis] + end]));
    const wedges = lofts.flatMap(({ seams }, axis) =>
      seams
        .filter(({ at, reach }) => hasWedges && at - reach < to[axis] && at + reach > from[axis])
        .map(({ at, reach, rows, jump }) => [
          axis,
          at,
          reach,
          from[axis] < at ? -1 : 1,
          ...rows.flat(),
          ...jump.flat(),
        ]),
    );
    const rect = [from[0], from[1], to[0] - from[0], to[1] - from[1]];
    return Float64Array.from(
      [origin, wedges.length, rect, base, blend, [...lift, 0], u.packed[cell[0]], v.packed[cell[1]], ...wedges].flat(),
    );
  };

  // A kink in a boundary is the one place where the normal may differ between two spans.
  const creases = ({ breaks, seams }: typeof u): boolean[] => breaks.map((t) => seams.some((seam) => seam.at === t));
  const records = v.packed.flatMap((_, j) => u.packed.map((_, i) => record([i, j])));
  const isRational = alongU.some(
    ({ curve, cross }) =>
      curve.spans.flat().some(([, , , w]) => Math.abs(w - 1) > 1e-12) ||
      cross.spans.flat().some(([, , , w]) => Math.abs(w) > 1e-12),
  );
  const program = nbgProgram({
    FORM_H: formH,
    RATIONAL: isRational || !isHeld,
    HELD: isHeld,
    MORE_WEDGES: !isHeld || records.some((span) => span[3] > HELD_WEDGES),
  });
  return { breaks: [u.breaks, v.breaks], creases: [creases(u), creases(v)], program, records };
}
