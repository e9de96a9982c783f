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
  const cuts = sharpness.flatMap((own, spoke) => (isHard(own) ? [spoke] : []));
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

/** The points of a fan: its spokes' ends E, its faces' diagonals D, the limit p, and the cap's point on each spoke. */
interface Frame extends Fan {
  E(j: number): number;
  D(j: number): number;
  v: number;
  p: number;
  e(j: number): number;
  cosine: number;
}

/** The limit point of a smooth vertex among quads. */
export function limitPoint(level: Level, vertex: number, stencils: Stencils): number {
  const { edges, ends } = level.star(vertex);
  const weight = 1 / (edges.length * (edges.length + 5));
  stencils.begin(level.point[vertex]);
  edges.forEach((edge, j) => stencils.add(level.point[ends[j]], 4 * weight).add(level.diagonal(edge), weight));
  return stencils.end();
}

function frameOf(level: Level, vertex: number, fan: Fan, stencils: Stencils): Frame {
  const { edges, ends } = level.star(vertex);
  const { kind, first, size: n, isClosed } = fan;
  const E = (j: number): number => level.point[ends[(first + j + ends.length) % ends.length]];
  const D = (j: number): number => level.diagonal(edges[(first + j + edges.length) % edges.length]);
  const [v, angle] = [level.point[vertex], ((isClosed ? 2 : 1) * PI) / n];
  const cosine = cos(angle);
  const p =
    kind === 'pinned'
      ? v
      : kind === 'inner'
        ? limitPoint(level, vertex, stencils)
        : stencils
            .begin(v)
            .add(E(0), 1 / 6)
            .add(E(n), 1 / 6)
            .end();

  /** p plus the tangent that goes with the cosines, or with the sines. */
  const tangent = (wave: typeof cos): number => {
    stencils.begin(p);
    if (kind === 'border' && wave === cos)
      return stencils
        .add(E(0), 1 / 6)
        .add(E(n), -1 / 6)
        .end();
    // Two faces alone have no such formula. Their one tangent runs along their edges.
    if (kind === 'inner' && n === 2)
      return stencils
        .add(E(0), wave(0) / 12)
        .add(E(1), -wave(0) / 12)
        .end();
    const lambda = eigenvalue(n);
    const [scale, spokeWeight] =
      kind === 'inner'
        ? [lambda / (3 * n * cos(PI / n) * sqrt(4 + cos(PI / n) ** 2)), 16 * lambda - 4]
        : [1 / (9 * n + 3 * cosine), 4];
    for (let j = 0; j < n; j++) {
      const [here, after] = [wave(j * angle), wave((j + 1) * angle)];
      stencils.add(E(j), scale * spokeWeight * here).add(D(j), scale * (here + after));
    }
    if (kind === 'inner') return stencils.end();
    const rim = (-scale * (1 + 2 * cosine) * (1 + cosine)) / sin(angle);
    return stencils
      .add(v, -4 * scale * sin(angle))
      .add(E(0), rim)
      .add(E(n), rim)
      .end();
  };

  const known: number[] = [];
  let axes: number[] | undefined;
  const edgePoint = (j: number): number => {
    if (kind === 'pinned' || (kind === 'border' && j % n === 0))
      return stencils
        .begin(v)
        .add(E(j), 1 / 3)
        .end();
    axes ??= [tangent(cos), tangent(sin)];
    return stencils
      .begin(p)
      .add(axes[0], cos(j * angle))
      .add(axes[1], sin(j * angle))
      .end();
  };
  return { ...fan, E, D, v, p, cosine, e: (j) => (known[isClosed ? j % n : j] ??= edgePoint(j)) };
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
  private readonly frames = new Map<number, Frame>();

  constructor(
    private readonly level: Level,
    private readonly stencils: Stencils,
  ) {}

  of(face: number): Cap {
    const { level, stencils } = this;
    const corners = [0, 1, 2, 3].map((k) => {
      const edge = level.firstEdge[face] + k;
      const frame = this.frameAt(edge);
      const count = level.star(level.origin[edge]).edges.length;
      const i = (level.spoke[edge] - frame.first + count) % count;
      return { frame, i, leaving: frame.e(i), arriving: frame.e(i + 1) };
    });
    const [points, inner] = [new Array<number>(16), new Array<number>(4)];
    corners.forEach(({ frame, i, leaving, arriving }, k) => {
      const { E, D, v, p, cosine, isClosed, size } = frame;
      const [after, before] = [corners[(k + 1) & 3], corners[(k + 3) & 3]];
      const facePoint = (j: number, own: number, far: number, farCosine: number, sign: number): number =>
        stencils
          .begin(p)
          .add(own, (3 - 2 * cosine - farCosine) / 3)
          .add(far, (2 * cosine) / 3)
          .add(E(j + 1), sign / 9)
          .add(E(j - 1), -sign / 9)
          .add(D(j), sign / 18)
          .add(D(j - 1), -sign / 18)
          .end();
      const plus = isClosed || i > 0 ? facePoint(i, leaving, after.arriving, after.frame.cosine, 1) : undefined;
      const minus =
        isClosed || i + 1 < size ? facePoint(i + 1, arriving, before.leaving, before.frame.cosine, -1) : undefined;
      const either =
        plus ??
        minus ??
        stencils
          .begin(v)
          .add(E(0), 2 / 9)
          .add(E(1), 2 / 9)
          .add(D(0), 1 / 9)
          .end();
      const [alongU, alongV] = k & 1 ? [minus, plus] : [plus, minus];
      [p, leaving, arriving, alongV ?? either].forEach((point, role) => (points[PLACES[k][role]] = point));
      inner[k ^ (k >> 1)] = alongU ?? either;
    });
    return { net: { points, alongU: IDENTITY, alongV: IDENTITY }, inner };
  }

  private frameAt(edge: number): Frame {
    const { level, frames } = this;
    if (!frames.has(edge)) {
      const vertex = level.origin[edge];
      const star = level.star(vertex);
      for (const fan of fansRound(star, level.pin[vertex])) {
        const frame = frameOf(level, vertex, fan, this.stencils);
        for (let j = 0; j < fan.size; j++) frames.set(star.edges[(fan.first + j) % star.edges.length], frame);
      }
    }
    return frames.get(edge)!;
  }
}
