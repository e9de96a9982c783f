// The curves and surfaces of CAD faces.
import { ellipseTrack, joinTracks, lineTrack, nurbsTrack, type Track } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { cross, dot, length, scale, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import { lineOf, nurbsOf } from '../../operations/brep/plain-curve.js';
import { nurbsPatch, nurbsSurface } from '../../patches/nurbs.js';
import { checkNumber } from '../text.js';
import { asDegree } from './codec.js';
import { CODECS } from './patches.js';
import {
  asFields,
  asList,
  asNumbers,
  asOneOf,
  asPositive,
  asVector,
  field,
  optionalField,
  type Fields,
} from './values.js';

const SIMPLE_CURVES = ['line', 'ellipse', 'nurbs'] as const;
const SURFACES = ['plane', 'cylinder', 'cone', 'sphere', 'torus', 'revolution', 'extrusion', 'nurbs'] as const;
/** How far a unit vector's length, or the cosine between two axes, may be off. */
const SLACK = 1e-6;

export function writeCurve(track: Track): Fields {
  const [[arc], line] = [track, lineOf(track)];
  if (line) return { type: 'line', points: line };
  if (track.every((own) => 'net' in own)) return { type: 'nurbs', ...nurbsOf(track) };
  if (track.length > 1 || 'net' in arc) return { type: 'composite', curves: track.map((own) => writeCurve([own])) };
  const sense = Math.sign(arc.angles[1] - arc.angles[0]);
  const { centre, x, y, angles } = arc;
  return { type: 'ellipse', centre, x, y: scale(y, sense), angles: angles.map((angle) => sense * angle) };
}

export function readCurve(value: unknown): Track {
  const fields = asFields(value);
  const type = field(fields, 'type', (own) => asOneOf(own, [...SIMPLE_CURVES, 'composite']));
  if (type !== 'composite') return readSimpleCurve(fields);
  const tracks = field(fields, 'curves', (list) => asList(list, readSimpleCurve, undefined, 'curve'));
  if (tracks.length === 0) throw new PatchloomError('bad-geometry', 'a composite needs at least one curve');
  return joinTracks(tracks);
}

function readSimpleCurve(value: unknown): Track {
  const fields = asFields(value);
  const type = field(fields, 'type', (own) => asOneOf(own, SIMPLE_CURVES));
  if (type === 'ellipse') {
    const [centre, x, y] = ['centre', 'x', 'y'].map((name) => field(fields, name, asVector));
    const [from, to] = field(fields, 'angles', (own) => asNumbers(own, 2));
    if (from < to && to - from <= 4 * Math.PI) return ellipseTrack(centre, x, y, from, to);
    throw new PatchloomError('bad-geometry', `the angles must rise by at most two turns, not from ${from} to ${to}`);
  }
  const points = field(fields, 'points', (list) => asList(list, asVector, type === 'line' ? 2 : undefined, 'point'));
  if (type === 'line') return lineTrack(points[0], points[1]);
  const [degree, knots] = [field(fields, 'degree', asDegree), field(fields, 'knots', asNumbers)];
  return nurbsTrack(degree, knots, points.flat(), optionalField(fields, 'weights', asNumbers));
}

export function writeSurface(surface: BrepSurface): Fields {
  const { type } = surface;
  if (type === 'nurbs') return { type, ...CODECS.nurbs.write(nurbsPatch(surface)) };
  if (type === 'extrusion') return { type, direction: surface.direction, profile: writeCurve(surface.profile) };
  if (type === 'revolution')
    return { type, origin: surface.origin, axis: surface.axis, profile: writeCurve(surface.profile) };
  const { origin, z: axis, x } = surface.frame;
  if (type === 'plane') return { type, origin, axis, x };
  if (type === 'torus') return { type, origin, axis, x, major: surface.major, minor: surface.minor };
  return { type, origin, axis, x, radius: surface.radius, angle: type === 'cone' ? surface.angle : undefined };
}

function asDirection(value: unknown): Vec3 {
  const vector = asVector(value);
  if (length(vector) > 0) return vector;
  throw new PatchloomError('bad-geometry', 'it has no length');
}

function asUnitVector(value: unknown): Vec3 {
  const vector = asVector(value);
  if (Math.abs(length(vector) - 1) <= SLACK) return vector;
  throw new PatchloomError('bad-geometry', `its length must be 1, not ${length(vector)}`);
}

function asHalfAngle(value: unknown): number {
  const angle = checkNumber(value);
  if (Math.abs(angle) < Math.PI / 2) return angle;
  throw new PatchloomError('bad-geometry', `it must be less than a right angle, in radians, not ${angle}`);
}

function readFrame(fields: Fields): Frame {
  const [x, z] = ['x', 'axis'].map((name) => field(fields, name, asUnitVector));
  if (Math.abs(dot(x, z)) > SLACK) throw new PatchloomError('bad-geometry', 'x must be at right angles to the axis');
  return { origin: field(fields, 'origin', asVector), x, y: cross(z, x), z };
}

export function readSurface(value: unknown): BrepSurface {
  const fields = asFields(value);
  const read = <T>(name: string, as: (value: unknown) => T): T => field(fields, name, as);
  const type = read('type', (own) => asOneOf(own, SURFACES));
  if (type === 'nurbs') return { type, ...nurbsSurface(CODECS.nurbs.read(fields).patch) };
  if (type === 'extrusion')
    return { type, direction: read('direction', asDirection), profile: read('profile', readCurve) };
  if (type === 'revolution')
    return {
      type,
      origin: read('origin', asVector),
      axis: read('axis', asUnitVector),
      profile: read('profile', readCurve),
    };
  const frame = readFrame(fields);
  if (type === 'plane') return { type, frame };
  if (type === 'torus') return { type, frame, major: read('major', checkNumber), minor: read('minor', asPositive) };
  if (type === 'cone') return { type, frame, radius: read('radius', checkNumber), angle: read('angle', asHalfAngle) };
  return { type, frame, radius: read('radius', asPositive) };
}
