// The curves of ISO 10303-42.
import {
  joinTracks,
  lineTrack,
  mapTrack,
  reverseTrack,
  trackPoint,
  trackRange,
  trackSteps,
  type Track,
} from '../../curves/track.js';
import { within } from '../../errors.js';
import { inverse, mapPoint } from '../../math/affine.js';
import { addScaled, cross, distance, scale, unit, type Vec3 } from '../../math/vec3.js';
import {
  ellipseCarrier,
  hyperbolaCarrier,
  lineCarrier,
  parabolaCarrier,
  stretchOf,
  trackCarrier,
  type Carrier,
} from './carrier.js';
import type { Entity } from './entity.js';
import { fitTrack, tangentOf } from './fit.js';
import { ARC_WORK, fitTolerance, geometryIn, type Geometry } from './geometry.js';
import { directionAt, readFrame, readMap, readPoint, readVector } from './placement.js';
import { readSplineCurve } from './splines.js';
import { readSurface } from './surfaces.js';
import { Reference } from './values.js';

const SPLINE = /^(B_SPLINE|BEZIER|UNIFORM|QUASI_UNIFORM|RATIONAL_B_SPLINE)_CURVE(_WITH_KNOTS)?$/;
const ON_SURFACE = /^((BOUNDED_)?SURFACE|SEAM|INTERSECTION)_CURVE$/;
const COMPOSITE = /^(COMPOSITE_CURVE(_ON_SURFACE)?|(OUTER_)?BOUNDARY_CURVE)$/;

export const isCurve = ({ type }: Entity): boolean =>
  /^(LINE|CIRCLE|ELLIPSE|PARABOLA|HYPERBOLA|POLYLINE|CURVE_REPLICA)$|CURVE(_[23]D|_WITH_KNOTS|_ON_SURFACE)?$/.test(
    type,
  );

export function readCurve(entity: Entity, geometry: Geometry): Carrier {
  const { type } = entity;
  if (type === 'LINE')
    return lineCarrier(readPoint(entity.entity(1), geometry), readVector(entity.entity(2), geometry));
  if (type === 'CIRCLE' || type === 'ELLIPSE' || type === 'HYPERBOLA' || type === 'PARABOLA') {
    const { origin, x, y } = readFrame(entity.entity(1), geometry);
    const a = geometry.length * (type === 'PARABOLA' ? entity.number(2) || entity.positive(2) : entity.positive(2));
    if (type === 'PARABOLA') return parabolaCarrier(origin, scale(x, a), scale(y, a));
    const b = type === 'CIRCLE' ? a : geometry.length * entity.positive(3);
    if (type === 'HYPERBOLA') return hyperbolaCarrier(origin, scale(x, a), scale(y, b));
    return ellipseCarrier(origin, scale(x, a), scale(y, b), geometry.angle);
  }
  let carrier = geometry.curves.get(entity.id);
  if (!carrier)
    geometry.curves.set(entity.id, (carrier = entity.file.visit(entity, () => derivedCurve(entity, geometry))));
  return carrier;
}

/** The curve under any trims, and whether it runs the same way. An edge's vertices are surer than the trims. */
export function untrimmedCurve(entity: Entity, geometry: Geometry): [Carrier, boolean] {
  const isTrimmed = entity.type === 'TRIMMED_CURVE';
  if (!isTrimmed && !(ON_SURFACE.test(entity.type) && entity.has(1))) return [readCurve(entity, geometry), true];
  const [carrier, isForward] = entity.file.visit(entity, () => untrimmedCurve(entity.entity(1), geometry));
  return [carrier, isForward === (!isTrimmed || entity.flag(4))];
}

export const boundedTrack = (entity: Entity, geometry: Geometry): Track =>
  readCurve(entity, geometry).whole ?? entity.fail('bad-geometry', 'it has no ends');

/** The pieces of a composite curve, each running its way. Any other curve is one piece. */
export function piecesOf(entity: Entity, geometry: Geometry): Track[] {
  if (!COMPOSITE.test(entity.type)) return [boundedTrack(entity, geometry)];
  return entity.entities(1).map((segment) => {
    const track = boundedTrack(segment.entity(2), geometry);
    entity.file.spend(ARC_WORK * track.length, entity.id);
    return segment.flag(1) ? track : reverseTrack(track);
  });
}

const carrierOf = ({ file, id }: Entity, { tolerance }: Geometry, track: Track): Carrier =>
  trackCarrier(track, tolerance, (arcs) => file.spend((ARC_WORK / 2) * arcs, id));

function derivedCurve(entity: Entity, geometry: Geometry): Carrier {
  const { type } = entity;
  const bounded = (track: Track): Carrier => {
    if (track.length === 0) entity.fail('bad-geometry', 'it has no length');
    entity.file.spend(ARC_WORK * track.length, entity.id);
    return carrierOf(entity, geometry, track);
  };
  if (SPLINE.test(type)) return bounded(readSplineCurve(entity, geometry));
  if (ON_SURFACE.test(type))
    return readCurve(entity.has(1) ? entity.entity(1) : entity.asEntity(entity.list(2)[0]), geometry);
  if (COMPOSITE.test(type)) return bounded(fromZero(piecesOf(entity, geometry).flat()));
  switch (type) {
    case 'POLYLINE': {
      const points = entity.entities(1).map((point) => readPoint(point, geometry));
      return bounded(points.slice(1).flatMap((end, i) => lineTrack(points[i], end, i, i + 1)));
    }
    case 'TRIMMED_CURVE':
      return bounded(fromZero(trimmedTrack(entity, geometry)));
    case 'PCURVE':
    case 'BOUNDED_PCURVE':
      return curveOnSurface(entity, geometry);
    case 'OFFSET_CURVE_3D':
    case 'OFFSET_CURVE_2D':
      return offsetCurve(entity, geometry);
    case 'CURVE_REPLICA': {
      const [parent, map] = [readCurve(entity.entity(1), geometry), readMap(entity.entity(2), geometry)];
      const replica = imageOf(
        parent,
        (point) => mapPoint(map, point),
        (track) => mapTrack(map, track),
      );
      return { ...replica, parameterOf: (point, isLast) => parent.parameterOf(mapPoint(inverse(map), point), isLast) };
    }
  }
  return entity.unread('a curve');
}

