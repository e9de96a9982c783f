import { clamp, distance, dot, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import type { Chart, SurfaceJet, SurfacePoint, Uv } from './chart.js';
import type { Range } from './nurbs-points.js';

/** Steps for differences: a small share of each range. */
export const reachIn = (domain: readonly Range[]): number[] =>
  domain.map(([from, to]) => 1e-5 * (Number.isFinite(to - from) ? to - from : 10));

export function wrapped(t: number, range: Range): number {
  const period = range[1] - range[0];
  return t >= range[0] && t <= range[1] ? t : t - period * Math.floor((t - range[0]) / period);
}

export function jetByDifferences(point: SurfacePoint, domain: readonly Range[]): SurfaceJet {
  const [du, dv] = reachIn(domain);
  return (u, v, out) => {
    const here = point(u, v);
    const alongU = point(u + du, v);
    const alongV = point(u, v + dv);
    for (let k = 0; k < 3; k++) {
      out[k] = here[k];
      out[3 + k] = (alongU[k] - here[k]) / du;
      out[6 + k] = (alongV[k] - here[k]) / dv;
    }
  };
}

/** A place on a surface, and how far it is from the point that is sought. */
interface Found {
  uv: Uv;
  gap: number;
}

interface Seed {
  uv: Uv;
  point: Vec3;
}

/** The most seeds each way in the grid that is tried first, and in the other. */
const [FEW_SEEDS, MOST_SEEDS] = [5, 24];
const scratch = new Float64Array(9);

const atShare = (range: Range, share: number): number => (1 - share) * range[0] + share * range[1];

function seedsOf(point: SurfacePoint, domain: readonly Range[], columns: number, rows: number): Seed[] {
  const seeds: Seed[] = [];
  for (let i = 0; i < columns * rows; i++) {
    const u = atShare(domain[0], ((i % columns) + 0.5) / columns);
    const v = atShare(domain[1], (Math.floor(i / columns) + 0.5) / rows);
    seeds.push({ uv: [u, v], point: point(u, v) });
  }
  return seeds;
}

const nearestOf = (seeds: Seed[], target: Vec3): Uv =>
  seeds.reduce((a, b) => (distance(a.point, target) <= distance(b.point, target) ? a : b)).uv;

const keep = ({ periods, domain }: Chart, axis: number, t: number): number =>
  periods[axis] ? wrapped(t, domain[axis]) : clamp(t, domain[axis][0], domain[axis][1]);

function descend(chart: Chart, target: Vec3, start: Uv, enough: number): Found {
  const width = chart.domain[0][1] - chart.domain[0][0];
  const height = chart.domain[1][1] - chart.domain[1][0];
  let u = keep(chart, 0, start[0]);
  let v = keep(chart, 1, start[1]);
  for (let round = 0; ; round++) {
    chart.jet(u, v, scratch);
    const rest = sub(target, pointAt(scratch, 0));
    const gap = Math.sqrt(dot(rest, rest));
    if (gap < enough || round === 8) return { uv: [u, v], gap };
    const a = pointAt(scratch, 1);
    const b = pointAt(scratch, 2);
    const damping = 1e-12 * (dot(a, a) * width * width + dot(b, b) * height * height);
    const aa = dot(a, a) + damping / (width * width);
    const ab = dot(a, b);
    const bb = dot(b, b) + damping / (height * height);
    const stepU = (bb * dot(a, rest) - ab * dot(b, rest)) / (aa * bb - ab * ab) || 0;
    const stepV = (aa * dot(b, rest) - ab * dot(a, rest)) / (aa * bb - ab * ab) || 0;
    u = keep(chart, 0, u + clamp(stepU, -width / 4, width / 4));
    v = keep(chart, 1, v + clamp(stepV, -height / 4, height / 4));
    if (Math.abs(stepU) < 1e-5 * width && Math.abs(stepV) < 1e-5 * height) return { uv: [u, v], gap };
  }
}

/** For a surface without an inverse in closed form: Newton's steps from a neighbour, or from the nearest of a grid. */
export function searchedChart(
  givenPoint: SurfacePoint,
  givenJet: SurfaceJet,
  domain: readonly Range[],
  detail: readonly number[],
  breaks: Chart['breaks'],
): Chart {
  const steps = [clamp(detail[0], 3, MOST_SEEDS), clamp(detail[1], 3, MOST_SEEDS)];
  const few = seedsOf(givenPoint, domain, Math.min(steps[0], FEW_SEEDS), Math.min(steps[1], FEW_SEEDS));
  let many: Seed[] | undefined;
  const size = few.reduce((most, { point }) => Math.max(most, distance(point, few[0].point)), 0);
  const isSame = (a: Vec3, b: Vec3): boolean => distance(a, b) < 1e-5 * size;
  const periods = [0, 0];
  const poles: Chart['poles'] = [];
  for (let axis = 0; axis < 2; axis++) {
    const [low, high] = domain[axis].map((at) => {
      const points = [0, 0.3, 0.7]
        .map((share) => atShare(domain[1 - axis], share))
        .map((other) => (axis === 0 ? givenPoint(at, other) : givenPoint(other, at)));
      if (points.every((point) => isSame(point, points[0]))) poles.push({ axis, at });
      return points;
    });
    if (low.every((point, i) => isSame(point, high[i]))) periods[axis] = domain[axis][1] - domain[axis][0];
  }

  const locate = (target: Vec3, near?: Uv): Uv => {
    const first = descend(chart, target, near ?? nearestOf(few, target), 1e-5 * size);
    if (first.gap < (near ? 1e-3 : 1e-4) * size) return first.uv;
    many ??= seedsOf(givenPoint, domain, steps[0], steps[1]);
    const second = descend(chart, target, nearestOf(many, target), 1e-5 * size);
    return first.gap <= second.gap ? first.uv : second.uv;
  };
  const round = (axis: number, t: number): number => (periods[axis] ? wrapped(t, domain[axis]) : t);
  const point: SurfacePoint = (u, v) => givenPoint(round(0, u), round(1, v));
  const jet: SurfaceJet = (u, v, out) => givenJet(round(0, u), round(1, v), out);
  const chart: Chart = { point, jet, locate, domain, periods, poles, steps, breaks };
  return chart;
}
