// Shares out a solid's sphere among its links. Each gets the directions that are nearer to it than to any other link,
// its mouth. Those that face away from every link may be set apart as the cap, which keeps the solid's own faces.
import { DisjointSets } from '../../math/disjoint-sets.js';
import { angle, cross, distance, dot, perpendicular, sub, sum, turn, unit, type Vec3 } from '../../math/vec3.js';

/** An arc of a great circle with one cell on its left, as seen from outside, and another on its right. */
export interface Border {
  left: number;
  right: number;
  /** Its ends among the junctions, and a direction half way between them. */
  from: number;
  to: number;
  middle: Vec3;
}

interface Cells {
  junctions: Vec3[];
  borders: Border[];
}

/** The angles from `start` about `axis` for which a direction has no negative product with any of `limits`. */
function arcWithin(start: Vec3, axis: Vec3, limits: Vec3[]): [number, number] {
  const centres = limits.map((limit) => Math.atan2(dot(limit, cross(axis, start)), dot(limit, start)));
  let [low, high] = [centres[0] - Math.PI / 2, centres[0] + Math.PI / 2];
  for (const centre of centres) {
    const nearest = centre + 2 * Math.PI * Math.round(((low + high) / 2 - centre) / (2 * Math.PI));
    [low, high] = [Math.max(low, nearest - Math.PI / 2), Math.min(high, nearest + Math.PI / 2)];
  }
  return [low, high];
}

/**
 * The cell of a site holds the directions whose product with it is the greatest; the cap's site is zero. There must be
 * three sites or more. A border that is shorter than `shortest` shrinks to a junction.
 */
export function cellsOf(sites: readonly Vec3[], shortest: number): Cells {
  const arcs = sites.flatMap((site, left) =>
    sites.slice(0, left).flatMap((other, right) => {
      const axis = unit(sub(site, other));
      const start = perpendicular(axis);
      const limits = sites.filter((_, k) => k !== left && k !== right).map((third) => sub(site, third));
      const [low, high] = arcWithin(start, axis, limits);
      const [from, middle, to] = [low, (low + high) / 2, high].map((radians) => turn(start, axis, radians));
      return high - low > 1e-7 ? [{ left, right, middle, ends: [from, to] }] : [];
    }),
  );
  const ends = arcs.flatMap((arc) => arc.ends);
  const sets = new DisjointSets(ends.length);
  ends.forEach((end, i) => {
    for (let j = 0; j < i; j++) if (distance(end, ends[j]) < 1e-6) sets.join(i, j);
    if (i & 1 && angle(end, ends[i - 1]) < shortest) sets.join(i, i - 1);
  });
  return {
    junctions: ends.map((_, i) => unit(sum(ends.filter((_, j) => sets.find(j) === i)))),
    borders: arcs
      .map(({ left, right, middle }, i) => ({ left, right, middle, from: sets.find(2 * i), to: sets.find(2 * i + 1) }))
      .filter(({ from, to }) => from !== to),
  };
}
