// A NURBS patch under repair. It collects the knots and degrees that its new sides need, and then takes them on.
import { homogeneous, project } from '../../curves/spline.js';
import { countOf, siteOf, splineAt, type Space } from '../../math/spline-space.js';
import { pointAt, sub, type Vec3 } from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import { nurbsPatch, type NurbsSurface } from '../../patches/nurbs.js';
import { extentOf, onAxis, type Stretch } from './seam.js';
import { fade, interpolate, jointsOf, spaceOf, type Joint } from './space.js';

/** What a stretch is to become, in its seam's parameter: splines of this degree, with these joints. */
export interface Border {
  stretch: Stretch;
  degree: number;
  joints: readonly Joint[];
  curve(t: number): Vec3;
  across?: (t: number) => Vec3;
}

/** Knots are one if this near, and new ones keep `LEAST_SPAN` away from others, so that no span is a sliver. */
const SAME_KNOT = 1e-11;
export const LEAST_SPAN = 1 / 512;

/** Homogeneous controls, as `[v][u]`. */
type Net = number[][][];
const transposed = (net: Net): Net => net[0].map((_, i) => net.map((row) => row[i]));

export class Sheet {
  readonly spaces: Space[];
  /** For u and v: the patch's own joints and those that end its strips. */
  readonly landmarks: Joint[][];
  private readonly joints: Joint[][];
  private readonly net: Net;
  private readonly origin: Vec3;
  private readonly borders: Border[] = [];
  /** For each side that changes: the knots in the middle and at the end of its strip, as distances from it. */
  private readonly strips = new Map<number, number[]>();

  /** `stops` are where any seam ends, for each side. */
  constructor(
    { degree, knots, points, weights }: NurbsSurface,
    private readonly strip: number,
    private readonly stops: readonly (readonly number[])[],
  ) {
    this.spaces = knots.map((own, axis) => ({
      degree: degree[axis],
      knots: Array.from(own, (knot) => (knot - own[0]) / (own[own.length - 1] - own[0])),
    }));
    this.joints = this.spaces.map(jointsOf);
    this.landmarks = this.spaces.map(jointsOf);
    this.origin = pointAt(points, 0);
    const [columns, rows] = this.spaces.map(countOf);
    const control = (at: number): number[] => homogeneous(this.local(pointAt(points, at)), weights?.[at] ?? 1);
    this.net = Array.from({ length: rows }, (_, j) =>
      Array.from({ length: columns }, (_, i) => control(j * columns + i)),
    );
  }

  private local(point: Vec3): Vec3 {
    return sub(point, this.origin);
  }

  /** The knot at `at`, made no smoother than `order`. */
  private join(axis: number, at: number, order: number): number {
    if (at < SAME_KNOT || at > 1 - SAME_KNOT) return Math.round(at);
    const known = this.joints[axis].find((joint) => Math.abs(joint.at - at) < SAME_KNOT);
    if (!known) this.joints[axis].push({ at, order });
    else known.order = Math.min(known.order, order);
    return known?.at ?? at;
  }

  /** Whether a knot there would leave no sliver. */
  admits(side: number, t: number): boolean {
    const distances = this.joints[side & 1].map(({ at }) => Math.abs(at - onAxis(side, t)));
    return distances.some((d) => d < SAME_KNOT) || distances.every((d) => d >= LEAST_SPAN);
  }

  /** Adds the two knots of a fade that starts at `start` and runs at most `reach`, and gives their distances. */
  private markFade(axis: number, start: number, reach: number): number[] {
    const [direction, most] = [Math.sign(reach), Math.abs(reach)];
    const place = (wish: number, below: number, above: number): number => {
      const known = this.joints[axis].map(({ at }) => direction * (at - start));
      const near = known.filter((d) => d >= wish - below && d <= wish + above + SAME_KNOT);
      const isCrowded = known.some((d) => Math.abs(d - wish) < LEAST_SPAN);
      const distance =
        near.sort((a, b) => Math.abs(a - wish) - Math.abs(b - wish))[0] ?? (isCrowded ? 0.92 * wish : wish);
      this.landmarks[axis].push({ at: this.join(axis, start + direction * distance, 2), order: 2 });
      return distance;
    };
    const end = place(most, 0.15 * most, 0);
    return [place(end / 2, 0.12 * end, 0.12 * end), end];
  }

