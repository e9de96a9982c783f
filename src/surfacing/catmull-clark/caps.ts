// Gregory patches for the faces that stay irregular (Loop, Schaefer, Ni and Castaño 2009).
import type { Stencils } from '../../math/stencils.js';
import type { Net } from '../../patches/linear-map.js';
import type { Level, Star } from './level.js';

const { PI, cos, sin, sqrt } = Math;

/** The subdominant eigenvalue of a smooth vertex. */
export const eigenvalue = (n: number): number =>
  (5 + cos((2 * PI) / n) + cos(PI / n) * sqrt(18 + 2 * cos((2 * PI) / n))) / 16;

/** The faces round a vertex that no crease divides. */
export interface Fan {
  kind: 'inner' | 'border' | 'pinned';
  /** Its first face in the star, and how many it has. */
  first: number;
  size: number;
  isClosed: boolean;
}

/** A cap has no finite sharpness. What is left of it when isolation stops is rounded to none or to infinite. */
const isHard = (sharpness: number): boolean => sharpness >= 0.5;

export function fansRound({ edges, sharpness }: Star, pin: number): Fan[] {
  const cuts: number[] = [];
  for (let spoke = 0; spoke < sharpness.length; spoke++) if (isHard(sharpness[spoke])) cuts.push(spoke);
  const isPinned = isHard(pin) || cuts.length > 2;
  if (cuts.length < (isPinned ? 1 : 2))
    return [{ kind: isPinned ? 'pinned' : 'inner', first: 0, size: edges.length, isClosed: true }];
  return cuts
    .filter((first) => first < edges.length)
    .map((first, i) => ({
      kind: isPinned ? 'pinned' : 'border',
      first,
      size: (cuts[i + 1] ?? cuts[0] + edges.length) - first,
      isClosed: false,
    }));
}

/** The limit point of a smooth vertex among quads. */
export function limitPoint(level: Level, vertex: number, stencils: Stencils): number {
  const { edges, ends } = level.star(vertex);
  const weight = 1 / (edges.length * (edges.length + 5));
  stencils.begin(level.point[vertex]);
  edges.forEach((edge, j) => stencils.add(level.point[ends[j]], 4 * weight).add(level.diagonal(edge), weight));
  return stencils.end();
}

/** The points of a fan: its vertex v, its spokes' ends E, its faces' diagonals D, the limit p, and the cap's e on each spoke. */
class Frame {
  readonly v: number;
  readonly p: number;
  readonly cosine: number;
  private readonly star: Star;
  private readonly angle: number;
  private readonly onSpokes: number[] = [];
  private axes?: number[];

  constructor(
    private readonly level: Level,
    vertex: number,
    readonly fan: Fan,
    private readonly stencils: Stencils,
  ) {
    this.star = level.star(vertex);
    this.v = this.p = level.point[vertex];
    this.angle = ((fan.isClosed ? 2 : 1) * PI) / fan.size;
    this.cosine = cos(this.angle);
    if (fan.kind === 'inner') this.p = limitPoint(level, vertex, stencils);
    else if (fan.kind === 'border')
      this.p = stencils
        .begin(this.v)
        .add(this.E(0), 1 / 6)
        .add(this.E(fan.size), 1 / 6)
        .end();
  }

  /** Which of the fan's faces a half-edge leaves the vertex in. */
  placeOf(edge: number): number {
    const count = this.star.edges.length;
    return (this.level.spoke[edge] - this.fan.first + count) % count;
  }

  E(j: number): number {
    const { ends } = this.star;
    return this.level.point[ends[(this.fan.first + j + ends.length) % ends.length]];
  }

  D(j: number): number {
    const { edges } = this.star;
    return this.level.diagonal(edges[(this.fan.first + j + edges.length) % edges.length]);
  }

  e(j: number): number {
    return (this.onSpokes[this.fan.isClosed ? j % this.fan.size : j] ??= this.edgePoint(j));
  }

  /** The inner point beside spoke j, on the side that `sign` gives. `far` is the point e at the spoke's other end. */
  facePoint(j: number, far: number, farCosine: number, sign: number): number {
    const own = this.e(j);
    return this.stencils
      .begin(this.p)
      .add(own, (3 - 2 * this.cosine - farCosine) / 3)
      .add(far, (2 * this.cosine) / 3)
      .add(this.E(j + 1), sign / 9)
      .add(this.E(j - 1), -sign / 9)
      .add(this.D(j), sign / 18)
      .add(this.D(j - 1), -sign / 18)
      .end();
  }

  /** The inner point of a fan that is one face. */
  loneFacePoint(): number {
    return this.stencils
      .begin(this.v)
      .add(this.E(0), 2 / 9)
      .add(this.E(1), 2 / 9)
      .add(this.D(0), 1 / 9)
      .end();
  }

