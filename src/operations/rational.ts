import { restrictPolynomial } from '../curves/spline.js';
import { checkWhole, PatchloomError } from '../errors.js';
import { degreesOf, fromBezier, plus, times, toBezier, type Tensor } from '../math/tensor.js';
import { checkModel, type Model } from '../model/model.js';
import { gregory, INNER_POINTS } from '../patches/gregory.js';
import { UNIT_SQUARE, type Rect } from '../patches/kind.js';
import { BASE, BLEND, LIFT, RIBBONS } from '../patches/nbg-program.js';
import { nbg, nbgParts } from '../patches/nbg.js';

/** A rational Bézier patch that equals part of another patch. Its weights at that patch's corners are zero. */
export interface RationalPatch {
  /** The part, as u0, v0, u1, v1. */
  domain: readonly [number, number, number, number];
  degree: [number, number];
  /** (w x, w y, w z, w), with u varying fastest. */
  points: [number, number, number, number][];
}

/** The four coordinates of a homogeneous surface. */
type Homogeneous = Tensor[];
const COORDINATES = [0, 1, 2, 3];

/** The distances from the sides of the unit square, over a part of it. */
function distancesOver([u0, v0, u1, v1]: Rect): { across: Tensor[]; down: Tensor[] } {
  return {
    across: [[[u0, u1]], [[1 - u0, 1 - u1]]],
    down: [
      [[v0], [v1]],
      [[1 - v0], [1 - v1]],
    ],
  };
}

const cubicBasis = ([t, s]: Tensor[]): Tensor[] => [
  times(s, s, s),
  times([[3]], s, s, t),
  times([[3]], s, t, t),
  times(t, t, t),
];

function patchOf(domain: Rect, origin: ArrayLike<number>, surface: Homogeneous): RationalPatch {
  const shifted = surface.map((term, k) => (k < 3 ? plus(term, times([[origin[k]]], surface[3])) : term));
  const degree = degreesOf(shifted[0]);
  const [x, y, z, w] = shifted.map((term) => toBezier(term, ...degree).flat());
  return { domain, degree, points: w.map((weight, at) => [x[at], y[at], z[at], weight]) };
}

/** `base` plus, for each corner, a term times `share / whole`, over the common denominator. */
function blended(base: Tensor, terms: Tensor[], shares: Tensor[], wholes: Tensor[]): Tensor {
  return plus(
    times(base, ...wholes),
    ...terms.map((term, corner) => times(term, ...wholes.with(corner, shares[corner]))),
  );
}

function ofGregory(record: Float64Array): RationalPatch {
  const { across, down } = distancesOver(UNIT_SQUARE);
  const [us, vs] = [cubicBasis(across), cubicBasis(down)];
  const shares = COORDINATES.map((corner) => across[corner & 1]);
  const wholes = shares.map((share, corner) => plus(share, down[corner >> 1]));
  const coordinate = (k: number): Tensor => {
    const net = fromBezier(COORDINATES.map((j) => COORDINATES.map((i) => record[4 + 16 * j + 4 * i + k])));
    return blended(
      net,
      INNER_POINTS.map((at, corner) => times([[record[68 + 4 * corner + k]]], us[at & 3], vs[at >> 2])),
      shares,
      wholes,
    );
  };
  return patchOf(UNIT_SQUARE, record, COORDINATES.map(coordinate));
}

function ofNbg(record: Float64Array, isRational: boolean): RationalPatch {
  const domain: Rect = [record[4], record[5], record[4] + record[6], record[5] + record[7]];
  const { across, down } = distancesOver(domain);
  const bases = [cubicBasis(across), cubicBasis(down)];
  let at = RIBBONS;
  const [alongU, alongV] = [0, 1].map((axis): Homogeneous => {
    const [near, far] = [0, 1].map(() => {
      const [start, speed, degree] = record.subarray(at, at + 3);
      const values = (first: number): number[][] =>
        Array.from({ length: degree + 1 }, (_, i) => [...record.subarray(first + 4 * i, first + 4 * i + 4)]);
      const [curve, cross] = [at + 4, at + 8 + 4 * degree].map((first) =>
        restrictPolynomial(values(first), (domain[axis] - start) * speed, (domain[2 + axis] - start) * speed),
      );
      at += 12 + 8 * degree;
      return [curve, curve.map((value, i) => value.map((x, k) => x + cross[i][k] / 3))];
    });
    const rows = [...near, ...far.reverse()];
    return COORDINATES.map((k) =>
      plus(
        ...rows.map((row, i) =>
          times(fromBezier(axis ? row.map((value) => [value[k]]) : [row.map((value) => value[k])]), bases[1 - axis][i]),
        ),
      ),
    );
  });

  const shares = COORDINATES.map((corner) => times(across[corner & 1], across[corner & 1]));
  const wholes = shares.map((share, corner) => plus(share, times(down[corner >> 1], down[corner >> 1])));
  const netOf = (first: number, k: number, points: number[]): Tensor =>
    plus(...points.map((i) => times([[record[first + 4 * i + k]]], bases[0][i & 3], bases[1][i >> 2])));
  const blocks = [0, 2, 8, 10].map((first) => [0, 1, 4, 5].map((step) => first + step));
  const common = COORDINATES.map((k) =>
    blended(
      netOf(BASE, k, blocks.flat()),
      blocks.map((block) => netOf(BLEND, k, block)),
      shares,
      wholes,
    ),
  );
  const [wu, wv, wc] = isRational ? [alongU[3], alongV[3], common[3]] : [[[1]], [[1]], times(...wholes)];
  const [weight, bump] = [times(wu, wv, wc), times([[256]], ...across, ...across, ...down, ...down)];
  const coordinate = (k: number): Tensor =>
    plus(
      times(alongU[k], wv, wc),
      times(alongV[k], wu, wc),
      times([[-1]], common[k], wu, wv),
      record[LIFT + k] ? times([[record[LIFT + k]]], bump, weight) : [[0]],
    );
  return patchOf(domain, record, [...[0, 1, 2].map(coordinate), weight]);
}

/**
 * A Gregory patch, or each span of an NBG patch, as exactly the same rational Bézier patch. These are plain data and no
 * Model, since a weight of zero gives 0 / 0 at a corner. An NBG patch must have no wedges, and if it is rational, form H.
 *
 * @example
 * const [{ degree, points }] = rationalForm(model, 0); // degree is [7, 7] for a Gregory patch
 */
export function rationalForm(model: Model, patch: number): RationalPatch[] {
  checkModel(model);
  checkWhole('the patch', patch, 0, model.patchCount - 1);
  const [{ kind }, { records }] = [model.patch(patch), model.spans(patch)];
  if (kind === gregory) return [ofGregory(records[0])];
  const refuse = (cause: string): never => {
    throw new PatchloomError('unsupported', `patch ${patch} has no rational form: ${cause}`);
  };
  if (kind !== nbg) refuse(`it is a ${kind.name} patch, not a Gregory or an NBG one`);
  const { sides, form } = nbgParts(model.patch(patch));
  const isRational = sides.some(({ weights }) => weights.some((weight) => Math.abs(weight - 1) > 1e-14));
  if (isRational && form !== 'H') refuse("its curves are rational, so load it with form: 'H'");
  if (records.some((record) => record[3] > 0)) refuse('it has wedges, so load it with wedges: false');
  return records.map((record) => ofNbg(record, isRational));
}
