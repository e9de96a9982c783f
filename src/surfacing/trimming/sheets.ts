// The sheet of each type of surface. Endless ones are cut to size, and round ones start at a vertex of the face.
import { bezierArcs, ellipseTrack, lineTrack, type Track } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import {
  addScaled,
  clamp,
  cross,
  length,
  lerp,
  pointAt,
  reject,
  scale,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import type { Extent } from './extent.js';
import { freeSheet, type Tolerances } from './free-sheet.js';
import { extrudedGrid, nurbsGrid, revolvedGrid } from './grids.js';
import { newSheet, wrap, type Pole, type Sheet } from './sheet.js';

const TURN = 2 * Math.PI;
/** The room round a face's samples, as a share of its size. */
const MARGIN = 0.25;
/** A cone's sheet reaches its apex if that is within this many times the face's size. */
const NEAR_APEX = 30;
const TIP = 1 / 128;

export function sheetOf(surface: BrepSurface, extent: Extent, tolerances: Tolerances): Sheet {
  if (surface.type === 'nurbs') return freeSheet(nurbsGrid(surface), tolerances);
  if (surface.type === 'revolution')
    return freeSheet(revolvedGrid(surface.origin, surface.axis, bezierArcs(surface.profile)), tolerances);
  if (surface.type === 'sphere') return ringSheet(surface.frame, 0, surface.radius, extent);
  if (surface.type === 'torus') return ringSheet(surface.frame, surface.major, surface.minor, extent);
  if (!(extent.size > 0)) throw new PatchloomError('bad-geometry', `no edges bound its ${surface.type}`);
  if (surface.type === 'plane') return planeSheet(surface.frame, extent);
  if (surface.type === 'extrusion') return extrusionSheet(surface.profile, unit(surface.direction), extent, tolerances);
  return coneSheet(surface.frame, surface.radius, surface.type === 'cone' ? Math.tan(surface.angle) : 0, extent);
}

const offsetAlong = (point: Vec3, origin: Vec3, direction: Vec3): number =>
  (point[0] - origin[0]) * direction[0] + (point[1] - origin[1]) * direction[1] + (point[2] - origin[2]) * direction[2];

const isNeverCrease = (): boolean => false;

function rangeOf(points: readonly Vec3[], origin: Vec3, direction: Vec3, margin: number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < points.length; i++) {
    const along = offsetAlong(points[i], origin, direction);
    low = Math.min(low, along);
    high = Math.max(high, along);
  }
  return [low - margin, high + margin];
}

function planeSheet({ origin, y: fallback, z }: Frame, { points, size, upright }: Extent): Sheet {
  const y = unit(reject(upright, z), fallback);
  const x = cross(y, z);
  const [left, right] = rangeOf(points, origin, x, MARGIN * size);
  const [low, high] = rangeOf(points, origin, y, MARGIN * size);
  const start = addScaled(origin, x, left);
  const corner = addScaled(start, y, low);
  const [perX, perY] = [scale(x, 1 / (right - left)), scale(y, 1 / (high - low))];
  return newSheet(extrudedGrid(bezierArcs(lineTrack(start, addScaled(origin, x, right))), y, low, high), {
    closed: [false, false],
    poles: [],
    isFlat: true,
    isCrease: isNeverCrease,
    locate: (point) => [offsetAlong(point, corner, perX), offsetAlong(point, corner, perY)],
  });
}

function extrusionSheet(profile: Track, direction: Vec3, { points, size }: Extent, tolerances: Tolerances): Sheet {
  const arcs = bezierArcs(profile);
  const controls = arcs.flatMap(({ net }) =>
    Array.from({ length: net.length / 4 }, (_, i) => scale(pointAt(net.subarray(4 * i), 0), 1 / net[4 * i + 3])),
  );
  const [low, high] = rangeOf(points, controls[0], direction, MARGIN * size);
  const [back, ahead] = rangeOf(controls, controls[0], direction, 0);
  return freeSheet(extrudedGrid(arcs, direction, low - ahead, high - back), tolerances);
}

/** The coordinate of an angle on a run of rational quadratic arcs, each of which turns by `step`. */
function coordinateOf(angle: number, step: number, count: number): number {
  const arc = clamp(Math.floor(angle / step), 0, count - 1);
  return clamp(arc + 0.5 + Math.tan((angle - (arc + 0.5) * step) / 2) / (2 * Math.tan(step / 4)), 0, count);
}

/** The same for four quarter turns, from a direction (a, b) and its length: tan(θ / 2) is sin θ / (1 + cos θ). */
function quartersTo(a: number, b: number, radius: number): number {
  const quarter = b >= 0 ? (a >= 0 ? 0 : 1) : a < 0 ? 2 : 3;
  const along = Math.abs(quarter & 1 ? b : a);
  const across = Math.abs(quarter & 1 ? a : b);
  const tangent = (across - along) / (Math.SQRT2 * radius + along + across);
  return radius === 0 ? 0 : quarter + clamp(0.5 + tangent / (2 * (Math.SQRT2 - 1)));
}

