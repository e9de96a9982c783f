// A bicubic B-spline through points of a patch, with knots added where it strays. Its weights are all 1.
import { distinctValues, intervalOf } from '../../math/buckets.js';
import { basisAt, interpolateInPlace, rowsAt } from '../../math/collocation.js';
import { sitesOf, type Space } from '../../math/spline-space.js';
import { distance, length, pointAt } from '../../math/vec3.js';
import { patchJet, patchPoint } from '../../patches/evaluate.js';
import { DU, DUU, DV, DVV, type Spans } from '../../patches/kind.js';
import type { NurbsSurface } from '../../patches/nurbs.js';

interface Fit {
  surface: NurbsSurface;
  /** The greatest distance found between the two surfaces' points of equal (u, v). */
  error: number;
}

/** Where in each knot interval the error is measured: at its usual peaks while knots are added, and then all over. */
const FEW_PROBES = [0.13, 0.52, 0.87];
const ALL_PROBES = [0.02, 0.07, 0.13, 0.25, 0.38, 0.52, 0.63, 0.75, 0.87, 0.93, 0.98];
/** Leaves room for the error between the probes. */
const MARGIN = 0.85;
const MOST_CONTROLS = 256;
const LEAST_INTERVAL = 2 ** -24;

const cubic = (knots: number[]): Space => ({ degree: 3, knots });

export function fitPatch(spans: Spans, accuracy: number): Fit {
  let knots = [0, 1].map((axis) => {
    const creases = spans.breaks[axis].filter((_, i) => spans.creases[axis][i]);
    return [0, 0, 0, 0, ...creases.flatMap((t) => [t, t, t]), 1, 1, 1, 1];
  });
  for (let probes = FEW_PROBES; ;) {
    const points = interpolate(spans, knots);
    const stops = knots.map((own) => distinctValues(own, 0));
    const { cells, along } = measure(spans, knots, stops, points, probes);
    const error = cells.reduce((most, own) => Math.max(most, own), 0);
    const cuts = [new Set<number>(), new Set<number>()];
    // A large error spills into the cells round it, which may be fine once it is mended.
    const limit = Math.max(MARGIN * accuracy, error / 8);
    cells.forEach((own, cell) => {
      const place = [cell % along[0].length, Math.floor(cell / along[0].length)];
      for (const axis of own > limit ? [0, 1] : [])
        if (along[axis][place[axis]] >= along[1 - axis][place[1 - axis]] / 2) cuts[axis].add(place[axis]);
    });
    const added = cuts.map((own, axis) =>
      knots[axis].length > MOST_CONTROLS ? [] : knotsFor(spans, axis, stops[axis], own),
    );
    const isSettled = added.flat().length === 0;
    if (isSettled && probes === ALL_PROBES) return { surface: { degree: [3, 3], knots, points }, error };
    probes = isSettled ? ALL_PROBES : FEW_PROBES;
    knots = knots.map((own, axis) => [...own, ...added[axis]].sort((a, b) => a - b));
  }
}

function interpolate(spans: Spans, knots: number[][]): Float64Array {
  const [us, vs] = knots.map(cubic).map(sitesOf);
  const [across, down, width] = [basisAt(cubic(knots[0]), us), basisAt(cubic(knots[1]), vs), 3 * us.length];
  const net = new Float64Array(width * vs.length);
  const rows = vs.map((_, j) => net.subarray(j * width, (j + 1) * width));
  vs.forEach((v, j) => {
    const points = us.map((u) => [...patchPoint(spans, u, v)]);
    interpolateInPlace(across, points);
    points.forEach((point, i) => rows[j].set(point, 3 * i));
  });
  interpolateInPlace(down, rows);
  return net;
}

/** The error in each cell of the knots, and the part of it that each interval in u or in v causes alone. */
function measure(
  spans: Spans,
  knots: number[][],
  stops: number[][],
  net: Float64Array,
  probes: number[],
): { cells: Float64Array; along: Float64Array[] } {
  const sites = knots.map(cubic).map(sitesOf);
  const [us, vs] = stops.map((own, axis) => [
    ...sites[axis],
    ...own.slice(1).flatMap((to, i) => probes.map((share) => own[i] + share * (to - own[i]))),
    // No span of the patch may slip between the probes.
    ...spans.breaks[axis].slice(1).map((to, i) => 0.47 * spans.breaks[axis][i] + 0.53 * to),
    ...spans.breaks[axis].slice(1, -1),
  ]);
  const along = stops.map((own) => new Float64Array(own.length - 1));
  const cells = new Float64Array(along[0].length * along[1].length);
  const [across, width] = [basisAt(cubic(knots[0]), us), 3 * sites[0].length];
  const [rows, columns] = [rowsAt(basisAt(cubic(knots[1]), vs), net, width), us.map((u) => intervalOf(stops[0], u))];
  vs.forEach((v, j) => {
    const [fitted, row] = [rowsAt(across, rows.subarray(j * width), 3), intervalOf(stops[1], v)];
    us.forEach((u, i) => {
      const [error, cell] = [distance(patchPoint(spans, u, v), pointAt(fitted, i)), row * along[0].length + columns[i]];
      cells[cell] = Math.max(cells[cell], error);
      if (j < sites[1].length) along[0][columns[i]] = Math.max(along[0][columns[i]], error);
      if (i < sites[0].length) along[1][row] = Math.max(along[1][row], error);
    });
  });
  return { cells, along };
}

/** The patch's own breaks come first, since the error beside one may vanish with it. */
function knotsFor(spans: Spans, axis: number, stops: number[], intervals: Set<number>): number[] {
  const wide = [...intervals].filter((i) => stops[i + 1] - stops[i] > LEAST_INTERVAL);
  const breaks = wide.flatMap((i) => breakBetween(spans, axis, stops[i], stops[i + 1]));
  return breaks.length > 0 ? breaks : wide.map((i) => (stops[i] + stops[i + 1]) / 2);
}

/** The break of the patch that is nearest to the middle, as often as its smoothness calls for. */
function breakBetween(spans: Spans, axis: number, from: number, to: number): number[] {
  const middle = (from + to) / 2;
  const next = intervalOf(spans.breaks[axis], middle);
  const [nearest] = spans.breaks[axis]
    .slice(next, next + 2)
    .filter((t) => t > from + LEAST_INTERVAL && t < to - LEAST_INTERVAL)
    .sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
  if (nearest === undefined) return [];
  const jumps = (derivative: number): boolean =>
    [0, 0.3, 0.7, 1].some((other) => {
      const [before, after] = [nearest - 1e-10, nearest + 1e-10].map((t) =>
        pointAt(axis ? patchJet(spans, other, t) : patchJet(spans, t, other), derivative),
      );
      return distance(before, after) > 1e-4 * (length(before) + length(after));
    });
  return new Array<number>(jumps(axis ? DV : DU) ? 3 : jumps(axis ? DVV : DUU) ? 2 : 1).fill(nearest);
}
