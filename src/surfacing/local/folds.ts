import {
  angle,
  cross,
  DEGREE,
  distance,
  dot,
  length,
  negate,
  pointAt,
  scale,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { DU, DV, newJet, type Patch } from '../../patches/kind.js';
import type { Rim } from './fill.js';
import { endOf, vectorsOf } from './ribbon.js';

const [COARSE, FINE] = [6, 24];
/** Cosines between a facet and a normal at its corner: one that calls for a closer look, and the least that is sound. */
const [DOUBTFUL, SOUND] = [0.75, 0.2];
/** An area element that falls to this share of its neighbour's may vanish between samples. */
const SHRINKING = 0.4;

/** Whether a face is so near to a flat convex polygon with even, straight sides that sampling it would be a waste. */
export function isTame(rims: readonly Rim[]): boolean {
  const chords = rims.map(({ curve }) => sub(endOf(curve, 1), endOf(curve, 0)));
  const [{ normal }] = rims[0].bends;
  return rims.every(({ curve, bends }, i) => {
    const [chord, before] = [chords[i], chords.at(i - 1)!];
    const points = vectorsOf(curve);
    const shortest = Math.min(length(chord), length(before), length(chords[(i + 1) % rims.length]));
    const isEven = (point: Vec3, k: number): boolean =>
      distance(scale(sub(point, points[k]), points.length - 1), chord) < 0.25 * shortest;
    return (
      rims.length < 5 &&
      angle(bends[0].normal, normal) < 30 * DEGREE &&
      dot(cross(unit(chord), unit(negate(before))), normal) > 0.65 &&
      points.slice(1).every(isEven)
    );
  });
}

const jet = newJet();
const samples = new Float64Array(7 * (FINE + 1) ** 2);

/** Compares small facets with the normals at their corners. `excess` is a smooth measure of how far they disagree. */
function survey(patch: Patch, steps: number): { least: number; excess: number; shrinks: boolean } {
  const { program, records } = patch.kind.spans(patch);
  const place = (k: number): number => (k + 0.05) / (steps + 0.1);
  for (let j = 0, at = 0; j <= steps; j++) {
    for (let i = 0; i <= steps; i++, at += 7) {
      program.evaluate(records[0], place(i), place(j), jet);
      const area = cross([jet[3], jet[4], jet[5]], [jet[6], jet[7], jet[8]]);
      for (let k = 0; k < 3; k++) [samples[at + k], samples[at + 3 + k]] = [jet[k], area[k]];
      samples[at + 6] = length(area);
    }
  }
  const vector = (at: number): Vec3 => [samples[at], samples[at + 1], samples[at + 2]];
  let [least, excess, shrinks] = [1, 0, false];
  for (let cell = 0; cell < steps * steps; cell++) {
    const first = 7 * (cell + Math.floor(cell / steps));
    const corners = [first, first + 7, first + 7 * (steps + 1), first + 7 * (steps + 2)];
    const facet = unit(cross(sub(vector(corners[3]), vector(first)), sub(vector(corners[2]), vector(corners[1]))));
    const greatest = Math.max(...corners.map((at) => samples[at + 6]));
    for (const at of corners) {
      const cosine = dot(facet, vector(at + 3)) / samples[at + 6] || 0;
      least = Math.min(least, cosine);
      excess += Math.max(0, DOUBTFUL - cosine) ** 2 / steps;
      shrinks ||= samples[at + 6] < SHRINKING * greatest;
    }
    // A corner of more than 180° folds, however small the fold is.
    const [i, j] = [cell % steps, Math.floor(cell / steps)];
    if (i % (steps - 1) > 0 || j % (steps - 1) > 0) continue;
    program.evaluate(records[0], Math.sign(i), Math.sign(j), jet);
    const sine = dot(cross(unit(pointAt(jet, DU)), unit(pointAt(jet, DV))), facet);
    if (sine < -1e-6) [least, excess] = [-1, excess - sine];
  }
  return { least, excess, shrinks };
}

/**
 * 0 for patches that do not fold, and otherwise a measure of how badly they do, above 1. In haste it may take a tight
 * bend for a fold.
 */
export function foldOf(patches: readonly Patch[], inHaste = false): number {
  let total = 0;
  for (const patch of patches) {
    const coarse = survey(patch, COARSE);
    if (coarse.least > DOUBTFUL && !coarse.shrinks) continue;
    const isGross = coarse.least <= -SOUND;
    const { least, excess } = isGross && inHaste ? coarse : survey(patch, FINE);
    // A fold that coarse samples show counts for more than any that they miss.
    if (least <= SOUND) total += isGross ? 2 + coarse.excess : 1 + excess / (1 + excess);
  }
  return total;
}
