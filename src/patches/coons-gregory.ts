// The cubic and quintic Coons patch with Gregory's blends at its corners, as Antonelli (2015) uses it. A record holds,
// in groups of four numbers: the origin and the degree; where each side starts; for each corner, the inward derivatives
// of the side along u, then the mixed ones of the other side less those; for each side, its number of intervals, those
// at its start and at its end, its curve, and the offsets from that to its other rows.
import coonsGregoryWgsl from '../../shaders/patches/coons-gregory.wgsl?raw';
import { pointAt, type Vec3 } from '../math/vec3.js';
import { CORNERS, cornerSize, evaluateCoonsGregory, sideFields } from './coons-gregory-program.js';
import { WHOLE, type Patch, type PatchKind } from './kind.js';
import { localProgram } from './local-jets.js';

/**
 * A side and the derivatives across it. With one interval l, which slides from `start` to `end`, these are l (row 1 -
 * row 0) and l² (row 2 - row 0). With 2 or 4, they are those of the local spline across the rows, as on an augmented patch.
 */
export interface CoonsSide {
  /** Bézier curves of one degree: the side itself, then two others, or four, from the outermost inwards. */
  rows: readonly (readonly Vec3[])[];
  start: readonly number[];
  end: readonly number[];
}

export const reverseSide = ({ rows, start, end }: CoonsSide): CoonsSide => ({
  rows: rows.map((row) => row.toReversed()),
  start: end,
  end: start,
});

export const rowCountOf = (intervals: number): number => (intervals === 4 ? 5 : 3);

/** The sides are those at v = 0 and 1, along u, and those at u = 0 and 1, along v. */
export function coonsGregoryPatch(order: number, sides: readonly CoonsSide[]): Patch {
  const all = sides.flatMap(({ rows }) => ([] as Vec3[]).concat(...rows));
  const points = new Float64Array(3 * all.length);
  all.forEach((point, i) => points.set(point, 3 * i));
  const params = [order, sides[0].rows[0].length - 1];
  for (const { start, end } of sides) params.push(start.length, ...start, ...end);
  return { kind: coonsGregory, points, params: new Float64Array(params) };
}

export function coonsGregoryParts({ points, params }: Patch): { order: number; sides: CoonsSide[] } {
  let [point, at] = [0, 2];
  const take = (count: number): number[] => [...params.subarray(at, (at += count))];
  const takeRow = (): Vec3[] => Array.from({ length: params[1] + 1 }, () => pointAt(points, point++));
  const sides = [0, 1, 2, 3].map(() => {
    const [count] = take(1);
    return { start: take(count), end: take(count), rows: Array.from({ length: rowCountOf(count) }, takeRow) };
  });
  return { order: params[0], sides };
}

const [alongU, alongV] = [new Float64Array(27), new Float64Array(27)];

function writeCorner(order: number, record: Float64Array, corner: number): void {
  const [i, j] = [corner & 1, corner >> 1];
  sideFields(order, record, j, i, alongU);
  sideFields(order, record, 2 + i, j, alongV);
  const at = CORNERS + corner * cornerSize(order);
  for (let q = 0; q <= order; q++) {
    for (let p = 0; p <= order; p++) {
      for (let k = 0; k < 3; k++) {
        const own = (i && p === 1 ? -1 : 1) * alongU[9 * q + 3 * p + k];
        const other = (j && q === 1 ? -1 : 1) * alongV[9 * p + 3 * q + k];
        record[at + 4 * (q * (order + 1) + p) + k] = p === 0 && q > 0 ? other : own;
        if (p > 0 && q > 0) record[at + 4 * ((order + 1) ** 2 + (q - 1) * order + p - 1) + k] = other - own;
      }
    }
  }
}

export const coonsGregory: PatchKind = {
  name: 'coons-gregory',

  spans({ points, params }) {
    const [order, degree] = params;
    let at = CORNERS + 4 * cornerSize(order);
    const record = new Float64Array(at + 48 + (4 * points.length) / 3);
    record.set([points[0], points[1], points[2], degree]);
    for (let side = 0, param = 2, from = 0; side < 4; side++) {
      const count = params[param++];
      record[4 + side] = at / 4;
      record[at] = count;
      // Across rows only the ratios of intervals count, so they are brought near 1 for f32.
      const unit = count > 1 ? params[param] : 1;
      for (const lanes of [at + 4, at + 8])
        for (let i = 0; i < count; i++) record[lanes + 2 - (count >> 1) + i] = params[param++] / unit;
      at += 12;
      for (let row = 0, curve = from; row < rowCountOf(count); row++) {
        for (let i = 0; i <= degree; i++, at += 4, from += 3)
          for (let k = 0; k < 3; k++) record[at + k] = points[from + k] - points[row > 0 ? curve + 3 * i + k : k];
      }
    }
    for (let corner = 0; corner < 4; corner++) writeCorner(order, record, corner);
    const evaluate = evaluateCoonsGregory.bind(null, order);
    const program = localProgram('coons-gregory', `const ORDER = ${order}u;\n`, coonsGregoryWgsl, evaluate);
    return { ...WHOLE, program, records: [record] };
  },

  mirror(patch) {
    const { order, sides } = coonsGregoryParts(patch);
    return coonsGregoryPatch(order, [reverseSide(sides[0]), reverseSide(sides[1]), sides[3], sides[2]]);
  },
};
