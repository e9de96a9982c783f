// The places at which a terrain's height is given: the input's points, with those that repeat each other merged.
import Delaunator from 'delaunator';
import { counted, listed, PatchloomError, rounded } from '../../errors.js';
import { boxOf } from '../../math/box.js';
import { bucket, bucketsOf, type Buckets } from '../../math/buckets.js';
import { clamp } from '../../math/vec3.js';
import { weldPoints } from '../../math/weld.js';
import { nextEdge, planDistance, turnOf } from './triangulate.js';

/** Points as east, north and height, packed. */
export interface Samples {
  points: Float64Array;
  /** Where one comes from, such as "line 7". */
  nameOf(sample: number): string;
}

/** The samples at each site. */
export type Sites = Buckets;

/** Past this, the equations and their factor take several GB. */
export const MOST_SITES = 150_000;

export const planOf = (points: Float64Array): Float64Array => points.filter((_, at) => at % 3 < 2);

export function extentOf(points: Float64Array): number {
  const { min, max } = boxOf(points);
  return Math.max(max[0] - min[0], max[1] - min[1]);
}

/** The mean of each site's samples. Where they agree, so does the mean, to the last digit. */
export function sitePoints(sites: Sites, points: Float64Array): Float64Array {
  return new Float64Array(3 * (sites.start.length - 1)).map((_, at) => {
    const [samples, k] = [bucket(sites, Math.floor(at / 3)), at % 3];
    const first = points[3 * samples[0] + k];
    return first + samples.reduce((sum, sample) => sum + (points[3 * sample + k] - first), 0) / samples.length;
  });
}

export function sitesOf(samples: Samples, mergeDistance: number | undefined, warnings: string[]): Sites {
  const { points } = samples;
  const extent = extentOf(points);
  const reach = Math.max(mergeDistance ?? usualReach(planOf(points), extent), 1e-9 * extent);
  const leaders = weldPoints(
    points.map((x, at) => (at % 3 < 2 ? x : 0)),
    reach,
  );
  const siteOf = new Uint32Array(leaders.length);
  let count = 0;
  leaders.forEach((leader, sample) => (siteOf[sample] = leader === sample ? count++ : siteOf[leader]));
  const sites = bucketsOf(siteOf.length, count, (sample) => siteOf[sample]);

  if (count > MOST_SITES) {
    const advice = `a mergeDistance (--merge-distance) of ${rounded(extent / 200, 2)} would thin them`;
    throw new PatchloomError('limit', `a terrain takes up to ${counted(MOST_SITES, 'point')}, not ${count}; ${advice}`);
  }
  const stray = strayOf(samples);
  if (count < 3) {
    const places = `${counted(count, 'place')}${count < siteOf.length ? ` more than ${rounded(reach)} apart` : ''}`;
    throw new PatchloomError(
      'bad-geometry',
      `a terrain needs heights at 3 places or more, and there are only ${places}${stray && `; ${stray}`}`,
    );
  }
  checkWidth(samples, stray);
  if (stray) warnings.push(stray);
  reportMerges(samples, leaders, reach, warnings);
  return sites;
}

/** Two heights at nearly one place force a steep slope, and so a wave. Dense clusters in a wide plan keep their detail. */
function usualReach(plan: Float64Array, extent: number): number {
  const { triangles } = new Delaunator(plan.map((x, at) => (x - plan[at % 2]) / (extent || 1)));
  const lengths = Float64Array.from(triangles, (from, edge) => planDistance(plan, from, triangles[nextEdge(edge)]));
  const spacing = lengths.sort()[lengths.length >> 1] ?? 0;
  return clamp(spacing / 50, 1e-6 * extent, 1e-4 * extent);
}

function farthest(count: number, measure: (sample: number) => number): number {
  let best = 0;
  for (let sample = 1; sample < count; sample++) if (measure(sample) > measure(best)) best = sample;
  return best;
}

/** Tells of a point far from all the others, as a row of zeros is among map coordinates. */
function strayOf({ points, nameOf }: Samples): string {
  const count = points.length / 3;
  const [x, y] = [0, 1].map((k) => points.filter((_, at) => at % 3 === k).sort()[count >> 1]);
  const away = new Float64Array(count).map((_, i) => Math.hypot(points[3 * i] - x, points[3 * i + 1] - y));
  const [worst, usual] = [farthest(count, (i) => away[i]), away.toSorted()[Math.floor(0.9 * (count - 1))]];
  if (!(usual > 0 && away[worst] > 100 * usual)) return '';
  return `the point of ${nameOf(worst)} lies ${rounded(away[worst])} from the middle, and nine in ten lie within ${rounded(usual)}`;
}

function checkWidth({ points, nameOf }: Samples, stray: string): void {
  const [plan, count] = [planOf(points), points.length / 3];
  const a = farthest(count, (i) => planDistance(plan, 0, i));
  const b = farthest(count, (i) => planDistance(plan, a, i));
  const turn = (i: number): number => Math.abs(turnOf(plan, a, b, i));
  if (turn(farthest(count, turn)) > 1e-4 * planDistance(plan, a, b) ** 2) return;
  throw new PatchloomError(
    'bad-geometry',
    `the points are collinear: seen from above, they lie on one line from ${nameOf(Math.min(a, b))} to ` +
      `${nameOf(Math.max(a, b))}, so the slope across it is unknown${stray && `; ${stray}`}`,
  );
}

/** A point that is merely listed twice needs no warning. */
function reportMerges({ points, nameOf }: Samples, leaders: Uint32Array, reach: number, warnings: string[]): void {
  const { min, max } = boxOf(points);
  const gap = (sample: number, k: number): number => Math.abs(points[3 * sample + k] - points[3 * leaders[sample] + k]);
  const differing = Array.from(leaders.keys()).filter((sample) => gap(sample, 2) > 1e-9 * (max[2] - min[2]));
  if (differing.length === 0) return;
  differing.sort((a, b) => gap(b, 2) - gap(a, 2));
  const pairs = differing.map((sample) => `${nameOf(sample)} with ${nameOf(leaders[sample])}`);
  warnings.push(
    `merged ${counted(differing.length, 'repeated point')} with another within ${rounded(reach)}, at their mean; ` +
      `the heights differ by up to ${rounded(gap(differing[0], 2))}: ${listed(pairs, 4)}`,
  );
}
