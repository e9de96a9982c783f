// Cuts free edges where the end of another lies on them.
import { nearestOnTrack, partOfTrack, trackPoint } from '../../curves/track.js';
import { boundedSteps, isSegment, shareAlong } from '../../curves/track-shape.js';
import { clamp, distance, lerp, type Vec3 } from '../../math/vec3.js';
import { gapAlong, type Round } from './match.js';
import { PointTree } from './point-tree.js';
import type { SeamEdge, Seams } from './seams.js';

/** A vertex that lies near a free edge. */
interface Junction {
  t: number;
  gap: number;
  /** The body of a face that has the vertex. */
  body: number;
}

/** Searches once for each edge, as far as the widest gap, so that every round can pick its own. */
export function findJunctions(seams: Seams, widest: Round): Map<SeamEdge, Junction[]> {
  const { free, vertices, part } = seams;
  const junctions = new Map<SeamEdge, Junction[]>();
  if (free.length === 0) return junctions;
  const faceAt = new Map(free.flatMap(({ start, end, face }) => [[start, face] as const, [end, face] as const]));
  const ends = [...faceAt.keys()];
  const tree = new PointTree(ends.map((end) => vertices[end]));

  for (const edge of free) {
    const { curve } = edge;
    const most = gapAlong(widest, edge);
    const steps = boundedSteps(curve, 2, 1, 64);
    const isAtEnd = (point: Vec3): boolean =>
      Math.min(distance(point, vertices[edge.start]), distance(point, vertices[edge.end])) <= 1e-6 * edge.length;
    const found = new Map<number, Junction>();
    for (let i = 1; i < steps.length; i++) {
      const [a, middle, b] = [steps[i - 1], (steps[i - 1] + steps[i]) / 2, steps[i]].map((t) => trackPoint(curve, t));
      const offChord = (point: Vec3): number => distance(point, lerp(a, b, clamp(shareAlong(a, b, point))));
      const reach = most + (isSegment(curve) ? 0 : 2 * offChord(middle) + 0.02 * distance(a, b));
      const visit = (item: number): void => {
        const point = vertices[ends[item]];
        if (offChord(point) > reach || isAtEnd(point)) return;
        const t = nearestOnTrack(partOfTrack(curve, steps[i - 1], steps[i]), point);
        const gap = distance(trackPoint(curve, t), point);
        const { body } = part.faces[faceAt.get(ends[item])!];
        if (gap <= (found.get(item)?.gap ?? most)) found.set(item, { t, gap, body });
      };
      tree.search(a, b, reach, visit);
    }
    if (found.size > 0)
      junctions.set(
        edge,
        [...found.values()].sort((a, b) => a.t - b.t),
      );
  }
  return junctions;
}

/** Cuts the edges at the junctions of one round, and hands the rest on to the pieces. Returns whether any was cut. */
export function cutEdges(seams: Seams, junctions: Map<SeamEdge, Junction[]>, round: Round): boolean {
  const count = seams.edges.length;
  for (const [edge, all] of [...junctions]) {
    if (!edge.isFree) continue;
    const { body } = seams.part.faces[edge.face];
    const cuts: number[] = [];
    let before = seams.vertices[edge.start];
    for (const junction of all) {
      if (junction.gap > round.gap || (round.isWithinBodies && junction.body !== body)) continue;
      const point = trackPoint(edge.curve, junction.t);
      // A vertex that is about as near to an end as to the edge is that end, and a later round finds it so.
      const clearance = Math.max(round.gap, 10 * junction.gap);
      if (Math.min(distance(point, before), distance(point, seams.vertices[edge.end])) <= clearance) continue;
      if (!(junction.t > (cuts.at(-1) ?? edge.curve[0].from) && junction.t < edge.curve.at(-1)!.to)) continue;
      cuts.push(junction.t);
      before = point;
    }
    if (cuts.length === 0) continue;
    seams.cut(edge, cuts);
    junctions.delete(edge);
    let next = 0;
    edge.heirs!.forEach((heir, i) => {
      const first = next;
      while (next < all.length && !(all[next].t > cuts[i])) next++;
      junctions.set(seams.edges[heir >> 1], all.slice(first, next));
    });
  }
  return seams.edges.length > count;
}