  /** Call it for every stretch that will change, before any border is made. */
  reserve(stretch: Stretch): void {
    const { side } = stretch;
    for (const t of [stretch.from, stretch.to]) this.join(side & 1, onAxis(side, t), 1);
    if (this.strips.has(side)) return;
    this.strips.set(
      side,
      side % 3 === 0 ? this.markFade(1 - (side & 1), 0, this.strip) : this.markFade(1 - (side & 1), 1, -this.strip),
    );
  }

  add(border: Border): void {
    const { side, from, to } = border.stretch;
    for (const { at, order } of border.joints) this.join(side & 1, onAxis(side, from + at * (to - from)), order);
    this.borders.push(border);
  }

  /** Rows that run along a side, from that side inwards. They share their controls with the net. */
  private rowsFrom(net: Net, side: number): Net {
    const rows = side & 1 ? transposed(net) : net;
    return side % 3 === 0 ? rows : rows.toReversed();
  }

  isRationalAlong(side: number): boolean {
    return this.rowsFrom(this.net, side)
      .slice(0, 2)
      .some((row) => row.some((control) => control[3] !== row[0][3]));
  }

  /** The degrees in u and v that the borders call for. The weights stay, so a rational side needs room for a product. */
  get degrees(): number[] {
    return this.spaces.map(({ degree }, axis) =>
      this.borders.reduce((most, { stretch: { side }, degree: own }) => {
        const needed = (side & 1) === axis ? own + (this.isRationalAlong(side) ? degree : 0) : 3;
        return Math.max(most, needed);
      }, degree),
    );
  }

  /** The patch with its new borders. All curves come first, since each sets a cross derivative of the next side. */
  build(): Patch {
    const passes = [this.borders, this.borders.filter(({ across }) => across)];
    const tails = passes.map(
      (borders) => new Map(borders.map((border) => [border, this.tailsOf(border.stretch, borders)])),
    );
    const spaces = this.degrees.map((degree, axis) => spaceOf(degree, this.joints[axis]));
    let net = this.net;
    for (const axis of [1, 0]) {
      const rows = net.map((row) => row.flat());
      const { controls } = interpolate(spaces[axis], (t) => splineAt(this.spaces[axis], rows, t));
      net = transposed(controls.map((flat) => net[0].map((_, i) => flat.slice(4 * i, 4 * i + 4))));
    }
    passes.forEach((borders, pass) => {
      for (const side of this.strips.keys()) {
        const own = borders.filter(({ stretch }) => stretch.side === side);
        if (own.length > 0) this.move(net, spaces, own, pass, tails[pass]);
      }
    });
    const weight = this.net[0][0][3];
    const isRational = this.net.some((row) => row.some((control) => control[3] !== weight));
    const controls = net.flat().map((control) => (isRational ? control : [...control.slice(0, 3), weight]));
    return nurbsPatch({
      degree: spaces.map(({ degree }) => degree),
      knots: spaces.map(({ knots }) => knots),
      points: controls.flatMap((control) => project(control).map((x, c) => x + this.origin[c])),
      weights: isRational ? controls.map((control) => control[3]) : undefined,
    });
  }

