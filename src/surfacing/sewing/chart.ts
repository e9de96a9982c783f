// Coordinates on a surface, good enough to tell which way a loop runs and which way a shell faces.
import { mapTrack, nearestOnTrack, trackPoint, trackRange, trackSteps, type Track } from '../../curves/track.js';
import { trackEnd, trackStart, roughLength } from '../../curves/track-shape.js';
import { addScaled, clamp, cross, distance, dot, reject, scale, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import { controlCount, knotRange, nurbsPoint, type Range } from './nurbs-points.js';

export type Uv = readonly [number, number];
export type SurfacePoint = (u: number, v: number) => Vec3;

/** Su × Sv is the surface's normal. */
export interface Chart {
  point: SurfacePoint;
  /** The coordinates of the nearest point. Those of a neighbour speed the search. */
  locate(point: Vec3, near?: Uv): Uv;
  domain: readonly Range[];
  /** 0 for a coordinate in which the surface is not closed. */
  periods: readonly number[];
  /** Sides that are one point: coordinate `axis` is `at` there. */
  poles: { axis: number; at: number }[];
  /** How many steps along each coordinate show the surface's shape. */
  steps: readonly number[];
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

/** Steps for differences: a small share of each range. */
export const reachIn = (domain: readonly Range[]): number[] =>
  domain.map(([from, to]) => 1e-5 * (Number.isFinite(to - from) ? to - from : 10));

const charts = new WeakMap<BrepSurface, Chart>();

export function chartOf(surface: BrepSurface): Chart {
  if (!charts.has(surface)) charts.set(surface, newChart(surface));
  return charts.get(surface)!;
}

function newChart(surface: BrepSurface): Chart {
  switch (surface.type) {
    case 'plane': {
      const { frame } = surface;
      return {
        point: (u, v) => framePoint(frame, u, v, 0),
        locate: (point) => [dot(sub(point, frame.origin), frame.x), dot(sub(point, frame.origin), frame.y)],
        domain: [ENDLESS, ENDLESS],
        periods: [0, 0],
        poles: [],
        steps: [1, 1],
      };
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
      );
    }
    case 'revolution': {
      const { origin, axis, profile } = surface;
      const point: SurfacePoint = (u, v) => addScaled(origin, rotated(sub(trackPoint(profile, v), origin), axis, u), 1);
      return searchedChart(point, [[0, TURN], trackRange(profile)], [8, trackSteps(profile, 2).length]);
    }
    case 'extrusion':
      return extrusionChart(surface.profile, unit(surface.direction));
    case 'nurbs':
      return searchedChart(
        (u, v) => nurbsPoint(surface, u, v),
        [knotRange(surface, 0), knotRange(surface, 1)],
        [controlCount(surface, 0), controlCount(surface, 1)],
      );
  }
}

/** u is the angle about z, and `profile` gives the radius and the height at v. */
function roundChart(
  frame: Frame,
  range: Range,
  poles: readonly number[],
  profile: (v: number) => Uv,
  onProfile: (radius: number, height: number) => number,
): Chart {
  return {
    point(u, v) {
      const [radius, height] = profile(v);
      return framePoint(frame, radius * Math.cos(u), radius * Math.sin(u), height);
    },
    locate(point) {
      const offset = sub(point, frame.origin);
      const [x, y] = [dot(offset, frame.x), dot(offset, frame.y)];
      return [Math.atan2(y, x), onProfile(Math.sqrt(x * x + y * y), dot(offset, frame.z))];
    },
    domain: [[0, TURN], range],
    periods: [TURN, range[1] - range[0] === TURN ? TURN : 0],
    poles: poles.map((at) => ({ axis: 1, at })),
    steps: [8, range === ENDLESS ? 1 : 8],
  };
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
  return {
    point: (u, v) => addScaled(trackPoint(profile, isClosed ? wrapped(u, range) : u), direction, v),
    locate(point) {
      const u = nearestOnTrack(shadow, reject(point, direction));
      return [u, dot(sub(point, trackPoint(profile, u)), direction)];
    },
    domain: [range, ENDLESS],
    periods: [isClosed ? range[1] - range[0] : 0, 0],
    poles: [],
    steps: [Math.min(24, trackSteps(profile, 2).length), 1],
  };
}

const wrapped = (t: number, [from, to]: Range): number =>
  t >= from && t <= to ? t : t - (to - from) * Math.floor((t - from) / (to - from));

/** For a surface without an inverse in closed form: Newton's steps from a neighbour, or from the nearest of a grid. */
function searchedChart(given: SurfacePoint, domain: readonly Range[], detail: readonly number[]): Chart {
  const steps = detail.map((count) => clamp(count, 3, 24));
  const at = (axis: number, share: number): number => (1 - share) * domain[axis][0] + share * domain[axis][1];
  const seeds = Array.from({ length: steps[0] * steps[1] }, (_, i) => {
    const uv: Uv = [at(0, ((i % steps[0]) + 0.5) / steps[0]), at(1, (Math.floor(i / steps[0]) + 0.5) / steps[1])];
    return { uv, point: given(uv[0], uv[1]) };
  });
  const size = seeds.reduce((most, { point }) => Math.max(most, distance(point, seeds[0].point)), 0);
  const side = (axis: number, t: number): Vec3[] =>
    [0, 0.3, 0.7].map((share) => (axis === 0 ? given(t, at(1, share)) : given(at(0, share), t)));
  const sides = domain.map((range, axis) => range.map((t) => side(axis, t)));
  const isSame = (a: Vec3, b: Vec3): boolean => distance(a, b) < 1e-5 * size;
  const periods = sides.map(([low, high], axis) =>
    low.every((point, i) => isSame(point, high[i])) ? domain[axis][1] - domain[axis][0] : 0,
  );
  const poles = sides.flatMap((pair, axis) =>
    pair.flatMap((points, end) => (points.every((p) => isSame(p, points[0])) ? { axis, at: domain[axis][end] } : [])),
  );
  const keep = (t: number, axis: number): number =>
    periods[axis] ? wrapped(t, domain[axis]) : clamp(t, domain[axis][0], domain[axis][1]);
  const [du, dv] = reachIn(domain);
  const [mostU, mostV] = domain.map(([from, to]) => (to - from) / 4);

  const descend = (target: Vec3, start: Uv): { uv: Uv; gap: number } => {
    let [u, v] = [keep(start[0], 0), keep(start[1], 1)];
    for (let round = 0; ; round++) {
      const here = given(u, v);
      const gap = distance(here, target);
      if (gap < 1e-5 * size || round === 8) return { uv: [u, v], gap };
      const [a, b, rest] = [sub(given(u + du, v), here), sub(given(u, v + dv), here), sub(target, here)];
      const damping = 1e-12 * (dot(a, a) + dot(b, b));
      const [aa, ab, bb] = [dot(a, a) + damping, dot(a, b), dot(b, b) + damping];
      const stepU = (du * (bb * dot(a, rest) - ab * dot(b, rest))) / (aa * bb - ab * ab) || 0;
      const stepV = (dv * (aa * dot(b, rest) - ab * dot(a, rest))) / (aa * bb - ab * ab) || 0;
      [u, v] = [keep(u + clamp(stepU, -mostU, mostU), 0), keep(v + clamp(stepV, -mostV, mostV), 1)];
      if (Math.abs(stepU) < du && Math.abs(stepV) < dv) return { uv: [u, v], gap };
    }
  };

  const locate = (target: Vec3, near?: Uv): Uv => {
    const first = near && descend(target, near);
    if (first && first.gap < 1e-3 * size) return first.uv;
    const seed = seeds.reduce((a, b) => (distance(a.point, target) <= distance(b.point, target) ? a : b));
    const second = descend(target, seed.uv);
    return first && first.gap <= second.gap ? first.uv : second.uv;
  };
  const point: SurfacePoint = (u, v) => given(periods[0] ? keep(u, 0) : u, periods[1] ? keep(v, 1) : v);
  return { point, locate, domain, periods, poles, steps };
}
