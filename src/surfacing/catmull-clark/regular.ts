// Faces whose limit is a tensor product of cubic curves. Between P0 and P1 such a curve is
//   (1 - t) P0 + t P1 + g(s0, t) D0 + g(s1, 1 - t) D1,   g(s, t) = 2^-s max(0, 1 - 2^s t)³ / 6,
// where D is the second difference at an end and s its sharpness. So a crease of any sharpness costs one more strip, or
// two for a fraction, where subdividing would cost 2^s (Nießner, Loop and Greiner 2012).
import type { Rect } from '../../patches/kind.js';
import type { Net } from '../../patches/linear-map.js';
import type { Level } from './level.js';

/** Whether the face of a half-edge is such a product at that half-edge's origin. */
export function isRegularCorner(level: Level, edge: number): boolean {
  const vertex = level.origin[edge];
  if (level.isPlain(vertex)) return true;
  const { edges, ends, sharpness, isAllQuads, infiniteCount, semiSharp } = level.star(vertex);
  const pin = level.pin[vertex];
  const i = level.spoke[edge];
  const count = ends.length;
  const a = sharpness[i];
  const b = sharpness[(i + 1) % count];
  const oppositeA = sharpness[(i + 2) % count];
  const oppositeB = sharpness[(i + count - 1) % count];
  if (!isAllQuads) return false;
  if (a === Infinity && b === Infinity) return pin === Infinity || infiniteCount > 2;
  if (level.rules.chaikin && semiSharp.length > 0) {
    const fadesEvenly = (own: number, spoke: number): boolean =>
      [vertex, ends[spoke]].every((end) => level.childSharpness(own, end) === Math.max(0, own - 1));
    if (!sharpness.every(fadesEvenly)) return false;
  }
  if (a === Infinity || b === Infinity) {
    const [across, beyond] = a === Infinity ? [b, oppositeA] : [a, oppositeB];
    return beyond === Infinity && infiniteCount === 2 && pin < Infinity && semiSharp.every((own) => own === across);
  }
  const isStraight = edges.length === 4 && count === 4 && pin === 0 && oppositeA === a && oppositeB === b;
  return isStraight && (a === 0 || b === 0 || (Number.isInteger(a) && Number.isInteger(b)));
}

interface Strip {
  from: number;
  to: number;
  /** The Bézier points' weights of P-1, P0, P1 and P2. */
  matrix: Float64Array;
}

/** The blossom of g, on a strip whose middle is at `middle`. */
function bump(sharpness: number, middle: number, ts: number[]): number {
  if (sharpness === Infinity) return 0;
  const whole = (s: number): number =>
    middle < 2 ** -s ? ts.reduce((total, t) => total * (1 - 2 ** s * t), 2 ** -s / 6) : 0;
  const fraction = sharpness % 1;
  return (1 - fraction) * whole(Math.floor(sharpness)) + fraction * whole(Math.ceil(sharpness));
}

function stripsBetween(s0: number, s1: number): Strip[] {
  const knots = (s: number): number[] => [2 ** -Math.floor(s), 2 ** -Math.ceil(s)];
  const cuts = [...new Set([0, 1, ...knots(s0), ...knots(s1).map((t) => 1 - t)])].sort((a, b) => a - b);
  return cuts.slice(1).map((to, i) => {
    const from = cuts[i];
    const rows = [0, 1, 2, 3].flatMap((j) => {
      const ts = [0, 1, 2].map((k) => (k < j ? to : from));
      const t = (ts[0] + ts[1] + ts[2]) / 3;
      const [g0, g1] = [
        bump(s0, (from + to) / 2, ts),
        bump(
          s1,
          1 - (from + to) / 2,
          ts.map((x) => 1 - x),
        ),
      ];
      return [g0, 1 - t - 2 * g0 + g1, t + g0 - 2 * g1, g1];
    });
    return { from, to, matrix: Float64Array.from(rows) };
  });
}

/** Where a corner's own point lies in the net, then those beyond the edge that leaves it, the edge that arrives, and both. */
const PLACES = [
  [5, 1, 4, 0],
  [6, 7, 2, 3],
  [10, 14, 11, 15],
  [9, 8, 13, 12],
];

/** Writes the 4 x 4 points round a regular face. Those beyond an infinitely sharp edge have no weight, and are left. */
function gatherPoints(level: Level, face: number, points: number[]): number[] {
  const { origin, next, previous, twin, sharpness, point } = level;
  for (let corner = 0; corner < 4; corner++) {
    const edge = level.firstEdge[face] + corner;
    const places = PLACES[corner];
    const isOpenA = sharpness[edge] < Infinity;
    const isOpenB = sharpness[previous[edge]] < Infinity;
    points[places[0]] = point[origin[edge]];
    if (isOpenA) points[places[1]] = point[origin[next[next[twin[edge]]]]];
    if (isOpenB) points[places[2]] = point[origin[previous[twin[previous[edge]]]]];
    if (isOpenA && isOpenB) points[places[3]] = point[origin[previous[twin[next[twin[edge]]]]]];
  }
  return points;
}

let uniform: Float64Array | undefined;

/** The net of a plain face. It takes over `points`, so that many faces can use one array in turn. */
export function plainNet(level: Level, face: number, points = new Array<number>(16)): Net {
  uniform ??= stripsBetween(0, 0)[0].matrix;
  return { points: gatherPoints(level, face, points), alongU: uniform, alongV: uniform };
}

/** Makes the nets of regular faces. Those with the same sharpnesses share their matrices. */
export class RegularNets {
  private readonly strips = new Map<number, Map<number, Strip[]>>();

  /** The nets of a face, each with its part of the face's unit square. */
  of(level: Level, face: number): { net: Net; rect: Rect }[] {
    const { origin, sharpness, point } = level;
    const first = level.firstEdge[face];
    const points = gatherPoints(level, face, new Array<number>(16).fill(point[origin[first]]));
    const nets: { net: Net; rect: Rect }[] = [];
    for (const v of this.between(sharpness[first], sharpness[first + 2])) {
      for (const u of this.between(sharpness[first + 3], sharpness[first + 1]))
        nets.push({ net: { points, alongU: u.matrix, alongV: v.matrix }, rect: [u.from, v.from, u.to, v.to] });
    }
    return nets;
  }

  private between(s0: number, s1: number): Strip[] {
    const known = this.strips.get(s0) ?? this.strips.set(s0, new Map()).get(s0)!;
    return known.get(s1) ?? known.set(s1, stripsBetween(s0, s1)).get(s1)!;
  }
}
