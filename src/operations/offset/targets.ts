// Points of the true offset for a net to follow, and how far a net is from it.
import {
  add,
  addScaled,
  combine,
  dot,
  lerp,
  pointAt,
  reject,
  setPoint,
  sub,
  unit,
  clamp,
  cross,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { DU, POSITION } from '../../patches/kind.js';
import { normalAt, pointOf, type Source } from './edges.js';
import { Foot } from './foot.js';
import type { Layout } from './layout.js';
import type { Axis, Net, Stations } from './net.js';
import type { Spot } from './place.js';
import { mitre, sideSpot, type Vertices } from './vertices.js';

/** How a net differs from the true offset at its checked stations. */
export interface Misfit {
  /** Signed, by the side on which the net lies. */
  errors: Float64Array;
  /** The greatest, and where it is. */
  error: number;
  at: Spot;
  /** A place where it faces the wrong way. */
  fold?: Spot;
}

export class Targets {
  private readonly foot: Foot;
  private readonly other: Foot;

  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly vertices: Vertices,
    private readonly distance: number,
    tolerance: number,
  ) {
    [this.foot, this.other] = [0, 1].map(() => new Foot(source, tolerance / 200));
  }

  /** The offset at the source's own parameters, stretched so that it ends where the neighbours do. */
  first(cell: number, axes: readonly Axis[]): Float64Array {
    const { layout, vertices } = this;
    const [us, vs] = axes.map(({ fitted }) => fitted.ts);
    const sides = [0, 1, 2, 3].map((k) => 4 * cell + k);
    const corners = sides.map((side) =>
      sub(vertices.list[vertices.ofCorner[side]].point, this.exact(sideSpot(layout, side, 0))),
    );
    const bows = sides.map((side) => {
      const [start, end] = [this.shift(side, 0), this.shift(side, 1)];
      return (side & 1 ? vs : us).map((at) => {
        const t = side & 2 ? 1 - at : at;
        return sub(this.shift(side, t), lerp(start, end, t));
      });
    });
    const points = new Float64Array(3 * us.length * vs.length);
    vs.forEach((t, j) =>
      us.forEach((s, i) => {
        const flat = lerp(lerp(corners[0], corners[1], s), lerp(corners[3], corners[2], s), t);
        const bow = add(lerp(bows[0][i], bows[2][i], t), lerp(bows[3][j], bows[1][j], s));
        setPoint(points, j * us.length + i, add(this.exact(layout.cells[cell].spotAt(s, t)), add(flat, bow)));
      }),
    );
    return points;
  }

  /** The points of the true offset that are nearest to a net's. Fitting those keeps what the joins did to its parameters. */
  nearest(cell: number, net: Net, stations: readonly Stations[]): Float64Array {
    const points = net.sample(stations);
    this.visit(cell, points, stations, (index, x, y, z) => {
      points[3 * index] += x;
      points[3 * index + 1] += y;
      points[3 * index + 2] += z;
    });
    return points;
  }

  misfit(cell: number, net: Net): Misfit {
    const stations = net.axes.map(({ checked }) => checked);
    const [points, dus, dvs] = [-1, 0, 1].map((derived) => net.sample(stations, derived));
    const misfit: Misfit = {
      errors: new Float64Array(points.length / 3),
      error: 0,
      at: this.layout.cells[cell].spotAt(0.5, 0.5),
    };
    const { foot } = this;
    this.visit(cell, points, stations, (index, x, y, z) => {
      const error = Math.sqrt(x * x + y * y + z * z);
      misfit.errors[index] = foot.height < this.distance ? -error : error;
      if (!(error <= misfit.error)) {
        misfit.error = Number.isNaN(error) ? Infinity : error;
        misfit.at = { patch: foot.patch, u: foot.u, v: foot.v };
      }
      const [du, dv] = [pointAt(dus, index), pointAt(dvs, index)];
      if (dot(cross(du, dv), pointAt(foot.normal, 0)) < -1e-4 * (dot(du, du) + dot(dv, dv)))
        misfit.fold = { patch: foot.patch, u: foot.u, v: foot.v };
    });
    return misfit;
  }

  private exact(spot: Spot): Vec3 {
    const { model } = this.source;
    return addScaled(pointOf(model, spot), normalAt(model, spot), this.distance);
  }

  /** From a side's own offset to the curve that it shares. */
  private shift(side: number, t: number): Vec3 {
    const { layout, distance } = this;
    if (layout.twins[side] < 0) return ZERO;
    const spots = [sideSpot(layout, side, t), sideSpot(layout, layout.twins[side], 1 - t)];
    const [a, b] = spots.map((spot) => pointOf(this.source.model, spot));
    const [m, n] = spots.map((spot) => normalAt(this.source.model, spot));
    return addScaled(combine(sub(b, a), 0.5, add(m, n), distance / Math.max(1 + dot(m, n), 0.1)), m, -distance);
  }

  /** Gives the step from each point of a grid to the true offset. */
  private visit(
    cell: number,
    points: Float64Array,
    [{ ts: us }, { ts: vs }]: readonly Stations[],
    take: (index: number, x: number, y: number, z: number) => void,
  ): void {
    const { foot, layout } = this;
    const { patch, spotAt } = layout.cells[cell];
    const { normal } = foot;
    // How far the last foot in each column lay from where its point began is a good guess for the next.
    const slides = new Float64Array(2 * us.length);
    for (let j = 0, index = 0; j < vs.length; j++) {
      for (let i = 0; i < us.length; i++, index++) {
        const [point, home] = [pointAt(points, index), spotAt(us[i], vs[j])];
        foot.find(point, { patch, u: clamp(home.u + slides[2 * i]), v: clamp(home.v + slides[2 * i + 1]) });
        if (foot.patch === patch && Math.abs(foot.u - home.u) + Math.abs(foot.v - home.v) < 0.5) {
          slides[2 * i] = foot.u - home.u;
          slides[2 * i + 1] = foot.v - home.v;
        }
        const rise = this.distance - foot.height;
        const isRow = j === 0 || j === vs.length - 1;
        const isColumn = i === 0 || i === us.length - 1;
        const side = 4 * cell + (isRow ? (j ? 2 : 0) : i ? 1 : 3);
        const role = isRow !== isColumn && layout.roles[side];
        const t = isRow ? (j ? 1 - us[i] : us[i]) : i ? vs[j] : 1 - vs[j];
        if (role === 'border') take(index, ...this.toBorder(point, side, t));
        else if (role === 'crease') take(index, ...this.toCrease(point, side, t));
        else take(index, rise * normal[0], rise * normal[1], rise * normal[2]);
      }
    }
  }

  private toBorder(point: Vec3, side: number, t: number): Vec3 {
    const { layout, other } = this;
    const [start, middle] = [sideSpot(layout, side, 0.25), sideSpot(layout, side, 0.75)];
    const lock = Math.abs(start.u - middle.u) < Math.abs(start.v - middle.v) ? 0 : 1;
    other.find(point, sideSpot(layout, side, t), lock);
    const step = addScaled(pointAt(other.jet, POSITION), pointAt(other.normal, 0), this.distance);
    // Along the border there is nothing to correct, and a mitre may have carried it past the source's corner.
    return reject(step, unit(pointAt(other.jet, DU + 1 - lock)));
  }

  private toCrease(point: Vec3, side: number, t: number): Vec3 {
    const feet = [this.foot, this.other.find(point, sideSpot(this.layout, this.layout.twins[side], 1 - t))];
    return mitre(
      feet.map(({ normal }) => pointAt(normal, 0)),
      feet.map(({ height }) => this.distance - height),
    );
  }
}
