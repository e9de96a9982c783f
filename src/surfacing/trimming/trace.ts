// Follows an edge over a sheet, and cuts it into quintics that each lie in one span and never turn back in x.
import { arcIndex, nearestOnTrack, trackPoint, trackRange, type Track } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { intervalOf } from '../../math/buckets.js';
import { add, clamp, distance, lerp, pointAt, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { sheetJet, type Place, type Pole, type Sheet } from './sheet.js';
import { NODES, rootOf, straight, throughNodes, valueOf, type Quintic } from './stretch.js';

/** Distances in space. */
export interface Precision {
  /** How far a quintic may stray from its edge. */
  fit: number;
  /** How far a point may move to line up with a knot or with another point. */
  snap: number;
  /** How far an edge may miss a pole that it is meant to reach. */
  pole: number;
}

/** A point of an edge. */
export interface Station {
  t: number;
  place: Place;
  /** The lengths of a step in x and in y there. */
  speeds: Place;
  pole?: Pole;
}

/** The quintic between two stations. It may lie round a closed sheet, and its ends at poles are limits. */
export interface Trace {
  start: Station;
  end: Station;
  xy: Quintic;
}

const CHECKS = [0.5, 0.21, 0.79];
const [MOST_DEPTH, MOST_FITS] = [40, 20_000];
/** Closer towards the ends, where a curve that is nearly tangent to a column turns back. */
const SCAN = Array.from({ length: 17 }, (_, k) => (1 - Math.cos((Math.PI * k) / 16)) / 2);
const NEAR_KNOT = 0.2;

/** How far a coordinate may move where a step of it has this length. */
export const slackOf = (speed: number, snap: number): number => Math.min(snap / speed, 0.02);

function speedsAt(sheet: Sheet, place: Place): Place {
  const jet = sheetJet(sheet, place);
  return [
    Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]),
    Math.sqrt(jet[6] * jet[6] + jet[7] * jet[7] + jet[8] * jet[8]),
  ];
}

export class Tracer {
  private traces: Trace[] = [];
  private curve: Track = [];
  /** What takes the curve's start and its end to the poles that they are near, if any is. */
  private pulls?: Vec3[];
  private fits = 0;
  private hint?: Place;
  private readonly flatSpeeds?: Place;

  constructor(
    private readonly sheet: Sheet,
    private readonly precision: Precision,
  ) {
    if (sheet.isFlat) this.flatSpeeds = speedsAt(sheet, [0, 0]);
  }

  /** An edge that stays at a pole has no traces. */
  trace(curve: Track): Trace[] {
    [this.traces, this.curve, this.fits] = [[], curve, 0];
    const [from, to] = trackRange(curve);
    const pullAt = (t: number): Vec3 | undefined => {
      const point = trackPoint(curve, t);
      const pole = this.sheet.poles.find((own) => distance(own.point, point) <= this.precision.pole);
      return pole && sub(pole.point, point);
    };
    const pulls = [pullAt(from), pullAt(to)];
    if (pulls[0] && NODES.every((share) => pullAt(from + share * (to - from)))) return [];
    this.pulls = pulls.some(Boolean) ? pulls.map((pull) => pull ?? ZERO) : undefined;
    const stations = [this.station(from, this.hint), this.station(to, this.hint)];
    for (const pole of this.sheet.poles) {
      if (stations.some((station) => station.pole === pole)) continue;
      const passing = nearestOnTrack(curve, pole.point);
      if (this.poleAt(passing) === pole) stations.push(this.station(passing));
    }
    stations.sort((a, b) => a.t - b.t);
    for (let i = 1; i < stations.length; i++) this.follow(stations[i - 1], stations[i], 0);
    this.hint = stations[stations.length - 1].place;
    return this.traces;
  }

  private pointAt(t: number): Vec3 {
    const point = trackPoint(this.curve, t);
    if (!this.pulls) return point;
    const [from, to] = trackRange(this.curve);
    return add(point, lerp(this.pulls[0], this.pulls[1], (t - from) / (to - from)));
  }