/** The direction from the axis to the first of the points that lies well off it. */
function firstArm({ origin, x, z }: Frame, points: readonly Vec3[], size: number): Vec3 {
  const point = points.find((own) => length(reject(sub(own, origin), z)) > 1e-3 * size);
  return point ? unit(reject(sub(point, origin), z)) : x;
}

/** A profile in the plane of `x` and the axis, turned. `along` gives y from the distance to the axis and the height. */
function turnedSheet(
  { origin, z }: Frame,
  x: Vec3,
  profile: Track,
  isRing: boolean,
  poles: Pole[],
  along: (radius: number, height: number) => number,
): Sheet {
  const y = cross(z, x);
  return newSheet(revolvedGrid(origin, z, bezierArcs(profile)), {
    closed: [true, isRing],
    poles,
    isFlat: false,
    isCrease: isNeverCrease,
    locate(point) {
      const a = offsetAlong(point, origin, x);
      const b = offsetAlong(point, origin, y);
      const radius = Math.sqrt(a * a + b * b);
      return [quartersTo(a, b, radius), along(radius, offsetAlong(point, origin, z))];
    },
  });
}

function coneSheet(frame: Frame, radius: number, slope: number, { points, size }: Extent): Sheet {
  const { origin, z } = frame;
  const x = firstArm(frame, points, size);
  const ends = rangeOf(points, origin, z, (MARGIN * size) / Math.hypot(1, slope));
  // Beyond the apex the radius is negative, and the normal still points away from the axis.
  const sign = Math.sign(radius + (slope * (ends[0] + ends[1])) / 2) || 1;
  const narrow = sign * slope > 0 ? 0 : 1;
  const hasApex = Math.abs(ends[narrow] + radius / slope) < NEAR_APEX * size;
  if (hasApex) ends[narrow] = -radius / slope;
  const [low, high] = ends;
  const [lowRadius, highRadius] = [sign * (radius + slope * low), sign * (radius + slope * high)];
  if (!(Math.max(lowRadius, highRadius) > 0))
    throw new PatchloomError('bad-geometry', `its surface has the radius ${radius}`);
  const start = addScaled(addScaled(origin, z, low), x, lowRadius);
  const end = addScaled(addScaled(origin, z, high), x, highRadius);
  const [rise, spread] = [high - low, highRadius - lowRadius];
  const shareOf = (own: number, height: number): number =>
    clamp(((own - lowRadius) * spread + (height - low) * rise) / (spread * spread + rise * rise));
  if (!hasApex) return turnedSheet(frame, x, lineTrack(start, end), false, [], shareOf);
  // The one vertex at an apex has no true normal. A span of its own keeps that from the shading of the rest.
  const cut = narrow ? 1 - TIP : TIP;
  const profile = [...lineTrack(start, lerp(start, end, cut)), ...lineTrack(lerp(start, end, cut), end, 1, 2)];
  return turnedSheet(
    frame,
    x,
    profile,
    false,
    [{ axis: 1, at: 2 * narrow, point: narrow ? end : start }],
    (own, height) => {
      const share = shareOf(own, height);
      return share < cut ? share / cut : 1 + (share - cut) / (1 - cut);
    },
  );
}

/** A torus, or with no major radius a sphere. */
function ringSheet(frame: Frame, given: number, minor: number, { points, size }: Extent): Sheet {
  if (!(minor > 0)) throw new PatchloomError('bad-geometry', `its surface has the radius ${minor}`);
  const { origin, z } = frame;
  const x = firstArm(frame, points, size);
  const radiusOf = (point: Vec3): number => length(reject(sub(point, origin), z));
  const misfit = (centre: number): number =>
    points.reduce(
      (total, point) => total + Math.abs(Math.hypot(radiusOf(point) - centre, offsetAlong(point, origin, z)) - minor),
      0,
    );
  // A torus that crosses its axis has an inner part, whose circle has its centre on the far side.
  const major = given !== 0 && Math.abs(given) < minor && misfit(-given) < misfit(given) ? -given : given;
  const isRing = major > minor * (1 + 1e-9);
  const half = isRing ? Math.PI : Math.acos(clamp(-major / minor, -1, 1));
  const start =
    isRing && points.length > 0 ? Math.atan2(offsetAlong(points[0], origin, z), radiusOf(points[0]) - major) : -half;
  const profile = ellipseTrack(addScaled(origin, x, major), scale(x, minor), scale(z, minor), start, start + 2 * half);
  const count = bezierArcs(profile).length;
  const tip = (at: number, angle: number): Pole => ({
    axis: 1,
    at,
    point: addScaled(origin, z, minor * Math.sin(angle)),
  });
  const poles = isRing ? [] : [tip(0, -half), tip(count, half)];
  return turnedSheet(frame, x, profile, isRing, poles, (radius, height) => {
    const angle = Math.atan2(height, radius - major) - start;
    return coordinateOf(isRing ? wrap(angle, TURN) : clamp(angle, 0, 2 * half), (2 * half) / count, count);
  });
}
