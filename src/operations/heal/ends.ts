// The conditions that a vertex puts on the seams that end there.
import { addScaled, decompose, negate, ZERO, type Vec3 } from '../../math/vec3.js';
import type { Spans } from '../../patches/kind.js';
import { sideJet } from './seam.js';
import { leaving, polesBeside, type Ray } from './vertices.js';
import type { EndWeights } from './weights.js';

/** What an end of a seam must be: the first derivatives of the curve and of the first patch's cross derivative. */
export interface End extends EndWeights {
  curve: Vec3[];
  across: Vec3[];
}

export const POLE_END = { across: [ZERO], gamma: [0] };

/** The end of a seam at a vertex that is sound and stays as it is. */
export function keptEnd(patches: readonly Spans[], ray: Ray): End {
  const stretches = leaving(ray);
  const [a, b] = stretches.map((own) => sideJet(patches, own, 0));
  const curve = [a.point, a.tangent];
  if (!ray.seam!.isSmooth) return { curve, across: [] };
  if (polesBeside(ray) > 0) return { curve, ...POLE_END };
  const { bend } = sideJet(patches, stretches[0], 1e-12);
  const [alpha, gamma] = decompose(b.across, negate(a.across), a.tangent);
  const slopes = decompose(addScaled(addScaled(b.twist, a.twist, alpha), bend, -gamma), negate(a.across), a.tangent);
  return {
    curve: Math.abs(gamma) > 1e-11 ? [...curve, bend] : curve,
    across: [a.across, a.twist],
    alpha: [alpha, slopes[0]],
    gamma: [gamma, slopes[1]],
  };
}

/** A free end has no conditions. */
export type Ends = readonly (End | undefined)[];
