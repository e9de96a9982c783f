import { clamp, distance, dot, sub, type Vec3 } from '../../math/vec3.js';
import type { Chart, SurfacePoint, Uv } from './chart.js';
import type { Range } from './nurbs-points.js';

/** Steps for differences: a small share of each range. */
export const reachIn = (domain: readonly Range[]): number[] =>
  domain.map(([from, to]) => 1e-5 * (Number.isFinite(to - from) ? to - from : 10));

export const wrapped = (t: number, [from, to]: Range): number =>
  t >= from && t <= to ? t : t - (to - from) * Math.floor((t - from) / (to - from));

/** For a surface without an inverse in closed form: Newton's steps from a neighbour, or from the nearest of a grid. */
export function searchedChart(given: SurfacePoint, domain: readonly Range[], detail: readonly number[]): Chart {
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
