import { add, cross, dot, length, pointAt, sub, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { fansRound, type Fan } from './caps.js';
import type { Level } from './level.js';

/** Estimates how far the caps round a vertex would lie from the limit. `xyz` are the points of the stencils. */
export type CapError = (level: Level, vertex: number, xyz: Float64Array, depth: number) => number;

/** A cage that is flat at rest may be bent later. Each cage face is taken to rise by at least this share of its size. */
const LEAST_RISE = 0.1;
/** What rounding a finite sharpness can cost, and how far a cap's points can slide, as shares of the ring's radius. */
const [SHARPNESS_SHARE, SLIDING_SHARE] = [0.15, 0.04];

/** The error for each unit of the ring's rise from its plane: the worst found on random cages, and a margin. */
function riseShare({ kind, size }: Fan, isDart: boolean): number {
  if (kind !== 'inner' || isDart) return 0.15;
  return size === 2 ? 0.15 : size <= 5 ? 0.02 : size === 6 ? 0.04 : 0.1;
}

/** The spokes and diagonals of a fan, from its vertex. */
function ringOf(level: Level, vertex: number, { first, size }: Fan, xyz: Float64Array): Vec3[] {
  const { edges, ends } = level.star(vertex);
  const centre = pointAt(xyz, level.point[vertex]);
  return Array.from({ length: 2 * size + 1 }, (_, k) => {
    const j = first + (k >> 1);
    return sub(
      pointAt(xyz, k & 1 ? level.diagonal(edges[j % edges.length]) : level.point[ends[j % ends.length]]),
      centre,
    );
  });
}

const most = (ring: Vec3[], measure: (offset: Vec3) => number): number =>
  ring.reduce((total, offset) => Math.max(total, measure(offset)), 0);

/** Cap and limit both lie in the plane of a flat ring, so their distance grows with its rise from that plane. */
export const shapeError: CapError = (level, vertex, xyz, depth) => {
  const star = level.star(vertex);
  let worst = 0;
  for (const fan of fansRound(star, level.pin[vertex])) {
    const ring = ringOf(level, vertex, fan, xyz);
    const radius = most(ring, length);
    const normal = unit(ring.slice(1).reduce((total, offset, k) => add(total, cross(ring[k], offset)), ZERO));
    const rise = normal === ZERO ? radius : most(ring, (offset) => Math.abs(dot(offset, normal)));
    const bent = riseShare(fan, star.infiniteCount > 0) * Math.max(rise, (LEAST_RISE * radius) / 2 ** depth);
    worst = Math.max(worst, bent, star.semiSharp.length > 0 ? SHARPNESS_SHARE * radius : 0);
  }
  return worst;
};

/** For texture coordinates, which are flat, and whose only error is that they slide. */
export const slidingError: CapError = (level, vertex, xyz) => {
  const star = level.star(vertex);
  const whole: Fan = { kind: 'inner', first: 0, size: star.edges.length, isClosed: true };
  return (
    (star.semiSharp.length > 0 ? SHARPNESS_SHARE : SLIDING_SHARE) * most(ringOf(level, vertex, whole, xyz), length)
  );
};
