import { PatchloomError } from '../../errors.js';
import { listAt } from '../../math/lists.js';
import { angle, DEGREE, distance, pointAt, sub } from '../../math/vec3.js';
import type { Network, NetworkCurve } from '../../model/network.js';

/** A polyline that turns by more than this at a point is meant to have a corner there. */
const CORNER = 40 * DEGREE;

/** A curve that was made from a file's polylines. It remembers them all, for methods that take them as they are drawn. */
export interface DrawnCurve extends NetworkCurve {
  drawing?: readonly NetworkCurve[];
}

export function polyline(points: readonly number[], line?: number): NetworkCurve {
  if (points.length < 2) throw new PatchloomError('syntax', 'a line needs at least 2 vertices');
  const last = points.length - 1;
  return {
    line,
    degree: 1,
    knots: [0, ...points.keys(), last],
    range: [0, last],
    points,
    weights: points.map(() => 1),
  };
}

/**
 * The curves for the polylines of a file. Lines that continue each other become one, since exporters write a polyline
 * segment by segment. With `smooth`, each run between corners becomes a G2 spline.
 */
export function curvesOfPolylines(
  lines: readonly NetworkCurve[],
  xyz: Network['points'],
  smooth: boolean,
): DrawnCurve[] {
  const ends = new Map<number, { other: number; line?: number; used: { done: boolean } }[]>();
  for (const { points, line } of lines) {
    points.slice(1).forEach((to, i) => {
      if (distance(pointAt(xyz, to), pointAt(xyz, points[i])) === 0) return;
      const used = { done: false };
      for (const [a, other] of [
        [points[i], to],
        [to, points[i]],
      ])
        listAt(ends, a).push({ other, line, used });
    });
  }
  const turnAt = (before: number, at: number, after: number): number =>
    angle(sub(pointAt(xyz, at), pointAt(xyz, before)), sub(pointAt(xyz, after), pointAt(xyz, at)));
  /** The unused segment that goes on most nearly straight from the end of a chain. */
  const extend = (chain: number[]): void => {
    for (;;) {
      const [before, at] = chain.slice(-2);
      const next = ends
        .get(at)!
        .filter(({ other }) => other !== before)
        .sort((a, b) => turnAt(before, at, a.other) - turnAt(before, at, b.other))[0];
      if (!next || next.used.done || turnAt(before, at, next.other) > CORNER) return;
      next.used.done = true;
      chain.push(next.other);
    }
  };
  return [...ends].flatMap(([start, segments]) =>
    segments.flatMap(({ other, line, used }) => {
      if (used.done) return [];
      used.done = true;
      const chain = [start, other];
      extend(chain);
      extend(chain.reverse());
      return [{ ...polyline(chain.reverse(), line), isSmoothed: smooth && chain.length > 2, drawing: lines }];
    }),
  );
}
