// Fits a net on one chart, and halves the knot spans in which it misses the rim.
import { intervalOf } from '../../math/buckets.js';
import type { Vec2 } from '../../math/vec2.js';
import { angle, clamp, cross, decompose, distance, sub, type Vec3 } from '../../math/vec3.js';
import { inRectangle, type Chart } from './chart.js';
import { netSolver, type Layout, type NetSolver, type Weights } from './least-squares.js';
import { netJet, type Breaks } from './net.js';
import type { Station } from './rim.js';

export interface Limits {
  /** Between the rim and the surface. */
  distance: number;
  /** Between their normals, in radians, along the sides that are not free. */
  angle?: number;
}

export interface Fit {
  layout: Layout;
  breaks: Breaks;
  points: Float64Array;
  solve: NetSolver;
  /** The worst that was found at any station. */
  reached: Required<Limits>;
}

const WEIGHTS: Weights = { slope: 1e-4, bending: 1e-9 };
/** After this many rounds, it is fairness that holds the surface off the rim, so it gives way. */
const FIRM_ROUNDS = 4;
const MOST_ROUNDS = 9;
const MOST_SPANS = 64;
/** Leaves room for what lies between the stations. */
export const SAFETY = 0.9;

export function layOut({ frame, lay }: Chart, stations: Station[]): Layout {
  const laid = lay(stations);
  return { frame, stations, laid, ...inRectangle(laid.map(({ xy }) => xy)) };
}

/** A surface may slide along itself, so the distance is taken after one step towards the nearest point. */
function distanceAfterSliding(jetAt: (place: Vec2) => Vec3[], [u, v]: Vec2, point: Vec3): number {
  const [position, du, dv] = jetAt([u, v]);
  const step = decompose(sub(point, position), du, dv);
  return Math.min(distance(point, position), distance(point, jetAt([clamp(u + step[0]), clamp(v + step[1])])[0]));
}

function halved(breaks: readonly number[], places: number[]): readonly number[] {
  const spans = new Set(places.map((t) => intervalOf(breaks, t)));
  if (breaks.length - 1 + spans.size > MOST_SPANS) return breaks;
  return breaks.flatMap((t, span) => (spans.has(span) ? [t, (t + breaks[span + 1]) / 2] : t));
}

/** The first net that keeps the limits, or else the one that comes nearest. */
export function refine(
  chart: Chart,
  stationsFor: (count: number) => Station[],
  limits: Limits,
  isFree: (side: number) => boolean,
): Fit {
  let breaks: Breaks = [0, 1].map(() => [0, 1]);
  let best: { fit: Fit; excess: number } | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const layout = layOut(chart, stationsFor(Math.max(16, ...breaks.map(({ length }) => 4 * (length - 1)))));
    const give = 4 ** -Math.max(0, round - FIRM_ROUNDS);
    const solve = netSolver(layout, breaks, { slope: give * WEIGHTS.slope, bending: give ** 2 * WEIGHTS.bending });
    const points = solve((station) => station);
    const jetAt = (place: Vec2): Vec3[] => netJet(breaks, points, place);

    const reached = { distance: 0, angle: 0 };
    const excessOf = (gap: number, kink: number): number =>
      Math.max(gap / (SAFETY * limits.distance), kink / (limits.angle ?? Infinity));
    const missed = layout.places.filter((place, i) => {
      const { point, normal, side } = layout.stations[i];
      const [position, du, dv] = jetAt(place);
      const gap = chart.isHeightField ? distance(point, position) : distanceAfterSliding(jetAt, place, point);
      const kink = isFree(side) ? 0 : angle(normal, cross(du, dv));
      [reached.distance, reached.angle] = [Math.max(reached.distance, gap), Math.max(reached.angle, kink)];
      return excessOf(gap, kink) > 1;
    });
    const excess = excessOf(reached.distance, reached.angle);
    if (!best || excess < best.excess) best = { fit: { layout, breaks, points, solve, reached }, excess };
    if (missed.length === 0) break;
    breaks = breaks.map((own, axis) =>
      halved(
        own,
        missed.map((place) => place[axis]),
      ),
    );
  }
  return best!.fit;
}
