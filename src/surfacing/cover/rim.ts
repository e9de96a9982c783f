// The loop that a cover must meet, and the places on it where that is asked for and checked.
import { polylineLength } from '../../curves/spline.js';
import type { Vec3 } from '../../math/vec3.js';

export interface RimPoint {
  point: Vec3;
  /** The curve's derivative. */
  tangent: Vec3;
  /** The unit normal that the surface should have. */
  normal: Vec3;
}

/** One curve of a loop, on [0, 1]. It is smooth between its breaks. */
export interface Side {
  breaks: readonly number[];
  at(t: number): RimPoint;
  /** Whether its normals are only a guess, which a cover may ignore. */
  isFree: boolean;
}

/** Counter-clockwise about its normals. The first side sets the cover's axes. */
export type Rim = readonly Side[];

export interface Station extends RimPoint {
  side: number;
  t: number;
  /** The length of the loop that it stands for in the fit. It is 0 for every other station, which is only checked. */
  weight: number;
}

const LEAST_PER_SPAN = 3;

/** Gives stations round a rim: about `count` fitted ones a side, and more on sides that are long or have many spans. */
export function stationPlacer(rim: Rim): (count: number) => Station[] {
  const spanLengths = rim.map(({ breaks, at }) =>
    breaks
      .slice(1)
      .map((end, s) => polylineLength([0, 1, 2, 3].map((k) => at(breaks[s] + (k / 3) * (end - breaks[s])).point))),
  );
  const lengths = spanLengths.map((own) => own.reduce((a, b) => a + b));
  const half = lengths.reduce((a, b) => a + b) / 2;
  const place = (count: number): Station[] =>
    rim.flatMap(({ breaks, at }, side) => {
      const stations: Station[] = [];
      spanLengths[side].forEach((spanLength, s) => {
        const share = spanLength / Math.min(lengths[side], half);
        const steps = 2 * Math.max(LEAST_PER_SPAN, Math.ceil(count * share));
        const step = (breaks[s + 1] - breaks[s]) / steps;
        for (let k = 0; k < steps; k++) {
          const t = breaks[s] + k * step;
          const own = at(t);
          stations.push({ ...own, side, t, weight: k % 2 ? 2 * step * Math.hypot(...own.tangent) : 0 });
        }
      });
      return [...stations, { ...at(1), side, t: 1, weight: 0 }];
    });
  const placed = new Map<number, Station[]>();
  return (count) => placed.get(count) ?? placed.set(count, place(count)).get(count)!;
}
