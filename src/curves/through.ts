import { addScaled, distance, scale, sub, type Vec3 } from '../math/vec3.js';

/**
 * The cubic Bézier spans of the G2 spline through some points (Hosaka and Kimura). The speed jumps at each point by
 * the ratio of its chords to the given power. Open ends have no curvature; a closed curve repeats its first point.
 */
export function spansThrough(points: readonly Vec3[], power = 0.5): Vec3[][] {
  const n = points.length - 1;
  const isClosed = n > 2 && distance(points[0], points[n]) === 0;
  // It is the C2 spline whose spans last as long as their chords to that power.
  const times = points.slice(1).map((point, i) => distance(point, points[i]) ** power);
  const slopes = times.map((time, i) => scale(sub(points[i + 1], points[i]), 1 / time));
  const velocities = points.map((_, i) => slopes[Math.min(i, n - 1)]);
  // Each row is diagonally dominant by a factor of two, so every sweep halves the error at least.
  for (let sweep = 0; sweep < 56; sweep++) {
    for (let i = 0; i <= n; i++) {
      const [before, after] = [(i + n - 1) % n, i % n];
      const share = !isClosed && i % n === 0 ? i / n : times[after] / (times[before] + times[after]);
      const pull = (span: number, neighbour: number): Vec3 =>
        addScaled(scale(slopes[span], 1.5), velocities[neighbour], -0.5);
      velocities[i] = addScaled(scale(pull(before, before), share), pull(after, after + 1), 1 - share);
    }
  }
  return times.map((time, i) => [
    points[i],
    addScaled(points[i], velocities[i], time / 3),
    addScaled(points[i + 1], velocities[i + 1], -time / 3),
    points[i + 1],
  ]);
}