  private poleAt(t: number): Pole | undefined {
    return this.sheet.poles.find(({ point }) => distance(point, this.pointAt(t)) <= 2 * this.precision.snap);
  }

  private station(t: number, near?: Place): Station {
    const place = this.placeAt(t, near);
    const pole = this.poleAt(t);
    if (pole) place[pole.axis] = pole.at;
    for (let axis = 0; axis < 2 && !pole; axis++) if (this.isAtKnot(place, axis)) place[axis] = Math.round(place[axis]);
    return { t, place, speeds: this.flatSpeeds ?? speedsAt(this.sheet, place), pole };
  }

  private apart(a: Place, b: Place): number {
    return distance(pointAt(sheetJet(this.sheet, a), 0), pointAt(sheetJet(this.sheet, b), 0));
  }

  /** Judged in space, since a coordinate tells little in a tiny span or where the surface stands still. */
  private isAtKnot(place: Place, axis: number, knot = Math.round(place[axis])): boolean {
    const offset = Math.abs(place[axis] - knot);
    if (offset < 1e-9 || offset > NEAR_KNOT || this.sheet.isFlat) return offset < 1e-9;
    return this.apart(place, axis === 0 ? [knot, place[1]] : [place[0], knot]) <= this.precision.snap;
  }

  private placeAt(t: number, near?: Place): Place {
    const place = this.sheet.locate(this.pointAt(t), near);
    return near ? this.beside(place, near) : place;
  }

  /** Moves a place by whole turns of a closed sheet, to lie near another. */
  private beside(place: Place, near: Place): Place {
    const { closed, counts } = this.sheet;
    for (let axis = 0; axis < 2; axis++)
      if (closed[axis]) place[axis] += counts[axis] * Math.round((near[axis] - place[axis]) / counts[axis]);
    return place;
  }

  private follow(start: Station, end: Station, depth: number): void {
    if (++this.fits > MOST_FITS + 20 * this.curve.length)
      throw new PatchloomError('bad-geometry', 'an edge of it cannot be followed over its surface');
    const [arc] = this.curve;
    const isLine = this.curve.length === 1 && 'net' in arc && arc.net.length === 8 && arc.net[3] === arc.net[7];
    if (isLine && this.sheet.isFlat) return void this.traces.push({ start, end, xy: straight(start.place, end.place) });

    const at = (share: number): number => start.t + share * (end.t - start.t);
    const places = this.placesBetween(start, end, at);
    const xy = throughNodes(places);
    const middle = this.flatSpeeds ?? speedsAt(this.sheet, places[2]);
    const speeds = middle.map((speed, axis) => Math.max(speed, start.speeds[axis], end.speeds[axis]));
    const slack = speeds.map((speed) => slackOf(speed, this.precision.snap));
    const isLast = depth >= MOST_DEPTH || this.reach(places, speeds) < 4 * this.precision.fit;
    const cut = isLast ? undefined : this.cutOf(at, places, xy, speeds, slack);
    if (cut === undefined) {
      this.traces.push({ start, end, xy });
      return;
    }
    const share = clamp((cut - start.t) / (end.t - start.t), 1e-9, 1 - 1e-9);
    const station = this.station(at(share), between(places, share));
    station.pole = undefined;
    this.follow(start, station, depth + 1);
    this.follow(station, end, depth + 1);
  }

