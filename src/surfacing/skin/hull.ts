import { DisjointSets } from '../../math/disjoint-sets.js';
import { groupsOf } from '../../math/lists.js';
import { angle, areaVector, cross, dot, length, mean, sub, unit, type Vec3 } from '../../math/vec3.js';

/** A triangle of a hull, counter-clockwise from outside, in the plane normal · x = offset. */
export interface Facet {
  corners: number[];
  normal: Vec3;
  offset: number;
}

/** Facets whose normals are nearer than this make one face, so that rounded coordinates still give pentagons. */
const COPLANAR = 0.02;

const sidesOf = (loop: number[]): number[][] => loop.map((from, i) => [from, loop[(i + 1) % loop.length]]);

/** The sides of some facets that only one of them has. */
function rimOf(facets: Facet[]): number[][] {
  const sides = facets.flatMap(({ corners }) => sidesOf(corners));
  const keys = new Set(sides.map(String));
  return sides.filter(([from, to]) => !keys.has(`${to},${from}`));
}

/** Four of the points that are far from one plane, if any are. */
export function widestTetrahedron(points: readonly Vec3[]): { corners: number[]; height: number } {
  const farthest = (measure: (offset: Vec3) => number): number =>
    points.reduce(
      (best, point, i) => (measure(sub(point, points[0])) > measure(sub(points[best], points[0])) ? i : best),
      0,
    );
  const second = farthest(length);
  const third = farthest((offset) => length(cross(offset, sub(points[second], points[0]))));
  const normal = unit(areaVector([points[0], points[second], points[third]]));
  const fourth = farthest((offset) => Math.abs(dot(offset, normal)));
  return { corners: [0, second, third, fourth], height: Math.abs(dot(sub(points[fourth], points[0]), normal)) };
}

/** The convex hull of distinct points on the unit sphere, which do not lie in one plane. */
export function hullOf(points: readonly Vec3[]): Facet[] {
  const seed = widestTetrahedron(points).corners;
  const inside = mean(seed.map((i) => points[i]));
  const facetOf = (corners: number[]): Facet => {
    const normal = unit(areaVector(corners.map((i) => points[i])));
    return { corners, normal, offset: dot(normal, points[corners[0]]) };
  };
  let facets = seed
    .map((omitted) => facetOf(seed.filter((i) => i !== omitted)))
    .map((facet) => (dot(facet.normal, inside) < facet.offset ? facet : facetOf(facet.corners.toReversed())));
  points.forEach((point, i) => {
    const isLit = ({ normal, offset }: Facet): boolean => dot(normal, point) > offset + 1e-11;
    facets = [
      ...facets.filter((facet) => !isLit(facet)),
      ...rimOf(facets.filter(isLit)).map((side) => facetOf([...side, i])),
    ];
  });
  return facets;
}

/** The polygons that a hull's facets make. */
export function facesOf(facets: Facet[]): number[][] {
  const owners = new Map(facets.flatMap(({ corners }, i) => sidesOf(corners).map((side) => [String(side), i])));
  const sets = new DisjointSets(facets.length);
  facets.forEach(({ corners, normal }, i) => {
    for (const [from, to] of sidesOf(corners)) {
      const other = owners.get(`${to},${from}`)!;
      if (angle(normal, facets[other].normal) < COPLANAR) sets.join(i, other);
    }
  });
  return groupsOf(facets, (_, i) => sets.find(i)).map((face) => {
    const rim = rimOf(face);
    const next = new Map(rim.map(([from, to]) => [from, to]));
    let at = rim[0][0];
    return rim.map(() => (at = next.get(at)!));
  });
}
