// Networks of great circles on the unit sphere, as exact curves and as polylines.
import { combine, cross, dot, perpendicular, unit } from '../../src/math/vec3.ts';

const { atan2, cos, sin, PI, SQRT1_2 } = Math;
const count = (length) => Array.from({ length }, (_, i) => i);
const GOLDEN = (1 + Math.sqrt(5)) / 2;

/** The normals of 3, 6 and 7 planes. */
export const PLANES = {
  3: count(3).map((axis) => count(3).map((k) => Number(k === axis))),
  6: count(6).map((i) => count(3).map((k) => [0, i & 1 ? 1 : -1, GOLDEN][(k + (i >> 1)) % 3])),
  7: count(7).map((j) => [cos((2 * PI * j) / 7), sin((2 * PI * j) / 7), 1]),
};

function axesOf(normal, phase = 0) {
  const [a, b] = [perpendicular(normal), cross(unit(normal), perpendicular(normal))];
  const x = combine(a, cos(phase), b, sin(phase));
  return [x, cross(unit(normal), x)];
}

/** An exact circle that begins at the angle `phase`. */
export function greatCircle(normal, phase = 0.3, radius = 1) {
  const [x, y] = axesOf(normal, phase);
  const weights = count(9).map((i) => (i & 1 ? SQRT1_2 : 1));
  const points = weights.map((w, i) =>
    combine(x, (radius * cos(((i % 8) * PI) / 4)) / w, y, (radius * sin(((i % 8) * PI) / 4)) / w),
  );
  return { degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], points, weights };
}

/** Closed polylines through the circles' crossings and `between` more points on each arc, as points and lists of them. */
export function circlePolylines(normals, between = 1) {
  const points = [];
  const indexOf = (point) => {
    const known = points.findIndex((other) => dot(other, point) > 1 - 1e-12);
    return known >= 0 ? known : points.push(point) - 1;
  };
  const lines = normals.map((normal) => {
    const [x, y] = axesOf(normal);
    const angles = normals
      .filter((other) => other !== normal)
      .flatMap((other) => [cross(normal, other), cross(other, normal)])
      .map((point) => atan2(dot(point, y), dot(point, x)))
      .sort((a, b) => a - b);
    const line = angles
      .flatMap((from, i) =>
        count(between + 1).map((k) => from + (((angles[i + 1] ?? angles[0] + 2 * PI) - from) * k) / (between + 1)),
      )
      .map((angle) => indexOf(combine(x, cos(angle), y, sin(angle))));
    return [...line, line[0]];
  });
  return { points, lines };
}

export const polylineObj = ({ points, lines }) =>
  [
    ...points.map((point) => `v ${point.join(' ')}`),
    ...lines.map((line) => `l ${line.map((i) => i + 1).join(' ')}`),
    '',
  ].join('\n');

/** A loop of curves with `pieces` intervals each, round an uneven dome. */
export function domeLoop(random, sides, pieces) {
  const corner = (i) => [cos((2 * PI * i) / sides), sin((2 * PI * i) / sides), 0];
  const points = count(sides * pieces).map((at) => {
    const [side, t] = [Math.floor(at / pieces), (at % pieces) / pieces];
    return combine(corner(side), 1 - t, corner(side + 1), t).map(
      (x, k) => x + 0.08 * (random() - 0.5) + (k === 2 ? 0.7 * t * (1 - t) : 0),
    );
  });
  return {
    points,
    lines: count(sides).map((side) => count(pieces + 1).map((k) => (side * pieces + k) % points.length)),
  };
}
