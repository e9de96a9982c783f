import type { Model } from '../../model/model.js';
import { runSteps, type RunOptions } from '../../run-steps.js';

/** What {@link heal} takes for a seam, and how much it may change. */
export interface HealOptions extends RunOptions {
  /** The widest gap to close. Default: 3% of the model's size, and at most a tenth of the width of either patch. */
  maxGap?: number;
  /**
   * The share of a patch's parameter range, from a seam inwards, that may change: 0.02 to 0.5. Default: 60 times the
   * widest gap, and from 0.25 to 0.5.
   */
  strip?: number;
  /** Patches that meet at more than this many degrees keep their crease, and only the gap is closed. Default: 15. */
  creaseAngle?: number;
  /** Pairs of patches, counted from 0, whose seams stay creases at any angle. */
  creases?: readonly (readonly [number, number])[];
}

/** Two sides that run beside each other, and what became of them. */
export interface HealedSeam {
  /** They count from 0. The sides are named as in the input. */
  patches: readonly [number, number];
  sides: readonly ['u=0' | 'u=1' | 'v=0' | 'v=1', 'u=0' | 'u=1' | 'v=0' | 'v=1'];
  /** A point halfway along it. */
  position: readonly [number, number, number];
  /** `sound` needed no healing. `failed` has a `reason`, and keeps its gap or its kink. */
  state: 'sound' | 'healed' | 'failed';
  reason?: string;
  /** Whether its kink was taken as intended. */
  crease: boolean;
  /** The widest gap, and the greatest angle between the normals in degrees. */
  before: { gap: number; kink: number };
  after: { gap: number; kink: number };
}

/** What {@link heal} gives. */
export interface Healing {
  /** The same patches in the same order, sewn. If nothing changed, it is the input itself. */
  model: Model;
  seams: readonly HealedSeam[];
  /** The greatest distance between an old and a new point of equal (u, v). */
  movement: number;
  /** The values that were used. */
  strip: number;
  maxGap: number;
  /** A sentence for each seam that failed, and for patches that were turned over. */
  warnings: readonly string[];
}

/**
 * Finds the sides of Bézier and NURBS patches that nearly meet, and closes their gaps and kinks exactly. Only a strip
 * along each seam changes.
 *
 * @example
 * const { model: healed, seams, movement } = await heal(model, { maxGap: 0.5 });
 * for (const { state, patches, reason } of seams) if (state === 'failed') console.log(patches, reason);
 */
export async function heal(model: Model, options: HealOptions = {}): Promise<Healing> {
  const { healSteps } = await import('./heal.js');
  const given = { ...options };
  return runSteps(healSteps(model, given), given);
}