  private edgePoint(j: number): number {
    const { stencils, fan, angle } = this;
    if (fan.kind === 'pinned' || (fan.kind === 'border' && j % fan.size === 0))
      return stencils
        .begin(this.v)
        .add(this.E(j), 1 / 3)
        .end();
    this.axes ??= [this.tangent(cos), this.tangent(sin)];
    return stencils
      .begin(this.p)
      .add(this.axes[0], cos(j * angle))
      .add(this.axes[1], sin(j * angle))
      .end();
  }

  /** p plus the tangent that goes with the cosines, or with the sines. */
  private tangent(wave: typeof cos): number {
    const { stencils, angle, cosine } = this;
    const { kind, size: n } = this.fan;
    stencils.begin(this.p);
    if (kind === 'border' && wave === cos)
      return stencils
        .add(this.E(0), 1 / 6)
        .add(this.E(n), -1 / 6)
        .end();
    // Two faces alone have no such formula. Their one tangent runs along their edges.
    if (kind === 'inner' && n === 2)
      return stencils
        .add(this.E(0), wave(0) / 12)
        .add(this.E(1), -wave(0) / 12)
        .end();
    const lambda = eigenvalue(n);
    const scale =
      kind === 'inner' ? lambda / (3 * n * cos(PI / n) * sqrt(4 + cos(PI / n) ** 2)) : 1 / (9 * n + 3 * cosine);
    const spokeWeight = kind === 'inner' ? 16 * lambda - 4 : 4;
    for (let j = 0, here = wave(0); j < n; j++) {
      const after = wave((j + 1) * angle);
      stencils.add(this.E(j), scale * spokeWeight * here).add(this.D(j), scale * (here + after));
      here = after;
    }
    if (kind === 'inner') return stencils.end();
    const rim = (-scale * (1 + 2 * cosine) * (1 + cosine)) / sin(angle);
    return stencils
      .add(this.v, -4 * scale * sin(angle))
      .add(this.E(0), rim)
      .add(this.E(n), rim)
      .end();
  }
}

/** A Gregory patch: the net with the twins inside, and the inner points. */
export interface Cap {
  net: Net;
  inner: number[];
}

const IDENTITY = Float64Array.from({ length: 16 }, (_, at) => +(at % 5 === 0));
/** For each corner, the places in the net of p, of e along the edge that leaves and the one that arrives, and of f. */
const PLACES = [
  [0, 1, 4, 5],
  [3, 7, 2, 6],
  [15, 14, 11, 10],
  [12, 8, 13, 9],
];

/** Makes the caps of one level. Those round a vertex share its points. */
export class Caps {
  /** That of each half-edge's origin and face, once it is made. */
  private readonly frames: (Frame | undefined)[];

  constructor(
    private readonly level: Level,
    private readonly stencils: Stencils,
  ) {
    this.frames = new Array(level.origin.length);
  }

  of(face: number): Cap {
    const first = this.level.firstEdge[face];
    const points = new Array<number>(16);
    const inner = new Array<number>(4);
    for (let k = 0; k < 4; k++) {
      const frame = this.frameAt(first + k);
      points[PLACES[k][0]] = frame.p;
      for (let side = 0; side < 2; side++) points[PLACES[k][1 + side]] = frame.e(frame.placeOf(first + k) + side);
    }
    for (let k = 0; k < 4; k++) {
      const frame = this.frameAt(first + k);
      const { isClosed, size } = frame.fan;
      const i = frame.placeOf(first + k);
      const after = (k + 1) & 3;
      const before = (k + 3) & 3;
      const plus =
        isClosed || i > 0
          ? frame.facePoint(i, points[PLACES[after][2]], this.frameAt(first + after).cosine, 1)
          : undefined;
      const minus =
        isClosed || i + 1 < size
          ? frame.facePoint(i + 1, points[PLACES[before][1]], this.frameAt(first + before).cosine, -1)
          : undefined;
      const either = plus ?? minus ?? frame.loneFacePoint();
      points[PLACES[k][3]] = (k & 1 ? plus : minus) ?? either;
      inner[k ^ (k >> 1)] = (k & 1 ? minus : plus) ?? either;
    }
    return { net: { points, alongU: IDENTITY, alongV: IDENTITY }, inner };
  }

  private frameAt(edge: number): Frame {
    const { level, frames } = this;
    if (!frames[edge]) {
      const vertex = level.origin[edge];
      const star = level.star(vertex);
      for (const fan of fansRound(star, level.pin[vertex])) {
        const frame = new Frame(level, vertex, fan, this.stencils);
        for (let j = 0; j < fan.size; j++) frames[star.edges[(fan.first + j) % star.edges.length]] = frame;
      }
    }
    return frames[edge]!;
  }
}
