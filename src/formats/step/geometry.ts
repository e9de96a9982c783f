// What is shared while the geometry of one representation is read.
import { trackSteps, trackPoint, type Track } from '../../curves/track.js';
import { diagonal, emptyBox, growBox } from '../../math/box.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Carrier } from './carrier.js';
import type { Sheet } from './sheet.js';
import type { Units } from './units.js';

export interface Geometry extends Units {
  /** The error allowed in a fit, in millimetres. */
  accuracy?: number;
  /** Those read so far that are costly to read, by entity. */
  curves: Map<number, Carrier>;
  surfaces: Map<number, Sheet>;
}

export const geometryIn = (units: Units, accuracy?: number): Geometry => ({
  ...units,
  accuracy,
  curves: new Map(),
  surfaces: new Map(),
});

/** What an arc, or a point of a fit, costs in `StepFile.spend`. */
export const ARC_WORK = 20;

export const pointsAlong = (track: Track): Vec3[] => trackSteps(track, 2).map((t) => trackPoint(track, t));

export function sizeOf(points: readonly Vec3[]): number {
  const box = emptyBox();
  for (const point of points) growBox(box, point);
  return diagonal(box);
}

/** The error allowed in fitting a shape that reaches as far as these points. */
export const fitTolerance = ({ accuracy }: Geometry, points: readonly Vec3[]): number =>
  Math.min(accuracy ?? Infinity, 2e-6 * sizeOf(points));
