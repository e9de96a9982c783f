// What all steps of one attempt at healing go by.
import { angle } from '../../math/vec3.js';
import type { Spans } from '../../patches/kind.js';
import { sideJet, type Seam, type SideJet } from './seam.js';

export interface Setting {
  patches: readonly Spans[];
  strip: number;
  /** How far healing a seam may fairly move the surface. */
  budgetOf(seam: Seam): number;
}

/** A side that moves by d gets the slope TILT d / strip, so that a step becomes one ramp and not two with a terrace. */
export const TILT = 1.8;
/** A change of slope moves the surface by about this, times the strip. */
export const LEVER = 0.1;

export const jetsAt = ({ patches }: Setting, seam: Seam, t: number): SideJet[] =>
  seam.stretches.map((own) => sideJet(patches, own, t));

/** Whether a crease within either patch reaches the seam there. */
export function isSharp(setting: Setting, seam: Seam, t: number): boolean {
  const [before, after] = [t - 1e-9, t + 1e-9].map((own) => jetsAt(setting, seam, own));
  return before.some(({ tangent }, k) => angle(tangent, after[k].tangent) > 1e-3);
}
