// Points of the true offset for a net to follow, and how far a net is from it.
import { clamp, combine, cross, dot, pointAt, scale, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import { DU, POSITION, sideAfter } from '../../patches/kind.js';
import { stationsOf, type Stations } from './axis.js';
import type { Source } from './edges.js';
import { Foot } from './foot.js';
import { sideSpot, type Layout } from './layout.js';
import { mitre } from './mitres.js';
import type { Net } from './net.js';
import { normalAt, type Spot } from './place.js';
import type { Vertices } from './vertices.js';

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

/** Where the derivatives are all but parallel, as at a pole, nothing tells. */
function facesAway(dus: Float64Array, dvs: Float64Array, at: number, normal: ArrayLike<number>): boolean {
  let volume = 0;
  let squares = 0;
  for (let k = 0; k < 3; k++) {
    const a = at + ((k + 1) % 3);
    const b = at + ((k + 2) % 3);
    volume += normal[k] * (dus[a] * dvs[b] - dus[b] * dvs[a]);
    squares += dus[a] * dus[a] + dvs[a] * dvs[a];
  }
  return volume < -1e-6 * squares;
}

export class Targets {
  private readonly foot: Foot;
  private readonly other: Foot;
  private readonly cornerGaps: number[][] = [];
  private outwards = ZERO;

  constructor(
    readonly source: Source,
    readonly layout: Layout,
    readonly vertices: Vertices,
    readonly distance: number,
    tolerance: number,
  ) {
    [this.foot, this.other] = [0, 1].map(() => new Foot(source, tolerance / 200));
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
      if (facesAway(dus, dvs, 3 * index, foot.normal)) misfit.fold = { patch: foot.patch, u: foot.u, v: foot.v };
    });
    return misfit;
  }

  /** The spans, each way, of the places where a first net faces away from the source at the same parameters. */
  turnedSpans(cell: number, net: Net): number[][] {
    const [us, vs] = net.axes.map(({ breaks, checked }) =>
      stationsOf(
        breaks,
        checked.ts.filter((_, k) => k % 2 === 0),
      ),
    );
    const [dus, dvs] = [0, 1].map((derived) => net.sample([us, vs], derived));
    const found: number[][] = [];
    for (let at = 0; 3 * at < dus.length; at++) {
      const [i, j] = [at % us.ts.length, Math.floor(at / us.ts.length)];
      const normal = normalAt(this.source.model, this.layout.cells[cell].spotAt(us.ts[i], vs.ts[j]));
      if (facesAway(dus, dvs, 3 * at, normal)) found.push([us.spans[i], vs.spans[j]]);
    }
    return found;
  }

  /** Gives the step from each point of a grid to the true offset. */
  private visit(
    cell: number,
    points: Float64Array,
    [{ ts: us }, { ts: vs }]: readonly Stations[],
    take: (index: number, x: number, y: number, z: number) => void,
  ): void {
    const { foot, layout } = this;
    const { patch, rect, spotAt } = layout.cells[cell];
    const { normal } = foot;
    const [point, start] = [new Float64Array(3), { patch, u: 0.5, v: 0.5 }];
    // How far the last two feet in a column lay from where their points began tells where the next one will.
    const slides = new Float64Array(4 * us.length);
    for (let j = 0, index = 0; j < vs.length; j++) {
      const onward = j < 2 ? 0 : Math.min(2, (vs[j] - vs[j - 1]) / (vs[j - 1] - vs[j - 2]));
      for (let i = 0; i < us.length; i++, index++) {
        const home = rect ? undefined : spotAt(us[i], vs[j]);
        const u = home ? home.u : (1 - us[i]) * rect![0] + us[i] * rect![2];
        const v = home ? home.v : (1 - vs[j]) * rect![1] + vs[j] * rect![3];
        start.u = clamp(u + slides[4 * i] + onward * slides[4 * i + 2]);
        start.v = clamp(v + slides[4 * i + 1] + onward * slides[4 * i + 3]);
        for (let k = 0; k < 3; k++) point[k] = points[3 * index + k];
        foot.find(point, start);
        const isHome = foot.patch === patch && Math.abs(foot.u - u) + Math.abs(foot.v - v) < 0.5;
        for (let k = 0; k < 2; k++) {
          const change = isHome ? (k ? foot.v - v : foot.u - u) - slides[4 * i + k] : 0;
          slides[4 * i + k] += change;
          slides[4 * i + 2 + k] = Math.abs(change) < 0.05 ? change : 0;
        }
        const isRow = j === 0 || j === vs.length - 1;
        const isColumn = i === 0 || i === us.length - 1;
        const side = 4 * cell + (isRow ? (j ? 2 : 0) : i ? 1 : 3);
        const role = isRow !== isColumn && layout.roles[side];
        if (role === 'border' || role === 'crease') {
          const t = isRow ? (j ? 1 - us[i] : us[i]) : i ? vs[j] : 1 - vs[j];
          const step = role === 'border' ? this.toBorder(point, side, t) : this.toCrease(point, side, t);
          take(index, step[0], step[1], step[2]);
        } else {
          const rise = this.distance - foot.height;
          take(index, rise * normal[0], rise * normal[1], rise * normal[2]);
        }
      }
    }
  }

  /** A mitre may draw a corner off the border's own offset. The border then runs evenly from corner to corner beside it. */
  private toBorder(point: Float64Array, side: number, t: number): Vec3 {
    const ends = (this.cornerGaps[side] ??= [side, sideAfter(side)].map((corner, end) => {
      const vertex = this.vertices.list[this.vertices.ofCorner[corner]];
      return vertex.fans.length > 1 ? this.gapToBorder(vertex.point, side, end) : 0;
    }));
    const gap = this.gapToBorder(point, side, t) - (1 - t) * ends[0] - t * ends[1];
    const { foot } = this;
    return combine(this.outwards, gap, pointAt(foot.normal, 0), this.distance - foot.height);
  }

  /** How far a point is from the border's offset, along the surface and in the direction `outwards`, which this sets. */
  private gapToBorder(point: ArrayLike<number>, side: number, t: number): number {
    const { layout, other } = this;
    const [a, b] = [sideSpot(layout, side, 0.25), sideSpot(layout, side, 0.75)];
    const lock = Math.abs(a.u - b.u) < Math.abs(a.v - b.v) ? 0 : 1;
    other.find(point, sideSpot(layout, side, t), lock);
    const along = scale(pointAt(other.jet, DU + 1 - lock), lock ? b.u - a.u : b.v - a.v);
    this.outwards = unit(cross(along, pointAt(other.normal, 0)));
    return dot(pointAt(other.jet, POSITION), this.outwards);
  }

  private toCrease(point: Float64Array, side: number, t: number): Vec3 {
    const feet = [this.foot, this.other.find(point, sideSpot(this.layout, this.layout.twins[side], 1 - t))];
    return mitre(
      feet.map(({ normal }) => pointAt(normal, 0)),
      feet.map(({ height }) => this.distance - height),
    );
  }
}
