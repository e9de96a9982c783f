// Which way the loops of a face run on its surface.
import { trackPoint, type Track } from '../../curves/track.js';
import { boundedSteps, isSegment, roughLength, trackStart } from '../../curves/track-shape.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import type { Chart, Uv } from './chart.js';

/** A loop as a polyline without jumps. It ends at its start, or whole periods from there if it goes round the surface. */
export function traceLoop(chart: Chart, loop: readonly Track[], density: number): Uv[] {
  const trace: Uv[] = [];
  const [p, q] = chart.periods;
  const follow = (uv: Uv, before = uv): Uv => {
    return [
      p ? uv[0] - p * Math.round((uv[0] - before[0]) / p) : uv[0],
      q ? uv[1] - q * Math.round((uv[1] - before[1]) / q) : uv[1],
    ];
  };
  const isFlat = chart.steps[0] === 1;
  for (const track of loop) {
    const steps = boundedSteps(track, density, isSegment(track) ? (isFlat ? 1 : 2) : 4, 4 * density * density + 2);
    const last = steps.length - 1;
    // An end may be a pole, where one coordinate says nothing.
    if (chart.poles.length > 0) {
      steps[0] += 0.02 * (steps[1] - steps[0]);
      steps[last] -= 0.02 * (steps[last] - steps[last - 1]);
    } else steps.pop();
    for (const t of steps) trace.push(follow(chart.locate(trackPoint(track, t), trace.at(-1)), trace.at(-1)));
  }
  trace.push(follow(trace[0], trace.at(-1)));
  return trace;
}

export const advance = (trace: readonly Uv[], axis: number): number => trace[trace.length - 1][axis] - trace[0][axis];

/** How often a loop goes round the surface along `axis`. */
export const turnsOf = ({ periods }: Chart, trace: readonly Uv[], axis: number): number =>
  periods[axis] ? Math.round(advance(trace, axis) / periods[axis]) : 0;

/** The signed area between a polyline and the line on which coordinate `across` is `base`. */
export function signedArea(trace: readonly Uv[], across = 1, base = trace[0][across]): number {
  let area = 0;
  for (let i = 1; i < trace.length; i++)
    area += (trace[i][1 - across] - trace[i - 1][1 - across]) * (trace[i][across] + trace[i - 1][across] - 2 * base);
  return across === 1 ? -area / 2 : area / 2;
}

/** For closed polylines, of which the largest is the outer one: 1 if it has the face on its left, otherwise -1. */
export function sensesOfClosed(traces: readonly Uv[][]): number[] {
  const areas = traces.map((trace) => signedArea(trace));
  const outer = areas.reduce((best, area, i) => (Math.abs(area) > Math.abs(areas[best]) ? i : best), 0);
  return areas.map((area, i) => (area >= 0 === (i === outer) ? 1 : -1));
}

/**
 * For each loop, 1 if it has the face on its left, -1 if on its right, and 0 where either could be meant.
 * `inside` is a point that the face is likely to hold or reach towards.
 */
export function sensesOnChart(chart: Chart, loops: readonly Track[][], inside?: Vec3): number[] {
  const traces = loops.map((loop) => traceLoop(chart, loop, 2));
  const around = [0, 1].find((axis) => traces.some((trace) => turnsOf(chart, trace, axis) !== 0));
  if (around === undefined) return sensesOfClosed(traces);

  const across = 1 - around;
  const rings = traces.flatMap((trace, i) => (turnsOf(chart, trace, around) === 0 ? [] : i));
  const senses: number[] = traces.map((trace) => (signedArea(trace) > 0 ? -1 : 1));
  const level = (i: number): number => traces[i].reduce((total, uv) => total + uv[across], 0) / traces[i].length;
  const senseTowards = (i: number, base: number): number => Math.sign(signedArea(traces[i], across, base));
  if (rings.length === 2 && !chart.periods[across]) {
    const [a, b] = rings;
    [senses[a], senses[b]] = [senseTowards(a, level(b)), senseTowards(b, level(a))];
  } else if (rings.length === 1) {
    const poles = chart.poles.filter(({ axis }) => axis === across).map(({ at }) => at);
    const touched = poles.filter((at) => {
      const pole = across === 1 ? chart.point(chart.domain[0][0], at) : chart.point(at, chart.domain[1][0]);
      return loops[rings[0]].some((track) => distance(trackStart(track), pole) < 1e-3 * roughLength(track));
    });
    const bases = touched.length > 0 ? touched : poles.length > 1 && inside ? [chart.locate(inside)[across]] : poles;
    senses[rings[0]] = bases.length === 1 ? senseTowards(rings[0], bases[0]) : 0;
  } else for (const ring of rings) senses[ring] = 0;
  return senses;
}
