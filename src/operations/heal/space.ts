// B-splines on [0, 1], by their joints. Interpolation is the one tool: it is exact for any function that the space holds, and so
// it also inserts knots, raises degrees and multiplies.
import { basisAt, interpolateInPlace } from '../../math/collocation.js';
import { sitesOf, splineAt, type Space } from '../../math/spline-space.js';
import { clamp } from '../../math/vec3.js';

/** An inner knot, and how many derivatives are continuous there. */
export interface Joint {
  at: number;
  order: number;
}

export function spaceOf(degree: number, joints: readonly Joint[]): Space {
  const repeated = (at: number, times: number): number[] => new Array<number>(times).fill(at);
  const inner = joints
    .toSorted((a, b) => a.at - b.at)
    .flatMap(({ at, order }) => repeated(at, Math.max(1, degree - order)));
  return { degree, knots: [...repeated(0, degree + 1), ...inner, ...repeated(1, degree + 1)] };
}

export function jointsOf({ degree, knots }: Space): Joint[] {
  const joints: Joint[] = [];
  for (const at of knots.slice(degree + 1, -degree - 1)) {
    if (joints.at(-1)?.at === at) joints.at(-1)!.order--;
    else joints.push({ at, order: degree - 1 });
  }
  return joints;
}

/** The controls that count between the knots `from` and `to`, of the spline through `valueAt`, and the first one's index. */
export function interpolate(
  space: Space,
  valueAt: (t: number) => readonly number[],
  from = 0,
  to = 1,
): { first: number; controls: number[][] } {
  const { degree, knots } = space;
  const [low, high] = [knots.lastIndexOf(from), knots.indexOf(to) - 1];
  const first = low - degree;
  const sites = sitesOf({ degree, knots: knots.slice(first, high + degree + 2).map((t) => clamp(t, from, to)) });
  const controls = sites.map((t) => [...valueAt(t)]);
  interpolateInPlace(basisAt(space, sites, low, high), controls);
  return { first, controls };
}

/**
 * How a change dies away from 0 to `end`: two cubic splines with one inner knot, which start with unit value and with
 * unit slope, and end with no jump in curvature.
 */
export function fade(middle: number, end: number): (t: number) => number[] {
  const space = { degree: 3, knots: [0, 0, 0, 0, middle, end, 1, 1, 1, 1] };
  const rest = [0, 0];
  const controls = [[1, 0], [1, middle / 3], rest, rest, rest, rest];
  return (t) => (t < end ? splineAt(space, controls, t) : rest);
}
