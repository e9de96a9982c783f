// The volume under a face, to a few percent: enough to tell the inside of a shell from its outside.
import { reverseTrack, trackPoint, type Track } from '../../curves/track.js';
import { boundedSteps, isSegment, trackEnd, trackStart } from '../../curves/track-shape.js';
import { smallArray } from '../../math/slab.js';
import { areaVector, cross, dot, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { chartOf, type Chart, type Uv } from './chart.js';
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

/** Integrates (S - apex) · (Su × Sv) along lines on which coordinate `across` varies. */
class Strips {
  /** Where the surface may bend sharply, over three periods if it is closed. */
  private readonly breaks: number[] = [];
  private readonly jet = smallArray(9);

  constructor(
    private readonly chart: Chart,
    private readonly apex: Vec3,
    private readonly across: number,
    private readonly steps: number,
  ) {
    const [breaks, period] = [chart.breaks[across], chart.periods[across]];
    for (let turn = period ? -1 : 0; turn <= (period ? 1 : 0) && breaks.length <= MOST_BREAKS; turn++)
      for (const t of breaks) this.breaks.push(t + turn * period);
  }

  /** Along the line on which the other coordinate is `at`. */
  integral(at: number, from: number, to: number): number {
    if (from > to) return -this.integral(at, to, from);
    const { breaks } = this;
    let total = 0;
    for (let i = 0; i <= breaks.length && from < to; i++) {
      const stop = i < breaks.length ? Math.min(breaks[i], to) : to;
      if (stop <= from) continue;
      total += this.smoothIntegral(at, from, stop);
      from = stop;
    }
    return total;
  }

  private smoothIntegral(at: number, from: number, to: number): number {
    const { chart, across, jet } = this;
    const range = chart.domain[across];
    const count = Math.ceil(Math.min(1, (to - from) / (range[1] - range[0])) * this.steps * 0.5) || 1;
    let total = 0;
    for (let i = 0; i < 2 * count; i++) {
      const t = from + ((to - from) * ((i >> 1) + GAUSS[i & 1])) / count;
      chart.jet(across === 1 ? at : t, across === 1 ? t : at, jet);
      total += dot(sub(pointAt(jet, 0), this.apex), cross(pointAt(jet, 1), pointAt(jet, 2)));
    }
    return (total * (to - from)) / (2 * count);
  }
}

/** The sum of the strips from a base line to each step of a polyline, but for steps of less than the `least` width. */
function fluxUnder(trace: readonly Uv[], strips: Strips, across: number, base: number, least: number): number {
  const along = 1 - across;
  let flux = 0;
  for (let i = 1; i < trace.length; i++) {
    const a = trace[i - 1];
    const b = trace[i];
    const width = b[along] - a[along];
    if (Math.abs(width) > least)
      flux += width * strips.integral((a[along] + b[along]) / 2, base, (a[across] + b[across]) / 2);
  }
  return flux;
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
  const chart = chartOf(surface);
  const stepsAlong = (axis: number): number => Math.min(chart.steps[axis], density === FINE ? Infinity : 6);
  const { periods, poles, domain } = chart;
  const traces = loops.map((loop) => traceLoop(chart, tracksOfLoop(part, loop), density));
  const across = poles[0]?.axis ?? (traces.some((trace) => turnsOf(chart, trace, 1) !== 0) ? 0 : 1);
  const base = poles[0]?.at ?? traces[0]?.[0][across] ?? 0;
  const along = 1 - across;
  const strips = new Strips(chart, apex, across, stepsAlong(across));
  const least = Number.isFinite(domain[along][1]) ? 1e-7 * (domain[along][1] - domain[along][0]) : 0;
  let [flux, area] = [0, 0];
  for (const trace of traces) {
    area += signedArea(trace, across, base);
    flux += (across === 1 ? -1 : 1) * fluxUnder(trace, strips, across, base, least);
  }
  // On a closed surface, loops fix the face only up to whole copies of the surface.
  if (periods[along] && (periods[across] || poles.length === 2)) {
    const sign = isReversed ? -1 : 1;
    const copies = Math.ceil((sign * area) / (periods[along] * (domain[across][1] - domain[across][0])) - 1e-4) - 1;
    const count = 2 * stepsAlong(along);
    for (let i = 0; i < count && copies !== 0; i++) {
      const at = domain[along][0] + (periods[along] * (i + 0.5)) / count;
      flux -= (sign * copies * periods[along] * strips.integral(at, ...domain[across])) / count;
    }
  }
  return flux / 3;
}
