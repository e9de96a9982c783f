// Where the quintic that was fitted to a stretch of an edge must be cut.
import { arcIndex, type Track } from '../../curves/track.js';
import { clamp } from '../../math/vec3.js';
import type { Projection } from './projection.js';
import type { Place } from './sheet.js';
import { NODES, placeOf, rootOf, valueOf, type Quintic } from './stretch.js';

export interface Fit {
  /** The edge's parameters at its ends. */
  from: number;
  to: number;
  /** The edge's places at the nodes. */
  places: Place[];
  xy: Quintic;
  /** The greatest lengths of a step in x and in y, and the distances in those that do not matter. */
  speeds: Place;
  slack: Place;
}

const CHECKS = [0.5, 0.21, 0.79];
/** Closer towards the ends, where a curve that is nearly tangent to a column turns back. */
const SCAN = Float64Array.from({ length: 17 }, (_, k) => (1 - Math.cos((Math.PI * k) / 16)) / 2);
const [atNodes, scanned] = [new Float64Array(NODES.length), new Float64Array(SCAN.length)];

export const parameterAt = ({ from, to }: Fit, share: number): number => from + share * (to - from);
const shareOf = ({ from, to }: Fit, t: number): number => (t - from) / (to - from);

/** The place at a share of the polyline through the nodes. */
export function placeNear({ places }: Fit, share: number): Place {
  let k = 0;
  while (k < 4 && NODES[k + 1] <= share) k++;
  const a = places[k];
  const b = places[k + 1];
  const t = (share - NODES[k]) / (NODES[k + 1] - NODES[k]);
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

/** The edge's parameter at the cut, if one is needed. */
export function cutOf(edge: Projection, fit: Fit): number | undefined {
  const { closed, counts, isFlat } = edge.sheet;
  const { places } = fit;
  for (let axis = 0; axis < 2; axis++)
    for (let k = 1; k < 6 && closed[axis]; k++)
      if (Math.abs(places[k][axis] - places[k - 1][axis]) > 0.3 * counts[axis]) return parameterAt(fit, 0.5);
  for (let axis = 0; axis < 2 && !isFlat; axis++) {
    const crossing = crossingOf(edge, fit, axis);
    if (crossing !== undefined) return crossing;
  }
  for (let k = 0; k < 6; k++) atNodes[k] = places[k][0];
  const turn = turnOf(atNodes, fit.slack[0]);
  if (turn > 0) return extremeOf(edge, fit, NODES, turn, places[turn]);
  const first = arcIndex(edge.curve, parameterAt(fit, 1e-6));
  const last = arcIndex(edge.curve, parameterAt(fit, 1 - 1e-6));
  if (isFaithful(edge, fit, first, last)) return hiddenTurnOf(edge, fit) ?? (isFlat ? undefined : bulgeOf(edge, fit));
  return first === last ? parameterAt(fit, 0.5) : middleJoint(edge.curve, fit);
}

/** Where the edge crosses a knot, if the nodes lie on both sides of one. */
function crossingOf(edge: Projection, fit: Fit, axis: number): number | undefined {
  const { places } = fit;
  const slack = fit.slack[axis];
  let least = Infinity;
  let most = -Infinity;
  for (let k = 0; k < 6; k++) {
    least = Math.min(least, places[k][axis]);
    most = Math.max(most, places[k][axis]);
  }
  const first = Math.ceil(least + slack);
  const last = Math.floor(most - slack);
  const knot = (first + last) >> 1;
  for (let low = -1, high = 0; high < 6 && first <= last; high++) {
    const beyond = places[high][axis] - knot;
    if (Math.abs(beyond) < 0.99 * slack) continue;
    if (low >= 0 && beyond * (places[low][axis] - knot) < 0) return knotBetween(edge, fit, axis, knot, low, high);
    low = high;
  }
  return undefined;
}

function knotBetween(edge: Projection, fit: Fit, axis: number, knot: number, low: number, high: number): number {
  return rootOf(
    (t) => edge.placeAt(t, placeNear(fit, shareOf(fit, t)))[axis] - knot,
    parameterAt(fit, NODES[low]),
    fit.places[low][axis] - knot,
    parameterAt(fit, NODES[high]),
    fit.places[high][axis] - knot,
    1e-3 * fit.slack[axis],
  );
}

/** Where x turns back, between the neighbours of one of some shares. */
function extremeOf(edge: Projection, fit: Fit, shares: Float64Array, turn: number, near: Place): number {
  const [low, middle, high] = [shares[turn - 1], shares[turn], shares[turn + 1]];
  const step = 1e-3 * (high - low);
  const xAt = (share: number): number => edge.placeAt(parameterAt(fit, clamp(share)), near)[0];
  const slope = (share: number): number => xAt(share + step) - xAt(share - step);
  const own = slope(middle);
  for (const end of [low + step, high - step]) {
    const other = slope(end);
    if (own * other <= 0) return parameterAt(fit, rootOf(slope, end, other, middle, own, 1e-7 * Math.abs(own - other)));
  }
  return parameterAt(fit, middle);
}

/** Whether the quintic follows the edge between its nodes, and at the joints of the arcs from `first` to `last`. */
function isFaithful(edge: Projection, fit: Fit, first: number, last: number): boolean {
  const { xy, speeds } = fit;
  const most = edge.precision.fit;
  for (let k = -CHECKS.length; k < last - first; k++) {
    const share = k < 0 ? CHECKS[CHECKS.length + k] : shareOf(fit, edge.curve[first + k].to);
    const fitted = placeOf(xy, share);
    const found = edge.placeAt(parameterAt(fit, share), fitted);
    const square = ((found[0] - fitted[0]) * speeds[0]) ** 2 + ((found[1] - fitted[1]) * speeds[1]) ** 2;
    if (!(square <= most * most || (!edge.sheet.isFlat && edge.apart(found, fitted) <= most))) return false;
  }
  return true;
}

/** The joint of the curve that is nearest to the middle, or the middle itself. */
function middleJoint(curve: Track, fit: Fit): number {
  const middle = parameterAt(fit, 0.5);
  const { from, to } = curve[arcIndex(curve, middle)];
  const nearer = middle - from <= to - middle ? from : to;
  return nearer > parameterAt(fit, 1e-6) && nearer < parameterAt(fit, 1 - 1e-6) ? nearer : middle;
}

function scan(xy: Quintic, axis: number): Float64Array {
  for (let k = 0; k < SCAN.length; k++) scanned[k] = valueOf(xy, axis, SCAN[k]);
  return scanned;
}

/** A turn in x that only the quintic shows. */
function hiddenTurnOf(edge: Projection, fit: Fit): number | undefined {
  const { xy } = fit;
  const slack = edge.sheet.isFlat ? fit.slack[0] / 16 : fit.slack[0];
  const turn = isPlain(xy, 0, slack) ? 0 : turnOf(scan(xy, 0), slack);
  return turn > 0 ? extremeOf(edge, fit, SCAN, turn, placeOf(xy, SCAN[turn])) : undefined;
}

/** A bulge over a knot in y that only the quintic shows. */
function bulgeOf({ sheet }: Projection, fit: Fit): number | undefined {
  const slack = 2 * fit.slack[1];
  if (isPlain(fit.xy, 1, slack)) return undefined;
  const heights = scan(fit.xy, 1);
  let low = 0;
  let high = 0;
  for (let k = 1; k < heights.length; k++) {
    if (heights[k] < heights[low]) low = k;
    if (heights[k] > heights[high]) high = k;
  }
  const knot = Math.ceil(heights[low] + slack);
  if (knot > heights[high] - slack || (!sheet.closed[1] && knot % sheet.counts[1] === 0)) return undefined;
  return parameterAt(fit, SCAN[clamp(heights[high] - knot < knot - heights[low] ? high : low, 1, SCAN.length - 2)]);
}

/** Whether a coordinate runs one way, or stays within the slack. */
function isPlain(xy: Quintic, axis: number, slack: number): boolean {
  let isMonotone = true;
  let path = 0;
  for (let at = 2 + axis; at < 12; at += 2) {
    isMonotone &&= (xy[at] - xy[at - 2]) * (xy[10 + axis] - xy[axis]) > 0;
    path += Math.abs(xy[at] - xy[at - 2]);
  }
  return isMonotone || path <= slack;
}

/** The first of some values that is above, or below, earlier and later ones by more than the slack; else 0. */
function turnOf(values: Float64Array, slack: number): number {
  for (let k = 1, low = 0, high = 0; k < values.length; k++) {
    if (values[k] < values[low]) low = k;
    if (values[k] > values[high]) high = k;
    const last = Math.max(low, high);
    if (values[high] - values[low] > slack && Math.abs(values[k] - values[last]) > slack) return last;
    const first = Math.min(low, high);
    if (values[high] - values[low] > slack && Math.abs(values[first] - values[0]) > slack) return first;
  }
  return 0;
}
