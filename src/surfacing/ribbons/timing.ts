// A jump in a side's speed would crease its patch, and one in its acceleration would break the patch's curvature. So
// each span gets a width and a Möbius map of its parameter, neither of which changes the curve's shape.
import { project, projectDerivative, type Spline } from '../../curves/spline.js';
import { derivative, elevate, type Polynomial } from '../../math/bernstein.js';
import { runningTotals } from '../../math/lists.js';
import { addScaled, clamp, dot, length, pointAt, scale, type Vec3 } from '../../math/vec3.js';

/** For each span, its width, and the factor on its speed at its start. At its end the factor is the inverse. */
export type Timing = { width: number; ratio: number }[];

/** The first and second derivative at the start of a rational span of degree 2 or more. */
export function startDerivatives(span: Polynomial): [Vec3, Vec3] {
  const slope = derivative(span.slice(0, 3)).map((value) => value.map((x) => (x * (span.length - 1)) / 2));
  const [h, first, second] = [span[0], slope[0], derivative(slope)[0].map((x) => x * (span.length - 2))];
  const velocity = projectDerivative(h, first);
  const rest = addScaled(addScaled(pointAt(second, 0), project(h), -second[3]), velocity, -2 * first[3]);
  return [velocity, scale(rest, 1 / h[3])];
}

/** The same for a spline, by its own parameter. */
export function leavingDerivatives({ breaks, spans }: Spline): [Vec3, Vec3] {
  const [velocity, acceleration] = startDerivatives(spans[0]);
  return [scale(velocity, 1 / breaks[1]), scale(acceleration, breaks[1] ** -2)];
}

/** The spans of some curves in a row, with one degree. */
export function joinedSpans(parts: readonly Spline[]): Polynomial[] {
  const degree = parts.reduce((most, { spans }) => Math.max(most, spans[0].length - 1), 2);
  return parts.flatMap(({ spans }) => spans.map((span) => elevate(span, degree)));
}

/** The speed at one end of a span, and the rate at which that grows inwards, over the speed. */
interface Pace {
  speed: number;
  growth: number;
}

function pacesOf(span: Polynomial): Pace[] {
  return [span, span.toReversed()].map(startDerivatives).map(([velocity, acceleration]) => ({
    speed: length(velocity),
    growth: dot(velocity, acceleration) / dot(velocity, velocity),
  }));
}

/** Each span takes up the speed and the acceleration with which the one before ends. */
function chainedTiming(paces: Pace[][]): Timing {
  const timing: Timing = [{ width: 1, ratio: 1 }];
  for (let i = 1; i < paces.length; i++) {
    const [before, start, last] = [paces[i - 1][1], paces[i][0], timing[i - 1]];
    const wanted = (-(before.growth - 2 + 2 * last.ratio) * start.speed) / before.speed;
    const exact = 1 / (1 - (start.growth - wanted) / 2);
    const ratio = Math.abs(exact - 1) < 1e-9 ? 1 : exact;
    timing.push({ ratio, width: (start.speed * ratio * last.width * last.ratio) / before.speed });
  }
  return timing;
}

const speedsOf = (paces: Pace[][], timing: Timing): number[] =>
  timing.flatMap(({ width, ratio }, i) => [(paces[i][0].speed * ratio) / width, paces[i][1].speed / (ratio * width)]);

/** One more Möbius map, of the whole curve, which gives its two ends one speed and keeps its continuity. */
function balancedTiming(paces: Pace[][], timing: Timing): Timing {
  const speeds = speedsOf(paces, timing);
  const whole = clamp(Math.sqrt(speeds[speeds.length - 1] / speeds[0]), 1 / 4, 4);
  const total = timing.reduce((sum, { width }) => sum + width, 0);
  let time = 0;
  return timing.map(({ width, ratio }) => {
    const [from, to] = [time, (time += width / total)].map((t) => t + whole * (1 - t));
    return { width: width / (from * to), ratio: (ratio * from) / to };
  });
}

const isSound = (timing: Timing): boolean =>
  timing.every(({ width, ratio }) => width > 0 && ratio > 0 && width * ratio < Infinity);

/**
 * The timing that makes a G2 curve C2, unless its speed would run away. Then the one that makes it C1. A C2 curve keeps
 * its parameter, unless it is rational and `isEven` asks for one that is nearer to arc length.
 */
export function timingOf(spans: readonly Polynomial[], isEven: boolean): Timing {
  const paces = spans.map(pacesOf);
  const chain = chainedTiming(paces);
  const isRational = spans.some((span) => span.some((value) => Math.abs(value[3] - span[0][3]) > 1e-12));
  if (isSound(chain) && chain.every(({ ratio }) => ratio === 1) && !(isEven && isRational)) return chain;
  const smooth = balancedTiming(paces, chain);
  const speeds = speedsOf(paces, smooth);
  const spread = speeds.reduce((a, b) => Math.max(a, b)) / speeds.reduce((a, b) => Math.min(a, b));
  if (isSound(chain) && isSound(smooth) && spread < 2) return smooth;
  const even = paces.map(([a, b]) => ({ width: Math.sqrt(a.speed * b.speed), ratio: Math.sqrt(b.speed / a.speed) }));
  return isSound(even) ? even : spans.map(() => ({ width: 1, ratio: 1 }));
}

/** The curve on [0, 1], with weights that begin at 1 and do not jump. */
export function timedCurve(spans: readonly Polynomial[], timing: Timing): Spline {
  const times = runningTotals(timing.map(({ width }) => width));
  let weight = 1;
  return {
    breaks: times.map((t) => t / times[timing.length]),
    spans: spans.map((span, i) => {
      const timed = span.map((value, j) => value.map((x) => x * ((weight * timing[i].ratio ** j) / span[0][3])));
      weight = timed[timed.length - 1][3];
      return timed;
    }),
  };
}
