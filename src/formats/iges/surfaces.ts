// The surfaces of an IGES file, with the parameters that the standard gives them.
import { reverseTrack, type Track } from '../../curves/track.js';
import { roughLength, trackEnd, trackStart } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { determinant, mapPoint, mapVector, type Affine } from '../../math/affine.js';
import { checkDegree } from '../../math/bspline.js';
import { scale, sub, unit, type Vec3 } from '../../math/vec3.js';
import { nurbsSheet, type Sheet } from '../../surfacing/sewing/sheet.js';
import { analyticSheet, planeOfEquation, scaleOf } from './analytic.js';
import { checkRising, cubicControls, mapPoints, readCurves, readTrack, weightsOf } from './curves.js';
import type { Entity, IgesFile } from './file.js';
import { bezierKnots, offsetSheet, ruledSheet } from './fitted.js';
import type { Parameters } from './parameters.js';
import { extrudedSheet, revolvedSheet } from './swept.js';

type SurfaceReader = (parameters: Parameters, map: Affine, file: IgesFile, entity: Entity) => Sheet;

const analytic: SurfaceReader = (parameters, map, file, { type }) => analyticSheet(file, type, parameters, map);

const SURFACES: Record<number, SurfaceReader> = {
  108: planeOfEquation,

  114(parameters, map) {
    const [m, n] = [parameters.count(3), parameters.count(4)];
    const [us, vs] = [parameters.reals(5, m + 1), parameters.reals(6 + m, n + 1)];
    [us, vs].forEach(checkRising);
    // Each row of patches is followed by one that means nothing.
    const all = parameters.reals(7 + m + n, 48 * (m * (n + 1) - 1));
    const xyz = new Float64Array(3 * (3 * m + 1) * (3 * n + 1));
    for (let patch = 0; patch < m * n; patch++) {
      const [i, j] = [Math.floor(patch / n), patch % n];
      for (let k = 0, at = 48 * (patch + i); k < 3; k++, at += 16) {
        const rows = [0, 4, 8, 12].map((row) => cubicControls(all.slice(at + row, at + row + 4), us[i + 1] - us[i]));
        for (let a = 0; a < 4; a++)
          cubicControls(
            rows.map((row) => row[a]),
            vs[j + 1] - vs[j],
          ).forEach((value, b) => {
            xyz[3 * ((3 * j + b) * (3 * m + 1) + 3 * i + a) + k] = value;
          });
      }
    }
    return nurbsSheet({ degree: [3, 3], knots: [bezierKnots(us, 3), bezierKnots(vs, 3)], points: mapPoints(map, xyz) });
  },

  118(parameters, map, file, { form }) {
    const rail = (pointer: number, isReversed: boolean): Track | Vec3 => {
      const entity = file.entity(pointer);
      if (entity.type === 116)
        return mapPoint(
          file.place(entity, map),
          file.visit(entity, (own) => own.point(1)),
        );
      const [first, ...rest] = readCurves(file, pointer, map);
      if (first && rest.length === 0 && roughLength(first) === 0) return trackStart(first);
      const track = readTrack(file, pointer, map);
      return isReversed ? reverseTrack(track) : track;
    };
    return ruledSheet(
      [rail(parameters.real(1), false), rail(parameters.real(2), parameters.optional(3) === 1)],
      form === 0,
    );
  },

  120(parameters, map, file) {
    const line = readTrack(file, parameters.real(1), map);
    // In a mirror, the surface turns the other way.
    const axis = scale(unit(sub(trackEnd(line), trackStart(line))), Math.sign(determinant(map)));
    const profile = readTrack(file, parameters.real(2), map);
    return revolvedSheet(trackStart(line), axis, profile, [parameters.optional(3), parameters.optional(4)]);
  },

  122(parameters, map, file) {
    const profile = readTrack(file, parameters.real(1), map);
    return extrudedSheet(profile, sub(mapPoint(map, parameters.point(2)), trackStart(profile)));
  },

  128(parameters, map) {
    const [columns, rows] = [parameters.count(1) + 1, parameters.count(2) + 1];
    const degree = parameters.reals(3, 2);
    degree.forEach((own) => checkDegree(own));
    const knots = [
      parameters.reals(10, columns + degree[0] + 1),
      parameters.reals(11 + columns + degree[0], rows + degree[1] + 1),
    ];
    const [at, count] = [10 + knots[0].length + knots[1].length, columns * rows];
    const weights = weightsOf(parameters.reals(at, count), parameters.real(7) === 1);
    const points = mapPoints(map, parameters.reals(at + count, 3 * count));
    const [u0, u1, v0, v1] = [0, 1, 2, 3].map((k) => parameters.optional(at + 4 * count + k));
    return nurbsSheet({ degree, knots, points, weights }, [
      [u0, u1],
      [v0, v1],
    ]);
  },

  140(parameters, map, file) {
    const base = readSheet(file, parameters.real(5), map);
    const indicator = mapVector(map, parameters.point(1));
    const side = indicator.some((x) => x !== 0) ? 1 : Math.sign(determinant(map));
    return offsetSheet(base, indicator, side * parameters.real(4) * scaleOf(map));
  },

  190: analytic,
  192: analytic,
  194: analytic,
  196: analytic,
  198: analytic,
};

export const isSurface = ({ type }: Entity): boolean => type in SURFACES;

/** Many faces may lie on one surface. */
const known = new WeakMap<Entity, { outer: Affine; sheet: Sheet }>();

/** A surface, placed by its matrix and then by `outer`. */
export function readSheet(file: IgesFile, pointer: number, outer: Affine): Sheet {
  const entity = file.entity(pointer);
  const before = known.get(entity);
  if (before?.outer === outer) return before.sheet;
  const sheet = file.visit(entity, (parameters) => {
    if (isSurface(entity)) return SURFACES[entity.type](parameters, file.place(entity, outer), file, entity);
    throw new PatchloomError('unsupported', 'this kind of surface cannot be read');
  });
  known.set(entity, { outer, sheet });
  return sheet;
}
