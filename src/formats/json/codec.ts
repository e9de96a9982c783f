import { checkWeights } from '../../curves/spline.js';
import { PatchloomError } from '../../errors.js';
import { checkDegree } from '../../math/bspline.js';
import { gridLines } from '../../model/loose-patches.js';
import type { Patch } from '../../patches/kind.js';
import { asList, asNumbers, asPoints, chunks, field, optionalField, type Fields } from './values.js';

/** The saved form of one kind. `lines` are the pairs of points in the patch's control net. */
export interface Codec {
  read(fields: Fields): { patch: Patch; lines: number[] };
  write(patch: Patch): Fields;
}

export function asDegree(value: unknown): number {
  checkDegree(value);
  return value;
}

/** Derivatives are divided by intervals and their powers, which must not overflow. */
export const LEAST_INTERVAL = 1e-20;

export function asBreaks(value: unknown): number[] {
  const breaks = asNumbers(value);
  if (breaks[0] === 0 && breaks.at(-1) === 1 && !breaks.some((t, i) => t - breaks[i - 1] < LEAST_INTERVAL))
    return breaks;
  throw new PatchloomError('bad-knots', 'they must rise from 0 to 1');
}

export function asWeights(value: unknown, count: number): number[] {
  const weights = asNumbers(value, count);
  checkWeights(weights);
  return weights;
}

export function readNet(
  fields: Fields,
  columns: number,
  rows: number,
): { points: number[]; weights?: number[]; lines: number[] } {
  return {
    points: field(fields, 'points', (value) => asPoints(value, columns * rows)),
    weights: optionalField(fields, 'weights', (value) => asWeights(value, columns * rows)),
    lines: gridLines(columns, rows),
  };
}

export function writeNet(points: ArrayLike<number>, weights: Float64Array): Fields {
  return { points: chunks(points, 3), weights: weights.every((weight) => weight === 1) ? undefined : [...weights] };
}

export const readDegrees = (fields: Fields): number[] => field(fields, 'degree', (value) => asList(value, asDegree, 2));
