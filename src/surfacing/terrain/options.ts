import { checkChoice, checkPositive, checkRange, checkWhole } from '../../errors.js';
import { AXES, type Axis } from '../../math/vec3.js';

export interface TerrainOptions {
  /** The columns of a table that hold x, y and z: names from its header, or indices from 0. Default: found by their names. */
  columns?: readonly (string | number)[];
  /** The decimal mark in a table. Default: what its numbers show, with a warning if they can be read both ways. */
  decimalMark?: '.' | ',';
  /** The coordinate that is a terrain's height. Default: `z`, or the one in which all contour lines are level. */
  heightAxis?: Axis;
  /**
   * A terrain's points that are this near each other, seen from above, become one at their mean.
   * Default: 1e-4 of the plan's longer side, or less where most points are close.
   */
  mergeDistance?: number;
  /** Into how many parts Steiner points cut each side of a square terrain. Default: half the root of the number of points. */
  borderSegments?: number;
  /** The distance between samples along a contour line. Default: half the mean distance between the lines. */
  contourSpacing?: number;
}

export function checkTerrainOptions({
  heightAxis,
  mergeDistance,
  borderSegments,
  contourSpacing,
}: TerrainOptions): void {
  if (heightAxis !== undefined) checkChoice('heightAxis', heightAxis, AXES);
  if (mergeDistance !== undefined) checkRange('mergeDistance', mergeDistance, 0);
  if (borderSegments !== undefined) checkWhole('borderSegments', borderSegments, 1, 1000);
  if (contourSpacing !== undefined) checkPositive('contourSpacing', contourSpacing);
}
