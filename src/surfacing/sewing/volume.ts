// The volume under a face, to a few percent: enough to tell the inside of a shell from its outside.
import { reverseTrack, trackPoint, type Track } from '../../curves/track.js';
import { boundedSteps, isSegment, trackEnd, trackStart } from '../../curves/track-shape.js';
import { areaVector, cross, dot, sub, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { chartOf, type Chart } from './chart.js';
import { reachIn } from './searched-chart.js';
import { signedArea, traceLoop, turnsOf } from './winding.js';

/** How finely faces are sampled. */
export const [COARSE, FINE] = [1, 3];
const MOST_BREAKS = 64;
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

export const tracksOfLoop = ({ edges }: Pick<BrepPart, 'edges'>, loop: readonly number[]): Track[] =>
  loop.map((directed) => (directed & 1 ? reverseTrack(edges[directed >> 1].curve) : edges[directed >> 1].curve));

export const polygonOfLoop = ({ edges }: BrepPart, loop: readonly number[], density = FINE): Vec3[] =>
  loop.flatMap((directed) => {
    const { curve } = edges[directed >> 1];
    if (isSegment(curve)) return [directed & 1 ? trackStart(curve) : trackEnd(curve)];
    const steps = boundedSteps(curve, 2 * density, 1, 16 * density);
    return (directed & 1 ? steps.reverse() : steps).slice(1).map((t) => trackPoint(curve, t));
  });

/** The integral of (S - apex) · (Su × Sv) along coordinate `across`, where the other is `at`. */
function strip(chart: Chart, apex: Vec3, across: number, at: number, from: number, to: number): number {
  if (from > to) return -strip(chart, apex, across, at, to, from);
  const [breaks, period] = [chart.breaks?.[across] ?? [], chart.periods[across]];
  const repeated = period ? [-period, 0, period].flatMap((shift) => breaks.map((t) => t + shift)) : breaks;
  const stops = [...(breaks.length > MOST_BREAKS ? [] : repeated.filter((t) => t > from && t < to)), to];
  return stops.reduce((total, stop, i) => total + smoothStrip(chart, apex, across, at, stops[i - 1] ?? from, stop), 0);
}

function smoothStrip(chart: Chart, apex: Vec3, across: number, at: number, from: number, to: number): number {
  if (!(from < to)) return 0;
  const [low, high] = chart.domain[across];
  const count = Math.ceil(Math.min(1, (to - from) / (high - low)) * chart.steps[across] * 0.5) || 1;
  const [du, dv] = reachIn(chart.domain);
  let total = 0;
  for (let i = 0; i < 2 * count; i++) {
    const t = from + ((to - from) * ((i >> 1) + GAUSS[i & 1])) / count;
    const [u, v] = across === 1 ? [at, t] : [t, at];
    const here = chart.point(u, v);
    total += dot(sub(here, apex), cross(sub(chart.point(u + du, v), here), sub(chart.point(u, v + dv), here)));
  }
  return (total * (to - from)) / (2 * count * du * dv);
}

/** The signed volume of the cone from `apex` over a face, by Green's theorem along its loops. */
export function volumeUnder(
  part: BrepPart,
  { surface, loops, isReversed }: BrepFace,
  apex: Vec3,
  density = FINE,
): number {
  if (surface.type === 'plane') {
    const polygons = loops.map((loop) => polygonOfLoop(part, loop, density));
    return polygons.reduce((total, polygon) => total + dot(sub(polygon[0], apex), areaVector(polygon)) / 6, 0);
  }
  const whole = chartOf(surface);
  const chart = density === FINE ? whole : { ...whole, steps: whole.steps.map((count) => Math.min(count, 6)) };
  const { periods, poles, domain } = chart;
  const traces = loops.map((loop) => traceLoop(chart, tracksOfLoop(part, loop), density));
  const across = poles[0]?.axis ?? (traces.some((trace) => turnsOf(chart, trace, 1) !== 0) ? 0 : 1);
  const base = poles[0]?.at ?? traces[0]?.[0][across] ?? 0;
  const along = 1 - across;
  let [flux, area] = [0, 0];
  for (const trace of traces) {
    area += signedArea(trace, across, base);
    for (let i = 1; i < trace.length; i++) {
      const [a, b] = [trace[i - 1], trace[i]];
      const width = (across === 1 ? -1 : 1) * (b[along] - a[along]);
      if (Math.abs(width) > 1e-7 * (domain[along][1] - domain[along][0]) || !Number.isFinite(domain[along][1]))
        flux += width * strip(chart, apex, across, (a[along] + b[along]) / 2, base, (a[across] + b[across]) / 2);
    }
  }
  // On a closed surface, loops fix the face only up to whole copies of the surface.
  if (periods[along] && (periods[across] || poles.length === 2)) {
    const sign = isReversed ? -1 : 1;
    const copies = Math.ceil((sign * area) / (periods[along] * (domain[across][1] - domain[across][0])) - 1e-4) - 1;
    const count = 2 * chart.steps[along];
    for (let i = 0; i < count && copies !== 0; i++) {
      const at = domain[along][0] + (periods[along] * (i + 0.5)) / count;
      flux -= (sign * copies * periods[along] * strip(chart, apex, across, at, ...domain[across])) / count;
    }
  }
  return flux / 3;
}
