// The chart of a region too steep for a height field. Its loop is rolled out on the plane with the lengths and turns that
// it has in its tangent planes, which is exact on a cylinder or a cone. What is missing from a full turn is spread evenly.
import { solveDense } from '../../math/dense.js';
import { runningTotals } from '../../math/lists.js';
import type { Vec2 } from '../../math/vec2.js';
import { add, angle, combine, cross, DEGREE, distance, reject, signedAngle, unit, type Vec3 } from '../../math/vec3.js';
import { SHARP_TURN } from '../network/corners.js';
import type { Chart, Laid } from './chart.js';
import type { Station } from './rim.js';

type Turn = (from: Station, to: Station) => number;

/** Only the sides that are `isLed` have their normals followed. */
export const unrolling = (origin: Vec3, isLed: (side: number) => boolean, turn: Turn = turnBetween): Chart => ({
  frame: { origin, x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] },
  isHeightField: false,
  lay: (stations) => unroll(stations, turn).map((laid, i) => (isLed(stations[i].side) ? laid : { xy: laid.xy })),
});

/** For a loop whose normals make no sense: it keeps only its corners, and takes them all to be convex. */
export const roughUnrolling = (origin: Vec3): Chart =>
  unrolling(
    origin,
    () => false,
    (from, to) => (from.t === 1 ? angle(from.tangent, to.tangent) : 0),
  );

function turnBetween(from: Station, to: Station): number {
  const normal = unit(add(from.normal, to.normal));
  const turn = signedAngle(reject(from.tangent, normal), reject(to.tangent, normal), normal);
  // A cusp is taken to point outwards.
  return turn < -179 * DEGREE ? Math.PI : turn;
}

function unroll(stations: readonly Station[], turnOf: Turn): Laid[] {
  const next = (i: number): Station => stations[(i + 1) % stations.length];
  const steps = stations.map(({ point }, i) => distance(point, next(i).point));
  const turns = stations.map((station, i) => turnOf(station, next(i)));
  const [along, turned] = [runningTotals(steps), runningTotals(turns)];
  const perimeter = along[stations.length];
  // By Gauss and Bonnet, this is the region's total curvature.
  const missing = 2 * Math.PI - turned[stations.length];
  const bearings = turned.map((turn, i) => turn + (missing * along[i]) / perimeter);
  const middleOfFirst = bearings[stations.findLastIndex(({ side }) => side === 0) >> 1];
  const headings = bearings.map((bearing) => bearing - middleOfFirst);
  const courses = steps.map((_, i) => (headings[i] + headings[i + 1]) / 2);
  const scaleAt = closingScale(steps, courses);
  const [xs, ys] = [Math.cos, Math.sin].map((wave) =>
    runningTotals(courses.map((course, i) => steps[i] * scaleAt(course) * wave(course))),
  );

  // A dome is further across than its flat loop. This factor suits a sphere's cap, but a corner has no room for it.
  const bulge = 1 / Math.max(1 - missing / (4 * Math.PI), 0.25) - 1;
  const corners = along.filter((_, i) => Math.abs(turns[i]) > SHARP_TURN);
  return stations.map(({ tangent, normal }, i) => {
    const clearance = corners
      .map((corner) => Math.abs(corner - along[i]) / perimeter)
      .reduce((least, share) => Math.min(least, share, 1 - share), 0.25);
    const [ahead, across] = [1 / scaleAt(headings[i]), 1 + bulge * Math.sin(2 * Math.PI * clearance)];
    const [cos, sin, forwards] = [Math.cos(headings[i]), Math.sin(headings[i]), unit(tangent)];
    const inwards = cross(normal, forwards);
    const xy: Vec2 = [xs[i], ys[i]];
    return {
      xy,
      slopes: [
        combine(forwards, ahead * cos, inwards, -across * sin),
        combine(forwards, ahead * sin, inwards, across * cos),
      ],
    };
  });
}

/** The least change of lengths that closes a polygon and keeps its angles, as a factor for each direction. */
function closingScale(steps: readonly number[], courses: readonly number[]): (course: number) => number {
  const waves = [Math.cos, Math.sin];
  const total = (term: (course: number) => number): number =>
    courses.reduce((sum, course, i) => sum + steps[i] * term(course), 0);
  const [x, y] = solveDense(
    waves.map((a) => waves.map((b) => total((course) => a(course) * b(course)))),
    waves.map(total),
  );
  return (course) => 1 - x * Math.cos(course) - y * Math.sin(course);
}
