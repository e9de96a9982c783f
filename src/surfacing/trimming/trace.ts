// Follows an edge over a sheet, and cuts it into quintics that each lie in one span and never turn back in x.
import type { Track } from '../../curves/track.js';
import { isSegment } from '../../curves/track-shape.js';
import { PatchloomError } from '../../errors.js';
import { clamp } from '../../math/vec3.js';
import { cutOf, parameterAt, placeNear, type Fit } from './fit-cuts.js';
import { beside, Projection, slackOf, type Precision, type Station } from './projection.js';
import type { Place, Sheet } from './sheet.js';
import { NODES, straight, throughNodes, type Quintic } from './stretch.js';

/** The quintic between two stations. It may lie round a closed sheet, and its ends at poles are limits. */
export interface Trace {
  start: Station;
  end: Station;
  xy: Quintic;
}

const [MOST_DEPTH, MOST_FITS] = [40, 20_000];

function isEvenLine(curve: Track): boolean {
  const arc = curve[0];
  return isSegment(curve) && 'net' in arc && arc.net[3] === arc.net[7];
}

/** Whether a line is as straight on the sheet: that is a plane, or the line is a ruling within one span. */
function isStraight(edge: Projection, start: Station, end: Station): boolean {
  const { isFlat, closed, grid } = edge.sheet;
  if (isFlat) return true;
  const a = start.place;
  const b = end.place;
  if (start.pole || end.pole || closed[1] || !(Math.abs(a[0] - b[0]) < 1e-9) || grid.net(0, 0).q > 1) return false;
  if (Math.max(a[1], b[1]) > Math.floor(Math.min(a[1], b[1])) + 1) return false;
  // Unequal weights make a ruling uneven.
  const middle: Place = [a[0], (a[1] + b[1]) / 2];
  const found = edge.placeAt((start.t + end.t) / 2, middle);
  return Math.abs(found[0] - middle[0]) + Math.abs(found[1] - middle[1]) < 1e-9;
}

export class Tracer {
  private readonly edge: Projection;
  private fitsLeft = 0;

  constructor(sheet: Sheet, precision: Precision) {
    this.edge = new Projection(sheet, precision);
  }

  /** An edge that stays at a pole has no traces. */
  trace(curve: Track): Trace[] {
    const stations = this.edge.begin(curve);
    if (stations.length === 2 && isEvenLine(curve) && isStraight(this.edge, stations[0], stations[1]))
      return [{ start: stations[0], end: stations[1], xy: straight(stations[0].place, stations[1].place) }];
    const traces: Trace[] = [];
    this.fitsLeft = MOST_FITS + 20 * curve.length;
    for (let i = 1; i < stations.length; i++) this.follow(stations[i - 1], stations[i], 0, traces);
    return traces;
  }

  private follow(start: Station, end: Station, depth: number, traces: Trace[]): void {
    const { edge } = this;
    if (--this.fitsLeft < 0)
      throw new PatchloomError('bad-geometry', 'an edge of it cannot be followed over its surface');
    const fit = fitBetween(edge, start, end);
    const isLast = depth >= MOST_DEPTH || reachOf(fit) < 4 * edge.precision.fit;
    const cut = isLast ? undefined : cutOf(edge, fit);
    if (cut === undefined) {
      traces.push({ start, end, xy: fit.xy });
      return;
    }
    const share = clamp((cut - start.t) / (end.t - start.t), 1e-9, 1 - 1e-9);
    const station = edge.station(parameterAt(fit, share), placeNear(fit, share));
    station.pole = undefined;
    this.follow(start, station, depth + 1, traces);
    this.follow(station, end, depth + 1, traces);
  }
}

function fitBetween(edge: Projection, start: Station, end: Station): Fit {
  const places = placesBetween(edge, start, end);
  const middle = edge.speedsAt(places[2]);
  const x = Math.max(middle[0], start.speeds[0], end.speeds[0]);
  const y = Math.max(middle[1], start.speeds[1], end.speeds[1]);
  const { snap } = edge.precision;
  const slack: Place = [slackOf(x, snap), slackOf(y, snap)];
  return { from: start.t, to: end.t, places, xy: throughNodes(places), speeds: [x, y], slack };
}

function placesBetween(edge: Projection, start: Station, end: Station): Place[] {
  const { sheet } = edge;
  const places: Place[] = [[start.place[0], start.place[1]]];
  const goal: Place = [end.place[0], end.place[1]];
  for (let k = 1; k < 5; k++) {
    // An edge mostly heads evenly for its end. Where the surface stands still, no search could find that out.
    const last = places[k - 1];
    const share = end.pole ? 0 : (NODES[k] - NODES[k - 1]) / (1 - NODES[k - 1]);
    beside(sheet, goal, last);
    const guess: Place = [last[0] + share * (goal[0] - last[0]), last[1] + share * (goal[1] - last[1])];
    const point = edge.pointAt(start.t + NODES[k] * (end.t - start.t));
    places.push(beside(sheet, sheet.locate(point, k === 1 && start.pole ? undefined : guess), last));
  }
  places.push(beside(sheet, [end.place[0], end.place[1]], places[4]));
  for (let axis = 0; axis < 2; axis++) {
    const knot = places[0][axis];
    let isOnKnot = Number.isInteger(knot) && knot === places[5][axis];
    for (let k = 1; k < 5 && isOnKnot; k++) isOnKnot = edge.isAtKnot(places[k], axis, knot);
    for (let k = 1; k < 5 && isOnKnot; k++) places[k][axis] = knot;
  }
  if (start.pole) leavePole(edge, start, end, places);
  if (end.pole) leavePole(edge, end, start, places.toReversed());
  return places;
}

/** At a pole one coordinate is free. It takes the value that the edge tends to. */
function leavePole(edge: Projection, { t, pole }: Station, far: Station, [own, next, other]: Place[]): void {
  const free = 1 - pole!.axis;
  const valueAt = (share: number): number => edge.placeAt(t + share * (far.t - t), next)[free];
  const isMeridian = Math.abs(next[free] - other[free]) <= slackOf(edge.speedsAt(next)[free], edge.precision.snap);
  own[free] = isMeridian ? other[free] : 2 * valueAt(0.02) - valueAt(0.04);
  if (!edge.sheet.closed[free]) own[free] = clamp(own[free], 0, edge.sheet.counts[free]);
}

/** At least the length of the polyline through the nodes. */
function reachOf({ places, speeds }: Fit): number {
  let total = 0;
  for (let k = 1; k < 6; k++)
    for (let axis = 0; axis < 2; axis++) total += Math.abs(places[k][axis] - places[k - 1][axis]) * speeds[axis];
  return total;
}
