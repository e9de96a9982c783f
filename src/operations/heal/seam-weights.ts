// Chooses a seam's α and γ: polynomials where some suit its patches, and else splines.
import { splineAt } from '../../math/spline-space.js';
import { clamp, decompose, length, lerp, negate, pointAt, type Vec3 } from '../../math/vec3.js';
import type { Ends } from './ends.js';
import { easedToPins, pinnedSpline, type Field } from './pins.js';
import { onAxis, probesOf, type Seam } from './seam.js';
import { isSharp, jetsAt, LEVER, type Setting } from './setting.js';
import { spaceOf, type Joint } from './space.js';
import { endSlopes, fitWeights, powersAt, SPLINE_DEGREE, splineWeights, type Weights } from './weights.js';

export function weightsFor(seam: Seam, ends: Ends, setting: Setting): Weights | undefined {
  const samples = probesOf(setting.patches, seam.stretches, 3).map((t) => {
    const [a, b] = jetsAt(setting, seam, t);
    return { t, a: a.across, b: b.across, tangent: lerp(a.tangent, b.tangent, 0.5) };
  });
  const isCrossed = seam.stretches.some(({ patch, side, from, to }) => {
    const { breaks, creases } = setting.patches[patch];
    const stops = breaks[side & 1]
      .filter((_, i) => creases[side & 1][i])
      .map((at) => (onAxis(side, at) - from) / (to - from));
    return stops.some((t) => t > 1e-6 && t < 1 - 1e-6 && isSharp(setting, seam, t));
  });
  // A crease can cross a smooth seam only where γ is 0, and so the simplest weights are the best.
  const allowance = isCrossed ? Infinity : setting.budgetOf(seam) / (2 * LEVER * setting.strip);
  const conditions = ends.map((end) => end ?? {});
  const best = fitWeights(samples, conditions, allowance);
  if (best && best.misfit <= 2 * allowance) return best.weights;
  const ideal = idealWeights(seam, setting);
  return samples.every(({ t }) => ideal(t)[0] > 0) ? splineWeights(ideal, conditions) : best?.weights;
}

/** The α and γ that change the cross derivatives least at each place, as x and y. */
export const idealWeights =
  (seam: Seam, setting: Setting): Field =>
  (t) => {
    let [a, b] = jetsAt(setting, seam, t);
    if (length(a.across) < 1e-3 * seam.widths[0]) [a, b] = jetsAt(setting, seam, clamp(t, 1e-3, 1 - 1e-3));
    return [...decompose(b.across, negate(a.across), lerp(a.tangent, b.tangent, 0.5)), 0];
  };

/** α and γ as x and y: the polynomials, or splines with the seam's joints that start and end as those do. */
export function weightField(weights: Weights, ideal: Field, joints: readonly Joint[], reach: number): Field {
  const powers: Field = (t) => [powersAt(weights.alpha, t), powersAt(weights.gamma, t), 0];
  if (!weights.isSpline) return powers;
  const pins = [0, 1].map((end): Vec3[] => {
    const [alpha, gamma] = endSlopes(weights, end);
    return [powers(end), [alpha, end ? -gamma : gamma, 0]];
  });
  const space = spaceOf(SPLINE_DEGREE, joints);
  const controls = pinnedSpline(space, easedToPins(ideal, pins, reach), pins);
  return (t) => pointAt(splineAt(space, controls, t), 0);
}
