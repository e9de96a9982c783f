// Measures what healing did. Gap and kink alone would not show a ruined surface.
import { cross, distance, dot, length, pointAt } from '../../math/vec3.js';
import { patchJet, patchPoint } from '../../patches/evaluate.js';
import { DU, DV, newJet, POSITION, sidePoint, type Patch, type Spans } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { driftAt, kinkAt, probesOf, sideJet, noKink, widthOf, type Seam } from './seam.js';

interface Change {
  /** The greatest distance between old and new points of equal (u, v). */
  movement: number;
  /** The (u, v) of a place where the patch has folded or all but collapsed. */
  fold?: [number, number];
}

/** The least share of its area that a small part of a patch must keep, seen along its old normal. */
const LEAST_AREA = 0.05;
const [oldJet, newerJet] = [newJet(), newJet()];

/** How far a place is from each side. */
const depthsOf = (u: number, v: number): number[] => [v, 1 - u, 1 - v, u];

function changeOf(old: Spans, healed: Spans): Change {
  const [us, vs] = healed.breaks.map((breaks) => {
    const inner = breaks.slice(1).flatMap((to, i) => {
      const count = Math.ceil(24 * (to - breaks[i])) + 1;
      return Array.from({ length: count }, (_, k) => breaks[i] + ((to - breaks[i]) * (k + 0.5)) / count);
    });
    return [0, ...inner, 1];
  });
  const areaOf = (jet: Float64Array) => cross(pointAt(jet, DU), pointAt(jet, DV));
  const typical = length(areaOf(patchJet(old, 0.5, 0.5)));
  const isPole = [0, 1, 2, 3].map((side) => {
    const [a, b] = [0.2, 0.7].map((t) => patchPoint(healed, ...sidePoint(side, t)));
    return distance(a, b) < 1e-7 * Math.sqrt(typical);
  });
  const change: Change = { movement: 0 };
  for (const v of vs) {
    for (const u of us) {
      const [before, after] = [areaOf(patchJet(old, u, v, oldJet)), areaOf(patchJet(healed, u, v, newerJet))];
      change.movement = Math.max(change.movement, distance(pointAt(oldJet, POSITION), pointAt(newerJet, POSITION)));
      if (dot(before, after) > LEAST_AREA * dot(before, before)) continue;
      // Beside a pole, or where the patch was degenerate already, the old normal means little.
      const isExcused =
        length(before) <= 0.02 * typical || depthsOf(u, v).some((depth, side) => isPole[side] && depth < 0.1);
      if (!isExcused) change.fold = [u, v];
    }
  }
  return change;
}

/** The gap and kink that are left along a seam whose sides now run in step. */
function restOf(patches: readonly Spans[], seam: Seam): { gap: number; kink: number } {
  const [{ stretches }, width] = [seam, widthOf(seam)];
  const probes = probesOf(patches, stretches, 3);
  const isRegular = (t: number): boolean =>
    stretches.every((own) => length(sideJet(patches, own, t).across) > 1e-6 * width);
  return {
    gap: probes.reduce((most, t) => Math.max(most, driftAt(patches, stretches, t)), 0),
    kink: probes.filter(isRegular).reduce((most, t) => Math.max(most, kinkAt(patches, stretches, [t, t])), 0),
  };
}

export interface Verdict {
  /** The seams to blame for a fold or for what is left, and why. */
  faults: Map<Seam, string>;
  rests: Map<Seam, { gap: number; kink: number }>;
  movement: number;
  healed: readonly Spans[];
}

export function* judge(
  seams: readonly Seam[],
  changed: Map<number, Patch>,
  old: readonly Spans[],
  rounding: number,
): Steps<Verdict> {
  const [healed, faults] = [[...old], new Map<Seam, string>()];
  let [movement, done] = [0, 0];
  for (const [index, patch] of changed) {
    healed[index] = patch.kind.spans(patch);
    const change = changeOf(old[index], healed[index]);
    movement = Math.max(movement, change.movement);
    if (change.fold) faults.set(nearestSeam(seams, index, change.fold), `patch ${index + 1} would fold`);
    yield { done: (0.8 * ++done) / changed.size, step: 'checking the result' };
  }
  const rests: Verdict['rests'] = new Map();
  for (const seam of faults.size > 0 ? [] : seams) {
    const { gap, kink } = restOf(healed, seam);
    rests.set(seam, { gap, kink });
    if (!(gap <= 10 * rounding) || (seam.isSmooth && !(kink <= 2 * noKink(seam, rounding))))
      faults.set(seam, 'the patches round its ends cannot be made to agree');
    yield { done: 0.8 + (0.2 * rests.size) / seams.length, step: 'checking the result' };
  }
  return { faults, rests, movement, healed };
}

/** The seam nearest to a place on a patch; failing any on that patch, the widest. */
function nearestSeam(seams: readonly Seam[], patch: number, [u, v]: [number, number]): Seam {
  const depthOf = ({ stretches }: Seam): number =>
    Math.min(2, ...stretches.map((own) => (own.patch === patch ? depthsOf(u, v)[own.side] : 2)));
  return seams.toSorted((a, b) => depthOf(a) - depthOf(b) || b.gap - a.gap)[0];
}
