import { checkChoice, checkIndex, checkRange, PatchloomError } from '../../errors.js';
import type { Model } from '../../model/model.js';
import type { Network } from '../../model/network.js';
import type { Steps } from '../../steps.js';
import type { LoopOptions } from '../network/loops.js';
import { ribbonSurface } from '../ribbons/index.js';
import { bendToMeet } from './meeting.js';
import { sweptFields } from './sweeps.js';

const SWEEPS = ['rotating', 'parallel'] as const;
const BLENDS = ['g1', 'g2'] as const;

export interface SketchOptions {
  /** Whether a sketch's curves turn with the curve that they are swept along, or stay parallel. Default: `rotating`. */
  sweep?: (typeof SWEEPS)[number];
  /** Whether a sketch's faces share only tangent planes along a curve, or curvature too. Default: `g1`. */
  blend?: (typeof BLENDS)[number];
  /** How far a sketch curve's shape carries: its index, and a weight from 0.01 to 100. Default: 1. */
  curveWeights?: readonly (readonly [curve: number, weight: number])[];
}

/** Drawn curves seldom cross exactly. */
const REACH = 1e-3;

function weightsOf({ curves }: Network, entries: NonNullable<SketchOptions['curveWeights']>): number[] {
  if (!Array.isArray(entries) || !entries.every((entry) => entry?.length === 2))
    throw new PatchloomError('bad-option', 'curveWeights must be a list of [curve, weight]');
  const weights = curves.map(() => 1);
  for (const [curve, weight] of entries) {
    checkIndex('curve', curve, curves.length);
    checkRange(`the weight of curve ${curve + 1}`, weight, 0.01, 100);
    weights[curve] = weight;
  }
  return weights;
}

/** Fills the faces between crossing curves by sweeping each along its neighbours (Kuriyama, Minakata and Urano). */
export function* sketchSurface(
  network: Network,
  options: SketchOptions & LoopOptions,
  warnings: string[],
): Steps<Model> {
  const { sweep = 'rotating', blend = 'g1', curveWeights = [] } = options;
  checkChoice('sweep', sweep, SWEEPS);
  checkChoice('blend', blend, BLENDS);
  const fields = sweptFields(weightsOf(network, curveWeights), sweep === 'rotating');
  const method = {
    fields,
    reach: REACH,
    shaper: bendToMeet(network, warnings),
    isLifted: true,
    isEven: true,
    isG2: blend === 'g2',
  };
  return yield* ribbonSurface(network, method, options, warnings);
}
