// Makes separately fitted nets meet exactly, by local steps: tangents at vertices, seam curves, twists, then derivatives
// across the seams. Most of what it moves slides along the surface, and the next fit takes out the rest.
import {
  add,
  addScaled,
  combine,
  dot,
  length,
  lerp,
  negate,
  reject,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { sideAfter, sideBefore } from '../../patches/kind.js';
import type { Progress, Steps } from '../../steps.js';
import type { Layout } from './layout.js';
import { ALONG, INWARD, POINT, TWIST, type Net } from './net.js';
import { shearAt, smoothRail, type Rail } from './seam.js';
import { closedStar, heldStar, meanTangent, openStar, runsStraight, type Star } from './tangents.js';
import type { Fan, Vertex, Vertices } from './vertices.js';

/** Where four cells meet, or two at a pole, the shear and its derivative are 0. */
export const isPlain = ({ roles }: Layout, { corners, isClosed }: Fan): boolean =>
  isClosed ? corners.length === 4 : roles[corners[0]] === 'pole';

/** With fewer spans, a sheared seam cannot keep to what both its ends ask. */
export const LEAST_SHEARED_SPANS = 3;

function* forEachInSteps<T>(progress: Progress, items: Iterable<T>, work: (item: T) => void): Steps<void> {
  let count = 0;
  for (const item of items) {
    work(item);
    if (++count % 64 === 0) yield progress;
  }
}

export class Joiner {
  /** These are for the start of each smooth side: the shear, a bend that it must have, and the sum of its two twists. */
  private readonly shears: Float64Array;
  private bends: (Vec3 | undefined)[] = [];
  private readonly twistSums: Vec3[];
  private readonly foundBends: Vec3[];

  constructor(
    private readonly layout: Layout,
    private readonly vertices: Vertices,
    private readonly nets: Net[],
  ) {
    this.shears = new Float64Array(layout.twins.length);
    this.twistSums = layout.roles.map(() => ZERO);
    this.foundBends = layout.roles.map(() => ZERO);
  }

  /** The first step of a join alone: points and tangents at the vertices. */
  placeVertices(progress: Progress): Steps<void> {
    return forEachInSteps(progress, this.vertices.list, (vertex) => this.placeVertex(vertex));
  }

  /** Joins all that touches a cell which is `fresh`. Returns the cells that it may have moved. */
  *join(fresh: Iterable<number>, progress: Progress): Steps<Set<number>> {
    const { layout, vertices } = this;
    const cornersOf = (cell: number): number[] => [0, 1, 2, 3].map((k) => 4 * cell + k);
    const own = new Set([...fresh].flatMap(cornersOf).map((corner) => vertices.list[vertices.ofCorner[corner]]));
    yield* forEachInSteps(progress, own, (vertex) => {
      const corners = vertex.fans.flatMap(({ corners }) => corners).filter((side) => layout.roles[side] === 'smooth');
      const before = corners.map((corner) => this.shears[corner]);
      this.placeVertex(vertex);
      // Where a shear changes, the twists at the far end of its seam must follow.
      corners.forEach((corner, k) => {
        if (Math.abs(this.shears[corner] - before[k]) > 1e-12)
          own.add(vertices.list[vertices.ofCorner[layout.twins[corner]]]);
      });
    });
    const fans = [...own].flatMap(({ fans }) => fans);
    const sides = [...new Set(fans.flatMap(({ corners }) => corners.flatMap((corner) => this.seamsAt(corner))))];
    // A vertex that is left alone keeps its twists, and so its seams keep their bends there.
    const free = new Set(fans.flatMap(({ corners }) => corners));
    this.bends = this.foundBends.map((bend, side) =>
      free.has(side) || isPlain(layout, vertices.fanOf[side]) ? undefined : bend,
    );
    yield* forEachInSteps(progress, sides, (side) => this.placeSeam(side));
    const enclosed = fans.filter((fan) => fan.isClosed && fan.corners.length % 2 === 0 && !isPlain(layout, fan));
    for (const fan of enclosed) this.enclose(fan);
    yield* forEachInSteps(
      progress,
      new Set(enclosed.flatMap(({ corners }) => corners.flatMap((corner) => this.seamsAt(corner)))),
      (side) => this.placeSeam(side),
    );
    yield* forEachInSteps(progress, fans, (fan) => this.placeTwists(fan));
    return new Set([...free].map((corner) => corner >> 2));
  }

  /** The shared side that leaves a corner, by the one of its two names from which its shear fades. */
  private seamsAt(side: number): number[] {
    const twin = this.layout.twins[side];
    if (twin < 0) return [];
    const [own, other] = [side, twin].map((end) => isPlain(this.layout, this.vertices.fanOf[end]));
    return [own === other ? Math.min(side, twin) : own ? twin : side];
  }

  private get(side: number, knot: number, term: number): Vec3 {
    return this.nets[side >> 2].get(side, knot, term);
  }

  private set(side: number, knot: number, term: number, value: Vec3): void {
    this.nets[side >> 2].set(side, knot, term, value);
  }

  /** The tangent with which a side leaves its corner, as both its cells would have it. */
  private wishOf(side: number): Vec3 {
    const [own, twin] = [this.get(side, 0, ALONG), this.layout.twins[side]];
    return twin < 0 ? own : meanTangent(own, this.get(sideAfter(twin), 0, INWARD));
  }

  private placeVertex({ point, fans }: Vertex): void {
    const { roles, twins } = this.layout;
    const creases = new Map<number, Vec3>();
    const endsOf = ({ corners }: Fan): number[] => [corners[0], twins[sideBefore(corners.at(-1)!)]];
    for (const { corners, normal } of fans) {
      if (roles[corners[0]] === 'crease') creases.set(corners[0], this.wishOf(corners[0]));
      if (roles[corners[0]] === 'pole') this.placePole(corners[0], point, normal);
    }
    const isHeld = (fan: Fan): boolean => fan.corners.length > 1 && endsOf(fan).every((end) => creases.has(end));
    const held = fans.filter(isHeld).map(endsOf);
    const shortest = Math.min(...held.flat().map((end) => length(creases.get(end)!)));
    for (const end of held.flat()) creases.set(end, scale(unit(creases.get(end)!), shortest));
    for (const [first, last] of held.filter(([a, b]) => runsStraight(creases.get(a)!, creases.get(b)!))) {
      creases.set(first, meanTangent(creases.get(first)!, negate(creases.get(last)!)));
      creases.set(last, negate(creases.get(first)!));
    }

    for (const fan of fans) {
      const { corners, normal, isClosed } = fan;
      const [first, last] = endsOf(fan);
      const wishes = corners.map((corner) => creases.get(corner) ?? reject(this.wishOf(corner), normal));
      const closing = creases.get(last) ?? reject(this.get(corners.at(-1)!, 0, INWARD), normal);
      const open = [...wishes, closing];
      let star: Star;
      if (isClosed || (first === last && corners.length > 1))
        star = closedStar(
          wishes.map((wish) => reject(wish, normal)),
          normal,
        );
      else if (corners.length === 1 || isPlain(this.layout, fan)) star = { tangents: open, shears: open.map(() => 0) };
      else if (isHeld(fan)) star = heldStar(open, normal);
      else if (!creases.has(last)) star = openStar(open, normal, creases.has(first));
      else {
        const { tangents, shears } = openStar(open.reverse(), negate(normal), true);
        star = { tangents: tangents.reverse(), shears: shears.reverse() };
      }
      corners.forEach((corner, k) => {
        this.set(corner, 0, POINT, point);
        this.set(corner, 0, ALONG, star.tangents[k]);
        this.set(corner, 0, INWARD, star.tangents[k + 1] ?? star.tangents[0]);
        this.shears[corner] = star.shears[k];
      });
    }
  }

  /** A side that is one point, with all that leaves it in one plane. */
  private placePole(side: number, point: Vec3, normal: Vec3): void {
    this.nets[side >> 2].sideBreaks(side).forEach((_, knot) => {
      this.set(side, knot, POINT, point);
      this.set(side, knot, ALONG, ZERO);
      for (const term of [INWARD, TWIST]) this.set(side, knot, term, reject(this.get(side, knot, term), normal));
    });
  }

  private placeSeam(side: number): void {
    const { layout, vertices } = this;
    const twin = layout.twins[side];
    const breaks = this.nets[side >> 2].sideBreaks(side);
    const last = breaks.length - 1;
    const meanOf = (term: number, sign: number): Vec3[] =>
      breaks.map((_, knot) => combine(this.get(side, knot, term), 0.5, this.get(twin, last - knot, term), sign / 2));
    const fitted: Rail = { points: meanOf(POINT, 1), slopes: meanOf(ALONG, -1) };
    const isSmooth = layout.roles[side] === 'smooth';
    const isSheared = isSmooth && !isPlain(layout, vertices.fanOf[side]);
    const fades = isPlain(layout, vertices.fanOf[twin]);
    const { points, slopes, bends } = isSheared
      ? smoothRail(breaks, fitted, [this.bends[side], this.bends[twin]], fades)
      : { ...fitted, bends: breaks.map(() => ZERO) };
    [this.foundBends[side], this.foundBends[twin]] = [bends[0], bends[last]];

    for (let knot = 0; knot <= last; knot++) {
      const [shear, change] = shearAt(breaks, knot, this.shears[side], -this.shears[twin], fades);
      const twistSum = combine(slopes[knot], change, bends[knot], shear);
      if (knot === 0) this.twistSums[side] = twistSum;
      if (knot === last) this.twistSums[twin] = negate(twistSum);
      if (knot === 0 || knot === last) continue;
      this.set(side, knot, POINT, points[knot]);
      this.set(twin, last - knot, POINT, points[knot]);
      this.set(side, knot, ALONG, slopes[knot]);
      this.set(twin, last - knot, ALONG, negate(slopes[knot]));
      if (isSmooth) this.placeAcross(side, knot, last - knot, slopes[knot], scale(slopes[knot], shear), twistSum);
    }
  }

  /** Gives the derivatives into both cells their sums. The narrower cell changes less, so that it cannot fold. */
  private placeAcross(side: number, knot: number, twinKnot: number, along: Vec3, sum: Vec3, twistSum: Vec3): void {
    const twin = this.layout.twins[side];
    const [a, b] = [this.get(side, knot, INWARD), this.get(twin, twinKnot, INWARD)];
    const [widthA, widthB] = [a, b].map((inward) => length(reject(inward, unit(along))));
    const share = widthA / (widthA + widthB) || 0;
    const inward = lerp(a, sub(sum, b), share);
    const twist = lerp(this.get(side, knot, TWIST), add(twistSum, this.get(twin, twinKnot, TWIST)), share);
    this.set(side, knot, INWARD, inward);
    this.set(twin, twinKnot, INWARD, sub(sum, inward));
    this.set(side, knot, TWIST, twist);
    this.set(twin, twinKnot, TWIST, sub(twist, twistSum));
  }

  /** Round an even number of cells, twists exist only if the alternating sum of the seams' needs is 0. */
  private enclose({ corners }: Fan): void {
    const excess = corners.reduce((total, corner, k) => addScaled(total, this.twistSums[corner], (-1) ** k), ZERO);
    const squares = corners.reduce((total, corner) => total + this.shears[corner] ** 2, 0);
    corners.forEach((corner, k) => {
      const share = ((-1) ** k * this.shears[corner]) / squares;
      this.bends[corner] = addScaled(this.foundBends[corner], excess, -share);
    });
  }

  private placeTwists({ corners, isClosed }: Fan): void {
    const chain = [ZERO];
    for (let k = 1; k < corners.length; k++) chain.push(sub(this.twistSums[corners[k]], chain[k - 1]));
    let first = scale(sub(this.twistSums[corners[0]], chain.at(-1)!), 0.5);
    if (!isClosed || corners.length % 2 === 0) {
      // Then any first twist will do. Small cells have more say in it.
      let total = 0;
      first = corners.reduce((mean, corner, k) => {
        const [twist, along, inward] = [TWIST, ALONG, INWARD].map((term) => this.get(corner, 0, term));
        const weight = 1 / (length(twist) + Math.sqrt(Math.sqrt(dot(along, along) * dot(inward, inward))) + 1e-100);
        return lerp(mean, scale(sub(twist, chain[k]), (-1) ** k), weight / (total += weight));
      }, ZERO);
    }
    corners.forEach((corner, k) => this.set(corner, 0, TWIST, addScaled(chain[k], first, (-1) ** k)));
  }
}
