import type { Vec3 } from '../../math/vec3.js';

/** Convex solids, and the pairs of them that the skin joins. */
export interface Skeleton {
  solids: SkeletonSolid[];
  /** Solids count from 0. */
  links: (readonly [number, number])[];
}

/** The convex hull of vertices that lie on a sphere. */
export interface SkeletonSolid {
  name: string;
  material: string;
  vertices: Vec3[];
  /** For each vertex, the radius of curvature of the edges there, over the sphere's radius. */
  curvatures: number[];
}

export const [LEAST_CURVATURE, MOST_CURVATURE] = [0.01, 4];

/** A solid as messages name it. */
export const nameSolid = ({ name }: SkeletonSolid, index: number): string =>
  `solid ${index + 1}${name && ` (${JSON.stringify(name)})`}`;
