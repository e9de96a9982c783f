import { PatchloomError } from '../../errors.js';
import { fitLinear } from '../../math/least-squares.js';
import { add, combine, distance, dot, mean, pointAt, sub, unit, type Vec3 } from '../../math/vec3.js';
import { facesOf, hullOf, widestTetrahedron, type Facet } from './hull.js';

/** Where a solid stands: its sphere, and the directions of its vertices from the centre. */
interface Pose {
  centre: Vec3;
  radius: number;
  directions: Vec3[];
}

export interface Solid {
  /** As it was loaded, and as it is now. */
  readonly rest: Pose;
  pose: Pose;
  readonly curvatures: readonly number[];
  /** The hull of the directions at rest. */
  readonly facets: Facet[];
  readonly faces: number[][];
}

const MOST_VERTICES = 500;
/** As shares of the radius: how far vertices may be off the sphere, and how near to each other or a face to the centre. */
const [OFF_SPHERE, NEAR] = [0.02, 0.01];

function refuse(cause: string): never {
  throw new PatchloomError('bad-geometry', cause);
}

/** The centre is that of the sphere which fits the vertices best, and the radius holds them all. */
export function poseOf(vertices: readonly Vec3[]): Pose {
  const middle = mean(vertices);
  const offsets = vertices.map((vertex) => sub(vertex, middle));
  if (!(widestTetrahedron(offsets).height > 1e-6 * distance(vertices[0], middle)))
    refuse('its vertices lie in one plane');
  const squares = offsets.map((offset) => dot(offset, offset) / 2);
  const centre = add(middle, pointAt(fitLinear(offsets, squares), 0));
  return {
    centre,
    radius: Math.max(...vertices.map((vertex) => distance(vertex, centre))),
    directions: vertices.map((vertex) => unit(sub(vertex, centre))),
  };
}

export function solidOf(vertices: readonly Vec3[], curvatures: readonly number[]): Solid {
  if (vertices.length < 4) refuse(`it needs 4 vertices or more, and has ${vertices.length}`);
  if (vertices.length > MOST_VERTICES) throw new PatchloomError('limit', `it has over ${MOST_VERTICES} vertices`);
  const rest = poseOf(vertices);
  const depths = vertices.map((vertex) => 1 - distance(vertex, rest.centre) / rest.radius);
  const deepest = Math.max(...depths);
  if (!(deepest <= OFF_SPHERE)) {
    const [inner, outer] = [deepest, Math.min(...depths)].map((depth) => depths.indexOf(depth) + 1);
    refuse(
      `its vertices are not on one sphere: vertex ${inner} is ${Math.round(100 * deepest)}% nearer to the centre than vertex ${outer}`,
    );
  }
  rest.directions.forEach((direction, i) => {
    const twin = rest.directions.findIndex((other) => distance(direction, other) < NEAR);
    if (twin < i) refuse(`vertices ${twin + 1} and ${i + 1} coincide, to within ${100 * NEAR}% of the radius`);
  });
  const facets = hullOf(rest.directions);
  if (facets.some(({ offset }) => offset < NEAR))
    refuse('the centre of the sphere through its vertices is not inside it');
  return { rest, pose: rest, curvatures, facets, faces: facesOf(facets) };
}

/** Takes a direction at rest along with the solid, by the linear map that fits the vertices' motion best. */
export function carrierOf({ rest, pose }: Solid): (direction: Vec3) => Vec3 {
  if (pose === rest) return (direction) => direction;
  const movedAlong = (axis: number): number[] => pose.directions.map((direction) => direction[axis]);
  const rows = [0, 1, 2].map((axis) => pointAt(fitLinear(rest.directions, movedAlong(axis)), 0));
  return (direction) => unit([dot(rows[0], direction), dot(rows[1], direction), dot(rows[2], direction)], direction);
}

/** The factor by which the solid at rest must be scaled about its centre to reach a point: under 1 inside it. */
export function gaugeOf({ rest, facets }: Solid, point: Vec3): number {
  const offset = combine(point, 1 / rest.radius, rest.centre, -1 / rest.radius);
  let gauge = 0;
  for (const facet of facets) gauge = Math.max(gauge, dot(facet.normal, offset) / facet.offset);
  return gauge;
}
