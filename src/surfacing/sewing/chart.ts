// Coordinates on a surface, good enough to tell which way a loop runs and which way a shell faces.
import { mapTrack, nearestOnTrack, trackPoint, trackRange, trackSteps, type Track } from '../../curves/track.js';
import { roughLength, trackBreaks, trackEnd, trackStart } from '../../curves/track-shape.js';
import { addScaled, cross, distance, dot, reject, scale, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import { controlCount, knotRange, nurbsJet, nurbsPoint, type Range } from './nurbs-points.js';
import { jetByDifferences, searchedChart, wrapped } from './searched-chart.js';

export type Uv = readonly [number, number];
export type SurfacePoint = (u: number, v: number) => Vec3;
/** Writes S, Su and Sv. */
export type SurfaceJet = (u: number, v: number, out: Float64Array) => void;

/** Su × Sv is the surface's normal. */
export interface Chart {
  point: SurfacePoint;
  jet: SurfaceJet;
  /** The coordinates of the nearest point. Those of a neighbour speed the search. */
  locate(point: Vec3, near?: Uv): Uv;
  domain: readonly Range[];
  /** 0 for a coordinate in which the surface is not closed. */
  periods: readonly number[];
  /** Sides that are one point: coordinate `axis` is `at` there. */
  poles: { axis: number; at: number }[];
  /** How many steps along each coordinate show the surface's shape. */
  steps: readonly number[];
  /** The values of each coordinate at which it may bend sharply, rising. */
  breaks: readonly (readonly number[])[];
}

export const TURN = 2 * Math.PI;
export const ENDLESS: Range = [-Infinity, Infinity];

export const framePoint = ({ origin, x, y, z }: Frame, a: number, b: number, c: number): Vec3 => [
  origin[0] + a * x[0] + b * y[0] + c * z[0],
  origin[1] + a * x[1] + b * y[1] + c * z[1],
  origin[2] + a * x[2] + b * y[2] + c * z[2],
];

/** Turns a vector about a unit axis. */
export function rotated(vector: Vec3, axis: Vec3, radians: number): Vec3 {
  const across = reject(vector, axis);
  return addScaled(addScaled(vector, across, Math.cos(radians) - 1), cross(axis, across), Math.sin(radians));
}

/** Su × Sv, by central differences over `reach`. */
export function normalOf(point: SurfacePoint, u: number, v: number, reach: readonly number[]): Vec3 {
  const [du, dv] = reach;
  const [alongU, alongV] = [sub(point(u + du, v), point(u - du, v)), sub(point(u, v + dv), point(u, v - dv))];
  return scale(cross(alongU, alongV), 1 / (4 * du * dv));
}

const charts = new WeakMap<BrepSurface, Chart>();

export function chartOf(surface: BrepSurface): Chart {
  if (!charts.has(surface)) charts.set(surface, newChart(surface));
  return charts.get(surface)!;
}

function smoothChart({ point, locate, domain, periods, poles, steps }: Omit<Chart, 'jet' | 'breaks'>): Chart {
  return { point, jet: jetByDifferences(point, domain), locate, domain, periods, poles, steps, breaks: [[], []] };
}

function newChart(surface: BrepSurface): Chart {
  switch (surface.type) {
    case 'plane': {
      const { frame } = surface;
      return smoothChart({
        point: (u, v) => framePoint(frame, u, v, 0),
        locate: (point) => [dot(sub(point, frame.origin), frame.x), dot(sub(point, frame.origin), frame.y)],
        domain: [ENDLESS, ENDLESS],
        periods: [0, 0],
        poles: [],
        steps: [1, 1],
      });
    }
    case 'cylinder':
    case 'cone': {
      const slope = surface.type === 'cone' ? Math.tan(surface.angle) : 0;
      const poles = slope === 0 ? [] : [-surface.radius / slope];
      return roundChart(
        surface.frame,
        ENDLESS,
        poles,
        (v) => [surface.radius + slope * v, v],
        (_, height) => height,
      );
    }
    case 'sphere':
    case 'torus': {
      const [major, minor] = surface.type === 'torus' ? [surface.major, surface.minor] : [0, surface.radius];
      const range: Range = surface.type === 'torus' ? [0, TURN] : [-TURN / 4, TURN / 4];
      return roundChart(
        surface.frame,
        range,
        surface.type === 'torus' ? [] : range,
        (v) => [major + minor * Math.cos(v), minor * Math.sin(v)],
        (radius, height) => Math.atan2(height, radius - major),
        surface.type === 'torus' && major < minor,
      );
    }
    case 'revolution': {
      const { origin, axis, profile } = surface;
      const point: SurfacePoint = (u, v) => addScaled(origin, rotated(sub(trackPoint(profile, v), origin), axis, u), 1);
      const domain: Range[] = [[0, TURN], trackRange(profile)];
      const detail = [8, trackSteps(profile, 2).length];
      return searchedChart(point, jetByDifferences(point, domain), domain, detail, [[], trackBreaks(profile)]);
    }
    case 'extrusion':
      return extrusionChart(surface.profile, unit(surface.direction));
    case 'nurbs': {
      const creases = (axis: number): number[] =>
        Array.from(surface.knots[axis]).filter(
          (t, i, knots) => t === knots[i + surface.degree[axis] - 1] && t !== knots[i - 1],
        );
      return searchedChart(
        (u, v) => nurbsPoint(surface, u, v),
        (u, v, out) => nurbsJet(surface, u, v, out),
        [knotRange(surface, 0), knotRange(surface, 1)],
        [controlCount(surface, 0), controlCount(surface, 1)],
        [creases(0), creases(1)],
      );
    }
  }
}

/** u is the angle about z, and `profile` gives the radius and the height at v. */
function roundChart(
  frame: Frame,
  range: Range,
  poles: readonly number[],
  profile: (v: number) => Uv,
  onProfile: (radius: number, height: number) => number,
  crossesAxis = false,
): Chart {
  return smoothChart({
    point(u, v) {
      const own = profile(v);
      return framePoint(frame, own[0] * Math.cos(u), own[0] * Math.sin(u), own[1]);
    },
    locate(point) {
      const offset = sub(point, frame.origin);
      const [x, y] = [dot(offset, frame.x), dot(offset, frame.y)];
      const [u, radius, height] = [Math.atan2(y, x), Math.sqrt(x * x + y * y), dot(offset, frame.z)];
      const v = onProfile(radius, height);
      if (!crossesAxis) return [u, v];
      const beyond = onProfile(-radius, height);
      const miss = ([r, h]: Uv, side: number): number => Math.hypot(r - side * radius, h - height);
      return miss(profile(v), 1) <= miss(profile(beyond), -1) + 1e-9 * radius ? [u, v] : [u + TURN / 2, beyond];
    },
    domain: [[0, TURN], range],
    periods: [TURN, range[1] - range[0] === TURN ? TURN : 0],
    poles: poles.map((at) => ({ axis: 1, at })),
    steps: [8, range === ENDLESS ? 1 : 8],
  });
}

function extrusionChart(profile: Track, direction: Vec3): Chart {
  const axes: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [0, 0, 0],
  ];
  const shadow = mapTrack(
    axes.flatMap((axis) => reject(axis, direction)),
    profile,
  );
  const range = trackRange(profile);
  const isClosed = distance(trackStart(shadow), trackEnd(shadow)) < 1e-6 * roughLength(shadow);
  return smoothChart({
    point: (u, v) => addScaled(trackPoint(profile, isClosed ? wrapped(u, range) : u), direction, v),
    locate(point) {
      const u = nearestOnTrack(shadow, reject(point, direction));
      return [u, dot(sub(point, trackPoint(profile, u)), direction)];
    },
    domain: [range, ENDLESS],
    periods: [isClosed ? range[1] - range[0] : 0, 0],
    poles: [],
    steps: [Math.min(24, trackSteps(profile, 2).length), 1],
  });
}
