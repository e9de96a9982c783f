import { distance, lerp, type Vec3 } from './vec3.js';

/** An axis-aligned box. */
export interface Box {
  min: [number, number, number];
  max: [number, number, number];
}

export const emptyBox = (): Box => ({ min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] });
export const diagonal = (box: Box): number => distance(box.min, box.max);
export const centre = (box: Box): Vec3 => lerp(box.min, box.max, 0.5);

export function growBox(box: Box, point: ArrayLike<number>): void {
  for (let k = 0; k < 3; k++) {
    box.min[k] = Math.min(box.min[k], point[k]);
    box.max[k] = Math.max(box.max[k], point[k]);
  }
}

/** The box of packed points, or of those that `indices` names. */
export function boxOf(xyz: ArrayLike<number>, indices?: ArrayLike<number>): Box {
  const box = emptyBox();
  const count = indices ? indices.length : xyz.length / 3;
  for (let k = 0; k < 3; k++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < count; i++) {
      const x = xyz[3 * (indices ? indices[i] : i) + k];
      least = Math.min(least, x);
      most = Math.max(most, x);
    }
    box.min[k] = least;
    box.max[k] = most;
  }
  return box;
}

/** The box with each of its sides moved out by `margin`. */
export const widenedBox = ({ min, max }: Box, margin: number): Box => ({
  min: [min[0] - margin, min[1] - margin, min[2] - margin],
  max: [max[0] + margin, max[1] + margin, max[2] + margin],
});

/** The distance from a point to a box; 0 inside. */
export function distanceToBox(box: Box, point: Vec3): number {
  const gap = (k: number): number => Math.max(box.min[k] - point[k], 0, point[k] - box.max[k]);
  return Math.sqrt(gap(0) ** 2 + gap(1) ** 2 + gap(2) ** 2);
}

/** The widest gap between two boxes along an axis; negative if they overlap. */
export const separation = (a: Box, b: Box): number =>
  Math.max(...[0, 1, 2].map((k) => Math.max(a.min[k] - b.max[k], b.min[k] - a.max[k])));
