// The chart of a cover that is a height field, over the plane in which its loop encloses most area.
import { gaussPoints } from '../../math/gauss.js';
import { addScaled, cross, dot, length, perpendicular, reject, sub, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import type { Frame } from '../../model/brep.js';
import type { Chart } from './chart.js';
import type { Rim, Side } from './rim.js';

/** A rim's area vector, its length, and the mean of its sides over their parameters. */
export function measureRim(rim: Rim): { area: Vec3; perimeter: number; middle: Vec3 } {
  const start = rim[0].at(0).point;
  let [area, perimeter, middle] = [ZERO, 0, ZERO];
  for (const { breaks, at } of rim) {
    const halved = breaks.flatMap((t, i) => (i > 0 ? [(breaks[i - 1] + t) / 2, t] : t));
    for (const { t, weight } of gaussPoints(halved)) {
      const { point, tangent } = at(t);
      area = addScaled(area, cross(sub(point, start), tangent), weight / 2);
      perimeter += weight * length(tangent);
      middle = addScaled(middle, point, weight / rim.length);
    }
  }
  return { area, perimeter, middle };
}

/** The shortest way from `origin` to a side, seen along `z`. */
function wayTo({ at }: Side, origin: Vec3, z: Vec3): Vec3 {
  const wayAt = (t: number): Vec3 => reject(sub(at(t).point, origin), z);
  const distances = Array.from({ length: 17 }, (_, k) => length(wayAt(k / 16)));
  const nearest = distances.indexOf(Math.min(...distances));
  let [low, high] = [Math.max(nearest - 1, 0) / 16, Math.min(nearest + 1, 16) / 16];
  while (high - low > 1e-7) {
    const t = (low + high) / 2;
    if (dot(wayAt(t), at(t).tangent) > 0) high = t;
    else low = t;
  }
  const way = wayAt(low);
  const { tangent } = at(low);
  return length(way) > 1e-6 * length(tangent) ? way : cross(tangent, z);
}

/** z is along the area vector, and x points to the first side. There is none if the rim encloses no area. */
export function frameOf(rim: Rim): Frame | undefined {
  const { area, perimeter, middle } = measureRim(rim);
  if (!(length(area) > 1e-9 * perimeter ** 2)) return undefined;
  const z = unit(area);
  const x = unit(wayTo(rim[0], middle, z), perpendicular(z));
  return { origin: middle, x, y: cross(z, x), z };
}

/** Only the sides that are `isLed` have their normals followed. */
export function projection(frame: Frame, isLed: (side: number) => boolean): Chart {
  const { origin, x, y, z } = frame;
  const lift = (axis: Vec3, normal: Vec3): Vec3 => addScaled(axis, z, -dot(normal, axis) / dot(normal, z));
  return {
    frame,
    isHeightField: true,
    lay: (stations) =>
      stations.map(({ point, normal, side }) => ({
        xy: [dot(sub(point, origin), x), dot(sub(point, origin), y)],
        slopes: isLed(side) ? [lift(x, normal), lift(y, normal)] : undefined,
      })),
  };
}
