import type { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import type { Steps } from '../../steps.js';
import type { LoopOptions } from '../network/loops.js';
import { ribbonSurface } from '../ribbons/index.js';
import { splinedFields } from './fields.js';
import { asDrawn, tensionShaper } from './strands.js';
import { tensionsOf } from './tensions.js';

export interface TensionOptions {
  /**
   * How sharply the curves of the `tension` surface turn at their points: one number for all, or a list in which a
   * number is for all and `[point, tension]` for one point, counted from 0. From 0.01 to 100. Default: 1.
   */
  pointTension?: number | readonly (number | readonly [point: number, tension: number])[];
  /**
   * How close they keep to their chords, in the same way, with `[from, to, tension]` for one interval. From 0.01 to
   * 100, and its product with the point tension at each end must exceed 1. Default: 2.
   */
  intervalTension?: number | readonly (number | readonly [from: number, to: number, tension: number])[];
}

/** Gregory and Yuen's surface (1991): rational splines through the points of polylines, and an n-sided patch in each face. */
export function* tensionSurface(
  given: Network,
  options: TensionOptions & LoopOptions,
  warnings: string[],
): Steps<Model> {
  const network = asDrawn(given);
  const shaper = tensionShaper(network, tensionsOf(network, options));
  return yield* ribbonSurface(
    network,
    { shaper, fields: splinedFields, isLifted: false, isEven: false },
    options,
    warnings,
  );
}