  /** Where a stretch ends within a side and no border follows, its change runs on a little: the knots of those fades. */
  private tailsOf({ side, from, to }: Stretch, borders: readonly Border[]): (number[] | undefined)[] {
    const ends = side < 2 ? [Math.min(from, to), Math.max(from, to)] : [Math.max(from, to), Math.min(from, to)];
    return ends.map((t, end) => {
      const meeting = borders.filter(
        ({ stretch }) => stretch.side === side && (stretch.from === t || stretch.to === t),
      );
      if (t % 1 === 0 || meeting.length > 1) return undefined;
      const [start, direction] = [onAxis(side, t), end ? 1 : -1];
      const ahead = [0, 1, ...this.stops[side]]
        .map((stop) => direction * (onAxis(side, stop) - start))
        .filter((d) => d > 0);
      return this.markFade(side & 1, start, direction * Math.min(this.strip, 0.9 * Math.min(...ahead)));
    });
  }

  /** Gives one side its curves (pass 0) or its cross derivatives (pass 1), and fades the change out over the strip. */
  private move(
    net: Net,
    spaces: Space[],
    borders: Border[],
    pass: number,
    tails: Map<Border, (number[] | undefined)[]>,
  ): void {
    const { side } = borders[0].stretch;
    const [along, rows] = [spaces[side & 1], this.rowsFrom(net, side)];
    const inward = spaces[1 - (side & 1)];
    const depth = side % 3 === 0 ? inward : { ...inward, knots: inward.knots.map((t) => 1 - t).reverse() };
    const rate = depth.degree / depth.knots[depth.degree + 1];
    const changes = rows[0].map(() => [0, 0, 0]);
    for (const border of borders) {
      const { stretch, curve, across } = border;
      const ends = [stretch.from, stretch.to].map((t) => this.join(side & 1, onAxis(side, t), 1));
      const missing = (at: number): number[] => {
        const [t, edge] = [Math.abs(at - ends[0]) / extentOf(stretch), splineAt(along, rows[0], at)];
        if (pass === 0) return this.local(curve(t)).map((x, c) => edge[3] * x - edge[c]);
        const slope = splineAt(along, rows[1], at).map((x, c) => rate * (x - edge[c]));
        return across!(t).map((x, c) => edge[3] * x + (slope[3] * edge[c]) / edge[3] - slope[c]);
      };
      const [low, high] = [Math.min(...ends), Math.max(...ends)];
      const { first, controls } = interpolate(along, missing, low, high);
      controls.forEach((control, i) => (changes[first + i] = control));
      tails.get(border)!.forEach((tail, end) => {
        const [edge, step] = end ? [first + controls.length - 1, 1] : [first, -1];
        if (tail) runOn(along, changes, edge, step, end ? high : low, tail);
      });
    }
    const [middle, end] = this.strips.get(side)!;
    interpolate(depth, fade(middle, end)).controls.forEach((shares, j) => {
      if (depth.knots[j + depth.degree + 1] > end + SAME_KNOT) return;
      rows[j].forEach((control, i) => changes[i].forEach((x, c) => (control[c] += shares[pass] * x)));
    });
  }
}

/** Continues a change past the knot `stop`, from its last control `edge`, with its value and slope fading out. */
function runOn(
  space: Space,
  changes: number[][],
  edge: number,
  step: number,
  stop: number,
  [middle, end]: number[],
): void {
  const distanceOf = (i: number): number => step * (siteOf(space, i) - stop);
  const slope = changes[edge].map(
    (x, c) => (x - changes[edge - step][c]) / (distanceOf(edge) - distanceOf(edge - step)),
  );
  const value = changes[edge].map((x, c) => x - slope[c] * distanceOf(edge));
  const shape = fade(middle, end);
  const [from, to] = step > 0 ? [stop, 1] : [0, stop];
  const { first, controls } = interpolate(space, (t) => shape(step * (t - stop)), from, to);
  controls.forEach(([ofValue, ofSlope], k) => {
    if (step * (first + k - edge) <= 0) return;
    changes[first + k] = changes[first + k].map((x, c) => x + ofValue * value[c] + ofSlope * slope[c]);
  });
}
