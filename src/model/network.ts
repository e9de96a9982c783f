import type { NurbsCurve } from '../curves/spline.js';
import type { Group } from './model.js';

/** Curves as a file gives them, not yet joined. */
export interface Network {
  points: Float64Array;
  curves: (NurbsCurve & { line: number })[];
  group: Group;
  materialLibraries: string[];
}
