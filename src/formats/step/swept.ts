// Surfaces of revolution and of extrusion.
import { trackSteps, type Track } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  length,
  mean,
  negate,
  reject,
  sub,
  turn,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import type { Frame } from '../../model/brep.js';
import type { Carrier } from './carrier.js';
import type { Sheet, SidedSurface } from './sheet.js';

const frameOf = (origin: Vec3, z: Vec3, x: Vec3): Frame => ({ origin, x, y: cross(z, x), z });
const periodOf = ({ period, parameterUnit = 1 }: Carrier): number | undefined => period && period / parameterUnit;

function needed(outline: Vec3[]): Vec3[] {
  if (outline.length === 0) throw new PatchloomError('bad-geometry', 'its surface is endless, and it has no edges');
  return outline;
}

/** The ends of a part about `middle` of an endless curve, past the outline by a measure that the sweep does not change. */
function endsBeyond(curve: Carrier, middle: number, outline: Vec3[], measure: (point: Vec3) => number): number[] {
  const most = 1.1 * outline.reduce((own, point) => Math.max(own, measure(point)), 0);
  return [-1, 1].map((sign) => {
    let reach = 1e-6;
    while (reach < 1e12 && measure(curve.point(middle + sign * reach)) <= most) reach *= 1.25;
    return middle + sign * reach;
  });
}

export function extrudedSheet(curve: Carrier, step: Vec3): Sheet {
  const direction = unit(step);
  return {
    periods: [periodOf(curve), undefined],
    point: (u, v) => addScaled(curve.point(u * (curve.parameterUnit ?? 1)), step, v),
    under(outline) {
      const origin = curve.point(0);
      if (curve.step) {
        const normal = cross(unit(curve.step), direction);
        if (length(normal) < 1e-9)
          throw new PatchloomError('bad-geometry', 'its surface is a line extruded along itself');
        return { surface: { type: 'plane', frame: frameOf(origin, unit(normal), direction) }, isReversed: false };
      }
      const across = (point: Vec3): number => length(reject(sub(point, origin), direction));
      const [from, to] = curve.whole ? [] : endsBeyond(curve, 0, needed(outline()), across);
      return {
        surface: { type: 'extrusion', direction, profile: curve.whole ?? curve.part(from, to) },
        isReversed: false,
      };
    },
  };
}

export function revolvedSheet(curve: Carrier, origin: Vec3, axis: Vec3, angleUnit: number): Sheet {
  const { whole, parameterUnit = 1 } = curve;
  const radial = (point: Vec3): Vec3 => reject(sub(point, origin), axis);
  const revolved = (profile: Track): SidedSurface => ({
    surface: { type: 'revolution', origin, axis, profile },
    isReversed: false,
  });
  const fullTurn = (2 * Math.PI) / angleUnit;
  return {
    periods: [fullTurn, periodOf(curve)],
    breaks: whole && [[0, fullTurn], trackSteps(whole, 0).map((t) => t / parameterUnit)],
    point(u, v) {
      const point = curve.point(v * parameterUnit);
      return add(sub(point, radial(point)), turn(radial(point), axis, u * angleUnit));
    },
    under(outline) {
      if (whole) return revolved(whole);
      const points = needed(outline());
      const centre = sub(mean(points), radial(mean(points)));
      const simple = curve.step && revolvedLine(curve.point(0), unit(curve.step), centre, axis, points);
      if (simple) return simple;
      const middle = curve.step ? curve.parameterOf(centre, false) : 0;
      const [from, to] = endsBeyond(curve, middle, points, (point) => distance(point, centre));
      // A conic about its own axis would cover its surface twice.
      const isOwnAxis = length(radial(curve.point(middle))) < 1e-9 * distance(curve.point(to), centre);
      return revolved(curve.part(isOwnAxis ? middle : from, to));
    },
  };
}

/** The plane, cylinder or cone that a line sweeps, unless it is skew to the axis. `centre` is on the axis, level with the face. */
function revolvedLine(start: Vec3, along: Vec3, centre: Vec3, axis: Vec3, outline: Vec3[]): SidedSurface | undefined {
  const [rise, offset] = [dot(along, axis), sub(start, centre)];
  if (Math.abs(rise) < 1e-9) {
    // Such a line covers its plane twice. The half that holds its own origin is taken.
    const isInward = dot(offset, along) < -1e-9 * length(offset);
    return { surface: { type: 'plane', frame: frameOf(centre, axis, along) }, isReversed: !isInward };
  }
  const spoke = addScaled(offset, along, -dot(offset, axis) / rise);
  const [radius, x] = [length(spoke), unit(spoke)];
  const size = outline.reduce((most, point) => Math.max(most, distance(point, centre)), 0);
  if (radius <= 1e-9 * size || Math.abs(dot(along, cross(axis, x))) > 1e-8) return undefined;
  const slope = dot(along, x) / rise;
  const frame = frameOf(centre, slope < 0 ? negate(axis) : axis, x);
  const isReversed = rise < 0;
  if (Math.abs(slope) < 1e-10) return { surface: { type: 'cylinder', frame, radius }, isReversed };
  return { surface: { type: 'cone', frame, radius, angle: Math.atan(Math.abs(slope)) }, isReversed };
}
