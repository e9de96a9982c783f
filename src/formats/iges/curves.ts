// The curves of an IGES file, with the parameters that the standard gives them.
import { polynomialArc } from '../../curves/interpolate.js';
import { shiftTrack, joinTracks, lineTrack, mapTrack, nurbsTrack, type Track } from '../../curves/track.js';
import { roughLength } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { IDENTITY, mapPoint, type Affine } from '../../math/affine.js';
import { checkDegree } from '../../math/bspline.js';
import { distance, pointAt, setPoint, type Vec3 } from '../../math/vec3.js';
import { chainTracks } from '../../surfacing/sewing/chain.js';
import { arcBetween, conicTrack } from './conic.js';
import type { Entity, IgesFile } from './file.js';
import type { Parameters } from './parameters.js';

/** The Bézier coefficients of a + b s + c s² + d s³, for s from 0 to `width`. */
export function cubicControls([a, b, c, d]: readonly number[], width: number): number[] {
  const [p, q, r] = [b * width, c * width ** 2, d * width ** 3];
  return [a, a + p / 3, a + (2 * p + q) / 3, a + p + q + r];
}

export function checkRising(breaks: readonly number[]): void {
  if (breaks.length < 2 || breaks.some((t, i) => i > 0 && t <= breaks[i - 1]))
    throw new PatchloomError('bad-knots', 'its break points do not rise');
}

export function mapPoints(map: Affine, xyz: ArrayLike<number>): ArrayLike<number> {
  if (map === IDENTITY) return xyz;
  const mapped = new Float64Array(xyz.length);
  for (let i = 0; i < xyz.length / 3; i++) setPoint(mapped, i, mapPoint(map, pointAt(xyz, i)));
  return mapped;
}

/** Lines and splines, which files have most of, map their points rather than their tracks. */
const SELF_PLACING = [110, 126];

const CURVES: Record<number, (parameters: Parameters, form: number, map: Affine) => Track> = {
  100(parameters) {
    const [z, x, y, x1, y1, x2, y2] = parameters.reals(1, 7);
    const radius = Math.hypot(x1 - x, y1 - y);
    return arcBetween([x, y, z], [radius, 0, 0], [0, radius, 0], [x1, y1, z], [x2, y2, z]);
  },

  104: conicTrack,

  106(parameters, form) {
    const [kind, count] = [parameters.real(1), parameters.count(2)];
    const points = Array.from({ length: count }, (_, i): Vec3 =>
      kind === 1
        ? [parameters.real(4 + 2 * i), parameters.real(5 + 2 * i), parameters.real(3)]
        : parameters.point(3 + (kind === 2 ? 3 : 6) * i),
    );
    if (count < 2) throw new PatchloomError('bad-geometry', 'a polyline needs at least 2 points');
    if (form === 63 && distance(points[0], points[count - 1]) > 0) points.push(points[0]);
    return points.slice(1).map((point, i) => polynomialArc([points[i], point], i, i + 1));
  },

  110: (parameters, _, map) => lineTrack(mapPoint(map, parameters.point(1)), mapPoint(map, parameters.point(4))),

  112(parameters) {
    const count = parameters.count(4);
    const breaks = parameters.reals(5, count + 1);
    checkRising(breaks);
    return breaks.slice(1).map((to, i) => {
      const [x, y, z] = [0, 4, 8].map((k) =>
        cubicControls(parameters.reals(6 + count + 12 * i + k, 4), to - breaks[i]),
      );
      return polynomialArc(
        x.map((_, k) => [x[k], y[k], z[k]]),
        breaks[i],
        to,
      );
    });
  },

  126(parameters, _, map) {
    const [count, degree] = [parameters.count(1) + 1, parameters.real(2)];
    checkDegree(degree);
    const knots = parameters.reals(7, count + degree + 1);
    const at = 7 + knots.length;
    const [from, to] = [parameters.optional(at + 4 * count), parameters.optional(at + 4 * count + 1)];
    const isMeant = from < to && from < knots[count] && to > knots[degree];
    const weights = weightsOf(parameters.reals(at, count), parameters.real(5) === 1);
    return nurbsTrack(
      degree,
      knots,
      mapPoints(map, parameters.reals(at + count, 3 * count)),
      weights,
      isMeant ? [from, to] : undefined,
    );
  },
};

/** Some writers leave the weights of a polynomial spline at 0. */
export const weightsOf = (given: number[], isPolynomial: boolean): number[] =>
  isPolynomial && given.every((weight) => weight === 0) ? given.map(() => 1) : given;

/** The other forms of 106 are sets of points and drafting marks, and those of 110 are endless. */
export const isCurve = ({ type, form }: Entity): boolean =>
  type === 106
    ? [11, 12, 13, 63].includes(form)
    : type === 110
      ? form === 0
      : type in CURVES || type === 102 || type === 142;

/** The simple curves that make up an entity, placed by its matrix and then by `outer`. */
export function readCurves(file: IgesFile, pointer: number, outer: Affine): Track[] {
  const entity = file.entity(pointer);
  // A composite curve may list points among its curves.
  if (entity.type === 116 || entity.type === 132) return [];
  return file.visit(entity, (parameters) => {
    const map = file.place(entity, outer);
    if (entity.type === 102) return parameters.list(1).flatMap((member) => readCurves(file, member, map));
    if (entity.type === 142) return readCurves(file, parameters.real(4), map);
    if (!(entity.type in CURVES)) throw new PatchloomError('unsupported', 'this kind of curve cannot be read');
    const track = CURVES[entity.type](parameters, entity.form, map);
    return [map === IDENTITY || SELF_PLACING.includes(entity.type) ? track : mapTrack(map, track)];
  });
}

/** An entity as one track. The parameter of a composite curve starts at 0. */
export function readTrack(file: IgesFile, pointer: number, outer: Affine): Track {
  const tracks = readCurves(file, pointer, outer);
  const size = tracks.reduce((total, track) => total + roughLength(track), 0);
  if (!(size > 0)) throw new PatchloomError('bad-geometry', `the curve of entity ${pointer} has no length`);
  if (file.entity(pointer).type !== 102) return tracks[0];
  const joined = joinTracks(chainTracks(tracks, 1e-6 * size));
  return shiftTrack(joined, -joined[0].from);
}