const fromZero = (track: Track): Track =>
  track.length === 0
    ? track
    : joinTracks([[{ ...track[0], from: 0, to: track[0].to - track[0].from }], track.slice(1)]);

function trimmedTrack(entity: Entity, geometry: Geometry): Track {
  const basis = readCurve(entity.entity(1), geometry);
  const isForward = entity.flag(4);
  // Where both are given, the point is taken: writers differ on the units of parameters.
  const [from, to] = [2, 3].map((index) => {
    const trims = entity.list(index);
    const point = trims.find((trim) => trim instanceof Reference);
    if (point) return basis.parameterOf(readPoint(entity.asEntity(point), geometry), isForward === (index === 3));
    return entity.asNumber(trims[0]) * (basis.parameterUnit ?? 1);
  });
  // A full turn whose end was rounded up is not a sliver.
  const isFull = basis.period && Math.abs(Math.abs(to - from) / basis.period - 1) < 1e-6;
  return within(
    () => entity.label,
    () => stretchOf(basis, from, isFull ? from : to, isForward),
  );
}

/** A curve with the parameter of `basis`. */
const imageOf = (basis: Carrier, ofPoint: (point: Vec3) => Vec3, ofTrack: (track: Track) => Track): Carrier => ({
  whole: basis.whole && ofTrack(basis.whole),
  period: basis.period,
  parameterUnit: basis.parameterUnit,
  point: (t) => ofPoint(basis.point(t)),
  parameterOf: basis.parameterOf,
  part: (from, to) => ofTrack(basis.part(from, to)),
});

function fitted(entity: Entity, geometry: Geometry, path: (t: number) => Vec3, along: Track): Track {
  const breaks = trackSteps(along, 0);
  const counted = (t: number): Vec3 => (entity.file.spend(ARC_WORK, entity.id), path(t));
  const [from, to] = trackRange(along);
  const samples = [0, 0.3, 0.6, 1].map((share) => path(from + share * (to - from)));
  return fitTrack(counted, breaks, fitTolerance(geometry, samples));
}

function curveOnSurface(entity: Entity, geometry: Geometry): Carrier {
  const sheet = readSurface(entity.entity(1), geometry);
  const definition = entity.entity(2);
  const flat = readCurve(
    definition.asEntity(definition.list(1)[0]),
    geometryIn({ ...geometry, length: 1, tolerance: 1e-9 }),
  );
  const lift = ([u, v]: Vec3): Vec3 => sheet.point(u, v);
  const liftTrack = (track: Track): Track => fitted(entity, geometry, (t) => lift(trackPoint(track, t)), track);
  if (flat.whole) return { ...carrierOf(entity, geometry, liftTrack(flat.whole)), parameterUnit: flat.parameterUnit };
  const image = imageOf(flat, lift, liftTrack);
  // A line that runs straight round a closed surface is a closed curve.
  const axis = [0, 1].find((own) => sheet.periods[own] && flat.step && Math.abs(unit(flat.step)[1 - own]) < 1e-9);
  if (axis !== undefined && flat.step)
    return carrierOf(entity, geometry, image.part(0, (sheet.periods[axis] ?? 0) / Math.abs(flat.step[axis])));
  return { ...image, parameterOf: (point) => searchOutwards(image, point) };
}

/** The parameter of a point on an endless curve: a scan of ever wider ranges about 0, each narrowed to its best. */
function searchOutwards(curve: Carrier, point: Vec3): number {
  const gap = (t: number): number => distance(curve.point(t), point);
  let best = 0;
  for (let reach = 1e-3; reach < 1e7; reach *= 4) {
    let t = 0;
    for (let step = reach / 16; step > 1e-14 * reach; step /= 8) {
      const candidates = Array.from({ length: 33 }, (_, k) => t + (k - 16) * step);
      const gaps = candidates.map(gap);
      t = candidates[gaps.indexOf(Math.min(...gaps))] ?? t;
    }
    if (gap(t) < 0.5 * gap(best)) best = t;
    if (gap(best) <= 1e-6 * gap(0)) break;
  }
  return best;
}

function offsetCurve(entity: Entity, geometry: Geometry): Carrier {
  const basis = readCurve(entity.entity(1), geometry);
  const reach = entity.number(2) * geometry.length;
  const axis: Vec3 = entity.type.endsWith('2D') ? [0, 0, 1] : directionAt(entity, 4);
  const moved = (point: Vec3, tangent: Vec3): Vec3 => addScaled(point, unit(cross(axis, tangent)), reach);
  if (basis.step) return lineCarrier(moved(basis.point(0), basis.step), basis.step);
  const whole = basis.whole ?? entity.fail('unsupported', 'the curve that it offsets has no ends');
  const path = (t: number): Vec3 => moved(basis.point(t), tangentOf(basis.point, t, trackRange(whole)));
  return {
    ...carrierOf(entity, geometry, fitted(entity, geometry, path, whole)),
    parameterUnit: basis.parameterUnit,
  };
}
