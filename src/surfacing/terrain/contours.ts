// Heights from contour lines: samples at even steps along each.
import { curvePoint, stepsOf } from '../../curves/spline.js';
import { counted, PatchloomError } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import { intervalOf } from '../../math/buckets.js';
import { range } from '../../math/lists.js';
import { add, clamp, distance, pointAt, type Vec3 } from '../../math/vec3.js';
import { nameCurves, splineOfCurve, type Network, type NetworkCurve } from '../../model/network.js';
import type { Steps } from '../../steps.js';
import { reportCrossings } from './crossings.js';
import { MOST_SITES } from './sites.js';

/** The default spacing gives a number of samples in this range. */
const [FEWEST, MOST] = [100, 20_000];

/** A curve as a fine polyline. */
interface Trace {
  parameters: number[];
  points: Vec3[];
  /** From its start to each point. */
  lengths: number[];
}

/** Relative to its own first point, a level curve stays exactly level. */
function evaluator(curve: NetworkCurve, xyz: Float64Array): { steps(): number[]; at(t: number): Vec3 } {
  const origin = pointAt(xyz, curve.points[0]);
  const spline = splineOfCurve(curve, xyz, origin);
  const perSpan = curve.degree === 1 && !curve.isSmoothed ? 1 : Math.max(2, Math.ceil(64 / spline.spans.length));
  return { steps: () => stepsOf(spline, perSpan), at: (t) => add(origin, curvePoint(spline, t)) };
}

function traceOf(curve: NetworkCurve, xyz: Float64Array): Trace {
  const { steps, at } = evaluator(curve, xyz);
  const parameters = steps();
  const points = parameters.map(at);
  let length = 0;
  return { parameters, points, lengths: points.map((point, i) => (length += distance(point, points[i - 1] ?? point))) };
}

export const outlinesOf = ({ curves }: Network, xyz: Float64Array): Vec3[][] =>
  curves.map((curve) => traceOf(curve, xyz).points);

/** The axis along which every curve is level, or else z. */
export function levelAxis({ curves, points }: Network): number {
  const boxes = curves.map((curve) => boxOf(curve.points.flatMap((point) => pointAt(points, point))));
  const slack = 1e-5 * diagonal(boxOf(points));
  return [2, 1, 0].find((axis) => boxes.every(({ min, max }) => max[axis] - min[axis] <= slack)) ?? 2;
}

interface Contours {
  /** The samples, for any positions of the network's points. */
  sample(xyz: Float64Array): Float64Array;
  nameOf(sample: number): string;
}

/** The network's heights are its z. Points that no curve uses are spot heights. */
export function* contoursOf(network: Network, spacing: number | undefined, warnings: string[]): Steps<Contours> {
  const { curves, points } = network;
  const traces: Trace[] = [];
  for (const curve of curves)
    if (traces.push(traceOf(curve, points)) % 256 === 0)
      yield { done: traces.length / curves.length, step: 'sampling contours' };
  const total = traces.reduce((sum, { lengths }) => sum + lengths.at(-1)!, 0);
  if (!(total > 0)) throw new PatchloomError('bad-geometry', 'the contour lines have no length');
  const { min, max } = boxOf(traces.flatMap((trace) => trace.points).flat());
  const meanGap = ((max[0] - min[0]) * (max[1] - min[1])) / total;
  const step = spacing ?? clamp(meanGap / 2, total / MOST, total / FEWEST);
  if (total / step > MOST_SITES)
    throw new PatchloomError('limit', `a contourSpacing of ${step} gives more than ${counted(MOST_SITES, 'sample')}`);
  yield* reportCrossings(network, traces, 1e-3 * (max[2] - min[2]), warnings);

  const stops = traces.map((trace) => evenStops(trace, step));
  const curveOf = stops.flatMap((list, curve) => list.map(() => curve));
  const used = new Set(curves.flatMap((curve) => curve.points));
  const spots = range(points.length / 3).filter((point) => !used.has(point));
  return {
    sample: (xyz) =>
      Float64Array.from([
        ...curves.flatMap((curve, i) => stops[i].flatMap(evaluator(curve, xyz).at)),
        ...spots.flatMap((point) => pointAt(xyz, point)),
      ]),
    nameOf: (sample) =>
      sample < curveOf.length
        ? `curve ${nameCurves(network, [curveOf[sample]])}`
        : `vertex ${spots[sample - curveOf.length] + 1}`,
  };
}

/** A ring round a small summit still gets enough samples to be a ring. */
function evenStops({ parameters, points, lengths }: Trace, step: number): number[] {
  const length = lengths.at(-1)!;
  const isRing = distance(points[0], points.at(-1)!) < length / 2;
  const count = Math.max(isRing ? 4 : 1, Math.round(length / step));
  return Array.from({ length: count + 1 }, (_, k) => {
    const along = (length * k) / count;
    const i = intervalOf(lengths, along);
    const share = (along - lengths[i]) / (lengths[i + 1] - lengths[i]) || 0;
    return k === count ? 1 : parameters[i] + share * (parameters[i + 1] - parameters[i]);
  });
}