  private placesBetween(start: Station, end: Station, at: (share: number) => number): Place[] {
    const places: Place[] = [[...start.place]];
    for (let k = 1; k < 5; k++) {
      // An edge mostly heads evenly for its end. Where the surface stands still, no search could find that out.
      const [last, share] = [places[k - 1], (NODES[k] - NODES[k - 1]) / (1 - NODES[k - 1])];
      const goal = end.pole ? last : this.beside([...end.place], last);
      const guess: Place = [last[0] + share * (goal[0] - last[0]), last[1] + share * (goal[1] - last[1])];
      const place = this.sheet.locate(this.pointAt(at(NODES[k])), k === 1 && start.pole ? undefined : guess);
      places.push(this.beside(place, last));
    }
    places.push(this.beside([...end.place], places[4]));
    for (let axis = 0; axis < 2; axis++) {
      const knot = places[0][axis];
      if (!Number.isInteger(knot) || knot !== places[5][axis]) continue;
      if (places.every((place) => this.isAtKnot(place, axis, knot))) for (const place of places) place[axis] = knot;
    }
    // At a pole one coordinate is free. It takes the value that the edge tends to.
    [start, end].forEach(({ pole }, isEnd) => {
      if (!pole) return;
      const free = 1 - pole.axis;
      const [own, next, other] = isEnd ? places.toReversed() : places;
      const [near, far] = [0.02, 0.04].map((share) => this.placeAt(at(isEnd ? 1 - share : share), next)[free]);
      const isMeridian =
        Math.abs(next[free] - other[free]) <= slackOf(speedsAt(this.sheet, next)[free], this.precision.snap);
      own[free] = isMeridian ? other[free] : 2 * near - far;
      if (!this.sheet.closed[free]) own[free] = clamp(own[free], 0, this.sheet.counts[free]);
    });
    return places;
  }

  private reach(places: Place[], speeds: number[]): number {
    let total = 0;
    for (let k = 1; k < 6; k++)
      for (let axis = 0; axis < 2; axis++) total += Math.abs(places[k][axis] - places[k - 1][axis]) * speeds[axis];
    return total;
  }

  /** Where a stretch must be cut, if anywhere. */
  private cutOf(
    at: (share: number) => number,
    places: Place[],
    xy: Quintic,
    speeds: number[],
    slack: number[],
  ): number | undefined {
    const { closed, counts } = this.sheet;
    for (let axis = 0; axis < 2; axis++)
      for (let k = 1; k < 6 && closed[axis]; k++)
        if (Math.abs(places[k][axis] - places[k - 1][axis]) > 0.3 * counts[axis]) return at(0.5);
    for (let axis = 0; axis < 2 && !this.sheet.isFlat; axis++) {
      const crossing = this.crossingOf(at, places, axis, slack[axis]);
      if (crossing !== undefined) return crossing;
    }
    const turn = turnOf(
      places.map(([x]) => x),
      slack[0],
    );
    if (turn > 0) return this.extremeOf(at, [NODES[turn - 1], NODES[turn], NODES[turn + 1]], places[turn]);
    const [first, last] = [arcIndex(this.curve, at(1e-6)), arcIndex(this.curve, at(1 - 1e-6))];
    if (!this.isFaithful(at, xy, speeds, first, last)) return this.roughest(at, first, last);
    return this.hiddenCutOf(at, xy, slack);
  }

  /** Where the edge crosses a knot, if the nodes lie on both sides of one. */
  private crossingOf(at: (share: number) => number, places: Place[], axis: number, slack: number): number | undefined {
    const values = places.map((place) => place[axis]);
    const [first, last] = [Math.ceil(Math.min(...values) + slack), Math.floor(Math.max(...values) - slack)];
    if (first > last) return undefined;
    const knot = (first + last) >> 1;
    const clear = [0, 1, 2, 3, 4, 5].filter((k) => Math.abs(values[k] - knot) >= 0.99 * slack);
    const i = clear.findIndex((k, n) => n > 0 && (values[k] - knot) * (values[clear[n - 1]] - knot) < 0);
    if (i < 0) return undefined;
    const [low, high] = [clear[i - 1], clear[i]];
    return rootOf(
      (t) => this.placeAt(t, between(places, (t - at(0)) / (at(1) - at(0))))[axis] - knot,
      at(NODES[low]),
      values[low] - knot,
      at(NODES[high]),
      values[high] - knot,
      1e-3 * slack,
    );
  }

