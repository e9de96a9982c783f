import { curveTangent } from '../../curves/spline.js';
import {
  addScaled,
  angle,
  cross,
  dot,
  length,
  mean,
  perpendicular,
  reject,
  signedAngle,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import type { Graph } from './graph.js';
import type { Shape } from './shapes.js';

/** The curves round a node. */
export interface Fan {
  /** The steps that leave it, counter-clockwise about `axis`. */
  steps: number[];
  /** Either way up. Zero if the tangents lie on one line. */
  axis: Vec3;
  /** Whether all tangents lie in the plane that `axis` is normal to. */
  isFlat: boolean;
}

const FLAT = 1e-3;

export const directionOf = (shapes: Shape[], step: number): Vec3 => unit(curveTangent(shapes[step].curve, 0));

export const areOpposite = (shapes: Shape[], a: number, b: number): boolean =>
  angle(directionOf(shapes, a), directionOf(shapes, b)) > Math.PI - FLAT;

/** Whether the steps that leave a node are those of two curves that go straight through it. */
export const isCrossing = (steps: number[], shapes: Shape[]): boolean =>
  steps.length === 4 && steps.every((step) => steps.some((other) => areOpposite(shapes, step, other)));

/** The direction in which some vectors spread least: the dominant one among the cross products of their pairs. */
function leastDirection(vectors: Vec3[]): Vec3 {
  const crosses = vectors.flatMap((a, i) => vectors.slice(0, i).map((b) => cross(a, b)));
  let axis = crosses.reduce((longest, next) => (length(next) > length(longest) ? next : longest), ZERO);
  if (length(axis) < 1e-4) return ZERO;
  for (let step = 0; step < 8; step++)
    axis = unit(crosses.reduce((total, next) => addScaled(total, next, dot(next, axis)), ZERO));
  return axis;
}

export function fansOf({ leaving }: Graph, shapes: Shape[]): Fan[] {
  return leaving.map((steps) => {
    const tangents = steps.map((step) => directionOf(shapes, step));
    const plane = leastDirection(tangents);
    const isFlat = tangents.every((tangent) => Math.abs(dot(tangent, plane)) < FLAT);
    // A little way along, so that curves with one tangent still have an order.
    const headings = steps.map((step) => unit(sub(shapes[step].samples[2], shapes[step].samples[0])));
    const middle = mean(headings);
    const axis = isFlat ? plane : leastDirection(headings.map((heading) => sub(heading, middle)));
    const turn = (i: number): number =>
      signedAngle(
        perpendicular(axis),
        reject(isFlat ? addScaled(tangents[i], headings[i], 0.01) : sub(headings[i], middle), axis),
        axis,
      );
    return { steps: [...steps.keys()].sort((i, j) => turn(i) - turn(j)).map((i) => steps[i]), axis, isFlat };
  });
}
