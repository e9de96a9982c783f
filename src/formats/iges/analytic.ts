// The planes of entity 108, and the surfaces 190 to 198 of B-rep solids.
import { ellipseTrack, lineTrack } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { compose, determinant, IDENTITY, mapPoint, mapVector, type Affine } from '../../math/affine.js';
import { cross, DEGREE, dot, pointAt, scale, sub, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import { ENDLESS } from '../../surfacing/sewing/chart.js';
import type { Range } from '../../surfacing/sewing/nurbs-points.js';
import { frameAbout, sheetOnFrame, type Sheet } from '../../surfacing/sewing/sheet.js';
import type { IgesFile } from './file.js';
import type { Parameters } from './parameters.js';

export const scaleOf = (map: Affine): number => Math.cbrt(Math.abs(determinant(map)));

const mapOfFrame = (outer: Affine, { origin, x, y, z }: Frame): Affine => {
  const own = [...x, ...y, ...z, ...origin];
  return outer === IDENTITY ? own : compose(outer, own);
};

/** u and v are lengths along the frame's x and y. */
function planeSheet(own: Frame, outer: Affine): Sheet {
  const placed = mapOfFrame(outer, own);
  const [x, y, origin] = [pointAt(placed, 0), pointAt(placed, 1), pointAt(placed, 3)];
  const map = [...x, ...y, 0, 0, 0, ...origin];
  const surface = { type: 'plane' as const, frame: frameAbout(origin, cross(x, y), x) };
  return { surface, map, point: (u, v) => mapPoint(map, [u, v, 0]), domain: [ENDLESS, ENDLESS], isFlipped: false };
}

/** A x + B y + C z = D. The standard gives it no parameters; those of a plane across z are x and y here. */
export function planeOfEquation(parameters: Parameters, map: Affine): Sheet {
  const normal = parameters.point(1);
  const origin = scale(normal, parameters.real(4) / dot(normal, normal));
  return planeSheet(frameAbout(origin, normal, [1, 0, 0]), map);
}

/** The field of each type's axis, and of the direction from which angles count. */
const DIRECTIONS: Record<number, [number, number]> = {
  190: [2, 3],
  192: [2, 4],
  194: [2, 5],
  196: [3, 4],
  198: [2, 5],
};

/** Angles in these surfaces' parameters are in degrees. */
export function analyticSheet(file: IgesFile, type: number, parameters: Parameters, outer: Affine): Sheet {
  const read = (field: number, kind: 116 | 123): Vec3 => {
    const entity = file.entity(parameters.real(field), kind);
    const place = file.place(entity, IDENTITY);
    return (kind === 116 ? mapPoint : mapVector)(
      place,
      file.visit(entity, (own) => own.point(1)),
    );
  };
  const [axis, towards] = DIRECTIONS[type].map((field) => (parameters.optional(field) ? read(field, 123) : undefined));
  const own = frameAbout(read(1, 116), axis ?? [0, 0, type === 196 ? 1 : 0], towards ?? [1, 0, 0]);
  if (type === 190) return planeSheet(own, outer);

  const map = mapOfFrame(outer, own);
  const [frame, size] = [frameAbout(pointAt(map, 3), pointAt(map, 2), pointAt(map, 0)), scaleOf(map)];
  const [first, second] = [
    parameters.real(type === 196 ? 2 : 3),
    type === 194 || type === 198 ? parameters.real(4) : 1,
  ];
  if (!(type === 194 ? first >= 0 && second < 90 : first > 0) || !(second > 0))
    throw new PatchloomError('bad-geometry', 'a radius or an angle is out of range');

  /** `profile` gives the radius and the height at v. */
  const turned = (surface: BrepSurface, range: Range, profile: (v: number) => number[]): Sheet => {
    const point = (u: number, v: number): Vec3 => {
      const [radius, height] = profile(v);
      return mapPoint(map, [radius * Math.cos(u * DEGREE), radius * Math.sin(u * DEGREE), height]);
    };
    const isoline: Sheet['isoline'] = (along, at, [from, to]) => {
      if (along === 1 && range === ENDLESS) return lineTrack(point(at, from), point(at, to));
      if (to - from > 361) return undefined;
      const on = (degrees: number): Vec3 => (along === 0 ? point(degrees, at) : point(at, degrees));
      const x = scale(sub(on(0), on(180)), 0.5);
      const centre = sub(on(0), x);
      return ellipseTrack(centre, x, sub(on(90), centre), from * DEGREE, to * DEGREE);
    };
    return sheetOnFrame({ surface, point, isoline, domain: [[0, 360], range] });
  };
  const radius = first * size;
  if (type === 192) return turned({ type: 'cylinder', frame, radius }, ENDLESS, (v) => [first, v]);
  if (type === 194) {
    const angle = second * DEGREE;
    return turned({ type: 'cone', frame, radius, angle }, ENDLESS, (v) => [first + v * Math.tan(angle), v]);
  }
  const circle = (major: number, minor: number) => (v: number) => [
    major + minor * Math.cos(v * DEGREE),
    minor * Math.sin(v * DEGREE),
  ];
  if (type === 196) return turned({ type: 'sphere', frame, radius }, [-90, 90], circle(0, first));
  return turned({ type: 'torus', frame, major: radius, minor: second * size }, [0, 360], circle(first, second));
}
