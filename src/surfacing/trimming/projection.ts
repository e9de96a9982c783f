// The places of an edge's points on a sheet.
import { nearestOnTrack, trackPoint, type Track } from '../../curves/track.js';
import { add, distance, lerp, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { sheetPoint, speedsAt, type Place, type Pole, type Sheet } from './sheet.js';
import { NODES } from './stretch.js';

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
  pole: Pole | undefined;
}

const NEAR_KNOT = 0.2;

/** How far a coordinate may move where a step of it has this length. */
export const slackOf = (speed: number, snap: number): number => Math.min(snap / speed, 0.02);

/** Moves a place by whole turns of a closed sheet, to lie near another. */
export function beside({ closed, counts }: Sheet, place: Place, near: Place): Place {
  for (let axis = 0; axis < 2; axis++)
    if (closed[axis]) place[axis] += counts[axis] * Math.round((near[axis] - place[axis]) / counts[axis]);
  return place;
}

function poleWithin({ poles }: Sheet, point: Vec3, reach: number): Pole | undefined {
  for (let i = 0; i < poles.length; i++) if (distance(poles[i].point, point) <= reach) return poles[i];
  return undefined;
}

/** Serves one edge after another. */
export class Projection {
  curve: Track = [];
  /** What takes the curve's start and its end to the poles that they are near, if any is. */
  private pulls?: Vec3[];
  private hint?: Place;
  private readonly flatSpeeds?: Place;

  constructor(
    readonly sheet: Sheet,
    readonly precision: Precision,
  ) {
    if (sheet.isFlat) this.flatSpeeds = speedsAt(sheet, 0, 0);
  }

  /** Turns to a curve. Its first stations are its ends and the poles that it passes; none if it stays at a pole. */
  begin(curve: Track): Station[] {
    const { sheet, precision } = this;
    const from = curve[0].from;
    const to = curve[curve.length - 1].to;
    this.curve = curve;
    this.pulls = undefined;
    if (sheet.poles.length > 0) {
      const [first, last] = [this.pullAt(from), this.pullAt(to)];
      if (first && NODES.every((share) => this.pullAt(from + share * (to - from)))) return [];
      if (first ?? last) this.pulls = [first ?? ZERO, last ?? ZERO];
    }
    const stations = [this.station(from, this.hint), this.station(to, this.hint)];
    this.hint = stations[1].place;
    for (const pole of sheet.poles) {
      if (stations.some((station) => station.pole === pole)) continue;
      const passing = nearestOnTrack(curve, pole.point, 2 * precision.snap + precision.pole);
      if (poleWithin(sheet, this.pointAt(passing), 2 * precision.snap) === pole) stations.push(this.station(passing));
    }
    return stations.length > 2 ? stations.sort((a, b) => a.t - b.t) : stations;
  }

  private pullAt(t: number): Vec3 | undefined {
    const point = trackPoint(this.curve, t);
    const pole = poleWithin(this.sheet, point, this.precision.pole);
    return pole && sub(pole.point, point);
  }

  pointAt(t: number): Vec3 {
    const point = trackPoint(this.curve, t);
    return this.pulls ? add(point, this.pullBetween(this.pulls, t)) : point;
  }

  private pullBetween(pulls: Vec3[], t: number): Vec3 {
    const { curve } = this;
    return lerp(pulls[0], pulls[1], (t - curve[0].from) / (curve[curve.length - 1].to - curve[0].from));
  }

  placeAt(t: number, near: Place): Place {
    return beside(this.sheet, this.sheet.locate(this.pointAt(t), near), near);
  }

  speedsAt(place: Place): Place {
    return this.flatSpeeds ?? speedsAt(this.sheet, place[0], place[1]);
  }

  station(t: number, near?: Place): Station {
    const { sheet } = this;
    const point = this.pointAt(t);
    const place = sheet.locate(point, near);
    if (near) beside(sheet, place, near);
    const pole = poleWithin(sheet, point, 2 * this.precision.snap);
    if (pole) place[pole.axis] = pole.at;
    for (let axis = 0; axis < 2 && !pole; axis++) {
      const knot = Math.round(place[axis]);
      if (this.isAtKnot(place, axis, knot)) place[axis] = knot;
    }
    return { t, place, speeds: this.speedsAt(place), pole };
  }

  apart(a: Place, b: Place): number {
    return distance(sheetPoint(this.sheet, a[0], a[1]), sheetPoint(this.sheet, b[0], b[1]));
  }

  /** Judged in space, since a coordinate tells little in a tiny span or where the surface stands still. */
  isAtKnot(place: Place, axis: number, knot: number): boolean {
    const offset = Math.abs(place[axis] - knot);
    if (offset < 1e-9 || offset > NEAR_KNOT || this.sheet.isFlat) return offset < 1e-9;
    return this.apart(place, axis === 0 ? [knot, place[1]] : [place[0], knot]) <= this.precision.snap;
  }
}
