// Measures what healing did. Gap and kink alone would not show a ruined surface.
import { cross, distance, dot, length, pointAt } from '../../math/vec3.js';
import { patchJet } from '../../patches/evaluate.js';
import { DU, DV, newJet, POSITION, type Spans } from '../../patches/kind.js';
import { driftAt, kinkAt, probesOf, sideJet, type Seam } from './seam.js';

export interface Change {
  /** The greatest distance between old and new points of equal (u, v). */
  movement: number;
  /** The (u, v) of a place where the patch has folded or all but collapsed. */
  fold?: [number, number];
}

/** The least share of its area that a small part of a patch must keep, seen along its old normal. */
const LEAST_AREA = 0.05;
const [oldJet, newerJet] = [newJet(), newJet()];

export function changeOf(old: Spans, healed: Spans): Change {
  const [us, vs] = healed.breaks.map((breaks) => {
    const inner = breaks.slice(1).flatMap((to, i) => {
      const count = Math.ceil(24 * (to - breaks[i])) + 1;
      return Array.from({ length: count }, (_, k) => breaks[i] + ((to - breaks[i]) * (k + 0.5)) / count);
    });
    return [0, ...inner, 1];
  });
  const areaOf = (jet: Float64Array) => cross(pointAt(jet, DU), pointAt(jet, DV));
  const typical = length(areaOf(patchJet(old, 0.5, 0.5)));
  const change: Change = { movement: 0 };
  for (const v of vs) {
    for (const u of us) {
      const [before, after] = [areaOf(patchJet(old, u, v, oldJet)), areaOf(patchJet(healed, u, v, newerJet))];
      change.movement = Math.max(change.movement, distance(pointAt(oldJet, POSITION), pointAt(newerJet, POSITION)));
      // Beside a pole the old normal means little.
      if (length(before) > 0.2 * typical && !(dot(before, after) > LEAST_AREA * dot(before, before)))
        change.fold = [u, v];
    }
  }
  return change;
}

/** The gap and kink that are left along a seam whose sides now run in step. */
export function restOf(patches: readonly Spans[], { stretches, width }: Seam): { gap: number; kink: number } {
  const probes = probesOf(patches, stretches, 3);
  const isRegular = (t: number): boolean =>
    stretches.every((own) => length(sideJet(patches, own, t).across) > 1e-6 * width);
  return {
    gap: probes.reduce((most, t) => Math.max(most, driftAt(patches, stretches, t)), 0),
    kink: probes.filter(isRegular).reduce((most, t) => Math.max(most, kinkAt(patches, stretches, [t, t])), 0),
  };
}
