import { checkPositive, checkRange, PatchloomError } from '../../errors.js';
import { checkModel, isCoordinate, type Model } from '../../model/model.js';
import { runSteps, type RunOptions } from '../../run-steps.js';

/** Distances are in model units. */
export interface OffsetOptions extends RunOptions {
  /** How far to move the surface along its normals. A negative distance moves it against them. */
  distance: number;
  /** How far the result may lie from the true offset. Default: 1e-4 of the model's size. */
  tolerance?: number;
  /** Creases of up to so many degrees are mitred, and a sharper one is refused. From 0 to 150. Default: 15. */
  maxCrease?: number;
}

/** What {@link offset} makes. */
export interface Offset {
  /** C1 bicubic B-splines that share their borders, and their tangent planes wherever the source is smooth. */
  model: Model;
  tolerance: number;
  /** The greatest distance from the true offset, on a grid of points that the fit did not use. */
  error: number;
  /** The distances between which the offset does not fold, the negative one first. Either may be infinite. */
  limits: readonly [number, number];
  /** For each patch of the result, the source's patch that it stands over. */
  sourcePatch: Uint32Array;
  warnings: readonly string[];
}

/**
 * The surface at a constant distance from a smooth model. A distance at which it would fold is refused.
 *
 * @example
 * const { model: outer, error } = await offset(model, { distance: 5, tolerance: 0.01 });
 */
export async function offset(model: Model, options: OffsetOptions): Promise<Offset> {
  checkModel(model);
  if (!(model.size > 0)) throw new PatchloomError('bad-geometry', 'a model that is only a point has no offset');
  const { distance, tolerance = 1e-4 * model.size, maxCrease = 15 } = { ...options };
  if (typeof distance !== 'number' || !isCoordinate(distance))
    throw new PatchloomError('bad-option', `distance must be a number from -1e15 to 1e15, not ${String(distance)}`);
  checkPositive('tolerance', tolerance);
  const finest = 1e-12 * (model.size + Math.abs(distance));
  if (tolerance < finest)
    throw new PatchloomError(
      'bad-option',
      `tolerance must be at least ${finest.toPrecision(2)} here, not ${tolerance}`,
    );
  checkRange('maxCrease', maxCrease, 0, 150);
  const { offsetSteps } = await import('./run.js');
  return runSteps(offsetSteps(model, distance, tolerance, maxCrease), options);
}