  /** Where x turns back, between the outer two of three shares. */
  private extremeOf(at: (share: number) => number, [low, middle, high]: number[], near: Place): number {
    const step = 1e-3 * (high - low);
    const slope = (share: number): number =>
      this.placeAt(at(Math.min(share + step, 1)), near)[0] - this.placeAt(at(Math.max(share - step, 0)), near)[0];
    const own = slope(middle);
    for (const end of [low + step, high - step]) {
      const other = slope(end);
      if (own * other <= 0) return at(rootOf(slope, end, other, middle, own, 1e-7 * Math.abs(own - other)));
    }
    return at(middle);
  }

  private isFaithful(
    at: (share: number) => number,
    xy: Quintic,
    speeds: number[],
    first: number,
    last: number,
  ): boolean {
    const isNear = (share: number): boolean => {
      const fitted: Place = [valueOf(xy, 0, share), valueOf(xy, 1, share)];
      const found = this.placeAt(at(share), fitted);
      const { fit } = this.precision;
      const square = ((found[0] - fitted[0]) * speeds[0]) ** 2 + ((found[1] - fitted[1]) * speeds[1]) ** 2;
      return square <= fit * fit || (!this.sheet.isFlat && this.apart(found, fitted) <= fit);
    };
    if (!CHECKS.every(isNear)) return false;
    for (let arc = first; arc < last; arc++) if (!isNear((this.curve[arc].to - at(0)) / (at(1) - at(0)))) return false;
    return true;
  }

  /** The joint of the curve that is nearest to the middle, or the middle itself. */
  private roughest(at: (share: number) => number, first: number, last: number): number {
    const middle = at(0.5);
    if (first === last) return middle;
    const { from, to } = this.curve[arcIndex(this.curve, middle)];
    const joints = [from, to].filter((t) => t > at(1e-6) && t < at(1 - 1e-6));
    return joints.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0] ?? middle;
  }

  /** A turn in x, or a bulge over a knot in y, that only the quintic shows. */
  private hiddenCutOf(at: (share: number) => number, xy: Quintic, slack: number[]): number | undefined {
    const scan = (axis: number): number[] => SCAN.map((share) => valueOf(xy, axis, share));
    if (!isMonotone(xy, 0)) {
      const turn = turnOf(scan(0), this.sheet.isFlat ? slack[0] / 16 : slack[0]);
      const shares = SCAN.slice(turn - 1, turn + 2);
      if (turn > 0) return this.extremeOf(at, shares, [valueOf(xy, 0, shares[1]), valueOf(xy, 1, shares[1])]);
    }
    if (this.sheet.isFlat || isMonotone(xy, 1)) return undefined;
    const heights = scan(1);
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    const knot = Math.ceil(low + 2 * slack[1]);
    if (knot > high - 2 * slack[1] || (!this.sheet.closed[1] && knot % this.sheet.counts[1] === 0)) return undefined;
    return at(SCAN[clamp(heights.indexOf(high - knot < knot - low ? high : low), 1, SCAN.length - 2)]);
  }
}

/** The place at a share of the polyline through the nodes. */
function between(places: Place[], share: number): Place {
  const k = intervalOf(NODES, share);
  const [a, b, t] = [places[k], places[k + 1], (share - NODES[k]) / (NODES[k + 1] - NODES[k])];
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

function isMonotone(xy: Quintic, axis: number): boolean {
  for (let at = 2 + axis; at < 12; at += 2) if ((xy[at] - xy[at - 2]) * (xy[10 + axis] - xy[axis]) <= 0) return false;
  return true;
}

/** The first of some values that is above, or below, earlier and later ones by more than the slack; else 0. */
function turnOf(values: number[], slack: number): number {
  let [low, high] = [0, 0];
  for (let k = 1; k < values.length; k++) {
    if (values[k] < values[low]) low = k;
    if (values[k] > values[high]) high = k;
    const last = Math.max(low, high);
    if (values[high] - values[low] > slack && Math.abs(values[k] - values[last]) > slack) return last;
    const first = Math.min(low, high);
    if (values[high] - values[low] > slack && Math.abs(values[first] - values[0]) > slack) return first;
  }
  return 0;
}
