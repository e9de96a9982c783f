// Finds the free edges that are one curve.
import { nearestOnTrack, trackPoint, trackRange } from '../../curves/track.js';
import { isSegment, pointAtShare } from '../../curves/track-shape.js';
import { distance, dot, setPoint, sub } from '../../math/vec3.js';
import { weldPoints } from '../../math/weld.js';
import type { SeamEdge, Seams } from './seams.js';

/** One round of sewing. */
export interface Round {
  gap: number;
  /** The tolerance that the file states. Wider gaps count only along edges that are far longer. */
  stated: number;
  /** Whether only faces of one body may be joined. */
  isWithinBodies: boolean;
  /** Whether a face may be joined to itself. Over a wide gap that would close a thin face rather than a seam. */
  allowsSeams: boolean;
}

/** Edges along one curve, each with whether it runs against the first. */
export type Bundle = { edge: SeamEdge; isOpposite: boolean }[];

const PROBES = [0.47, 0.21, 0.77];

/** The gap that may be closed along an edge. */
export const gapAlong = ({ gap, stated }: Round, { length }: SeamEdge): number =>
  Math.min(gap, Math.max(Math.min(stated, length / 3), length / 10));

/** Whether `b` runs against `a`, or undefined if they are not one curve. Their ends are known to be near. */
function compare({ vertices }: Seams, a: SeamEdge, b: SeamEdge, gap: number): boolean | undefined {
  const [along, against] = [
    Math.max(distance(vertices[a.start], vertices[b.start]), distance(vertices[a.end], vertices[b.end])),
    Math.max(distance(vertices[a.start], vertices[b.end]), distance(vertices[a.end], vertices[b.start])),
  ];
  if (Math.min(along, against) > 2 * gap) return undefined;
  if (isSegment(a.curve) && isSegment(b.curve)) return against < along;
  const points = PROBES.map((share) => pointAtShare(a.curve, share));
  // Most partners are copies of one curve, with the same parameters.
  for (const isOpposite of against < along ? [true, false] : [false, true])
    if (PROBES.every((share, i) => distance(points[i], pointAtShare(b.curve, isOpposite ? 1 - share : share)) <= gap))
      return isOpposite;
  let t = 0;
  for (const point of points) {
    t = nearestOnTrack(b.curve, point);
    if (distance(trackPoint(b.curve, t), point) > gap) return undefined;
  }
  if (Math.max(along, against) > 4 * gap) return against < along;
  const [from, to] = trackRange(b.curve);
  const [ahead, behind] = [1, -1].map((side) => trackPoint(b.curve, t + side * 1e-3 * (to - from)));
  return dot(sub(pointAtShare(a.curve, PROBES[2] + 1e-3), points[2]), sub(ahead, behind)) < 0;
}

/** The sets of two or more free edges that coincide. */
export function bundlesOf(seams: Seams, round: Round): Bundle[] {
  const { free, vertices, part } = seams;
  const ends = new Float64Array(6 * free.length);
  free.forEach(({ start, end }, i) => {
    setPoint(ends, 2 * i, vertices[start]);
    setPoint(ends, 2 * i + 1, vertices[end]);
  });
  const places = weldPoints(ends, round.gap);
  const between = new Map<number, Bundle[]>();
  const bodyOf = ({ face }: SeamEdge): number => (round.isWithinBodies ? part.faces[face].body : 0);
  free.forEach((edge, i) => {
    const [a, b] = [places[2 * i], places[2 * i + 1]];
    const key = Math.min(a, b) * places.length + Math.max(a, b);
    const bundles = between.get(key);
    if (!bundles) return void between.set(key, [[{ edge, isOpposite: false }]]);
    for (const bundle of bundles) {
      const first = bundle[0].edge;
      if (bodyOf(first) !== bodyOf(edge)) continue;
      const isOpposite = compare(seams, first, edge, gapAlong(round, edge));
      if (isOpposite !== undefined) return void bundle.push({ edge, isOpposite });
    }
    bundles.push([{ edge, isOpposite: false }]);
  });
  return [...between.values()].flat().filter((bundle) => bundle.length > 1);
}
