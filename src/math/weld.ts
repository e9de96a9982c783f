import { boxOf, diagonal } from './box.js';
import { distance, pointAt, type Vec3 } from './vec3.js';

/** For each point, the first point within `tolerance` of it that stands for itself. Takes linear time. */
export function weldPoints(xyz: ArrayLike<number>, tolerance: number): Uint32Array {
  const box = boxOf(xyz);
  // Cells far wider than the tolerance, so that most searches touch one.
  const width = Math.max(8 * tolerance, 1e-9 * diagonal(box)) || 1;
  const cellOf = (point: Vec3, shift: number): number[] =>
    point.map((x, k) => Math.floor((x - box.min[k] + shift) / width + 0.37));
  const hash = (x: number, y: number, z: number): number =>
    (Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791)) & 0x3fffffff;
  const cells = new Map<number, number[]>();

  const findNear = (point: Vec3): number | undefined => {
    const [low, high] = [cellOf(point, -tolerance), cellOf(point, tolerance)];
    for (let x = low[0]; x <= high[0]; x++) {
      for (let y = low[1]; y <= high[1]; y++) {
        for (let z = low[2]; z <= high[2]; z++) {
          const near = cells.get(hash(x, y, z))?.find((other) => distance(pointAt(xyz, other), point) <= tolerance);
          if (near !== undefined) return near;
        }
      }
    }
    return undefined;
  };

  return new Uint32Array(xyz.length / 3).map((_, i) => {
    const point = pointAt(xyz, i);
    const near = findNear(point);
    if (near !== undefined) return near;
    const [x, y, z] = cellOf(point, 0);
    const cell = cells.get(hash(x, y, z));
    if (cell) cell.push(i);
    else cells.set(hash(x, y, z), [i]);
    return i;
  });
}
