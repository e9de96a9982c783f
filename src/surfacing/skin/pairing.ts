// Pairs the places of two rings that face each other, by their angles about the axis between them.
import { project } from '../../curves/spline.js';
import { valueAt } from '../../math/bernstein.js';
import { cross, dot, perpendicular, sub, type Vec3 } from '../../math/vec3.js';
import { railOn, type Run } from './net.js';

/** A run of a ring, and a share of it that is under 1. */
export type Place = readonly [run: number, share: number];

/** Corners that are nearer than this angle are joined to each other, though that twists the tube a little. */
const TWIST = 0.1;

const wrapped = (radians: number): number => radians - 2 * Math.PI * Math.floor(radians / (2 * Math.PI));
const apart = (a: number, b: number): number => Math.min(wrapped(a - b), wrapped(b - a));

/** Every corner of either ring, with the place opposite it. Both rings run counter-clockwise about `axis`. */
export function pairRings(rings: readonly Run[][], origin: Vec3, axis: Vec3): Place[][] {
  const x = perpendicular(axis);
  const y = cross(axis, x);
  const rails = rings.map((ring) => ring.map(railOn));
  const angleAt = (ring: number, run: number, share: number): number => {
    const offset = sub(project(valueAt(rails[ring][run], share)), origin);
    return Math.atan2(dot(offset, y), dot(offset, x));
  };
  const angles = rings.map((runs, ring) => runs.map((_, run) => angleAt(ring, run, 0)));
  const slack = angles.map((all) =>
    all.map((at, i) => Math.min(TWIST, apart(at, all.at(i - 1)!) / 3, apart(at, all[(i + 1) % all.length]) / 3)),
  );
  const placeAt = (ring: number, target: number): Place => {
    const past = angles[ring].map((start) => wrapped(target - start));
    const run = past.indexOf(Math.min(...past));
    let share = 0.5;
    for (let step = 0.25; step > 1e-9; step /= 2)
      share += apart(angleAt(ring, run, share), angles[ring][run]) < past[run] ? step : -step;
    // A cap has a corner at the middle of each side.
    return [run, Math.abs(share - 0.5) < 1e-3 ? 0.5 : share];
  };
  const partners = angles[0].map((at, i) =>
    angles[1].findIndex((other, j) => apart(at, other) < Math.min(slack[0][i], slack[1][j])),
  );
  return [
    ...partners.map((j, i): Place[] => [[i, 0], j >= 0 ? [j, 0] : placeAt(1, angles[0][i])]),
    ...angles[1].flatMap((at, j): Place[][] => (partners.includes(j) ? [] : [[placeAt(0, at), [j, 0]]])),
  ].sort(([a], [b]) => a[0] - b[0] || a[1] - b[1]);
}
