// Finds the sides that run beside each other, wholly or in part.
import { buildBoxTree, visitNear } from '../../math/box-tree.js';
import { listAt } from '../../math/lists.js';
import type { Spans } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { overlaps, sidesOf, type Side } from './overlaps.js';
import { sideId, widthOf, type Seam, type Stretch } from './seam.js';
import { apartOn, mergeStops } from './stops.js';

interface Reach {
  /** The widest gap, as a distance and as a share of the patches' extents. */
  distance: number;
  share: number;
  /** A gap that is only rounding. */
  rounding: number;
}

export interface Found {
  seams: Seam[];
  /** Near sides that cannot be a seam: the gap is too wide for them, or another side is nearer. */
  wide: Seam[];
  crowded: Seam[];
  /** Sides that are a point or nearly so. */
  poles: Set<number>;
}

/** A side this short, against its patch and the opposite side, was meant as a pole. */
const POLE_SHARE = 0.1;
/** Sides further apart than this share of their patches are not worth a mention. */
const MOST_SHARE = 0.5;

/** `isSettled` tells the sides that need no look. */
export function* findSeams(
  patches: readonly Spans[],
  reach: Reach,
  isSettled: (side: number) => boolean,
): Steps<Found> {
  const [sides, poles]: [Side[], Found['poles']] = [[], new Set()];
  for (const [patch, spans] of patches.entries()) {
    if ([0, 1, 2, 3].every((side) => isSettled(4 * patch + side))) continue;
    sidesOf(spans, patch).forEach((own, side, all) => {
      const least = Math.min(reach.distance, POLE_SHARE * Math.min(own.width, all[side ^ 2].length));
      if (isSettled(sideId(own))) return;
      if (own.length <= Math.max(least, reach.rounding)) poles.add(sideId(own));
      else sides.push(own);
    });
    yield { done: (0.1 * patch) / patches.length, step: 'finding seams' };
  }
  const clean = shareOutSides(yield* candidatesOf(patches, sides, reach, 0), reach);
  // An end that lies right on a side may be a true T. It is more likely a stray corner if gaps elsewhere are as wide.
  const noise = 2 * clean.seams.reduce((most, { gap }) => Math.max(most, gap), 0);
  const isDoubtful = ({ stretches }: Seam): boolean =>
    stretches.some(({ patch, side, from, to }) =>
      [from, to].some((t) => t % 1 !== 0 && apartOn(patches[patch], side, t, Math.round(t)) <= noise),
    );
  const found = clean.seams.some(isDoubtful)
    ? shareOutSides(yield* candidatesOf(patches, sides, reach, noise), reach)
    : clean;
  mergeStops(patches, found.seams);
  return { ...found, poles };
}

function* candidatesOf(patches: readonly Spans[], sides: readonly Side[], reach: Reach, noise: number): Steps<Seam[]> {
  if (sides.length === 0) return [];
  const tree = buildBoxTree(sides.map(({ curve }) => curve.box));
  const candidates: Seam[] = [];
  const limitOf = (side: Side): number => Math.min(reach.distance, MOST_SHARE * Math.min(side.width, side.length / 2));
  for (const [i, a] of sides.entries()) {
    const visit = (j: number, b = sides[j]): void => {
      if (j > i) candidates.push(...overlaps(patches, a, b, Math.min(limitOf(a), limitOf(b)), noise, reach.rounding));
    };
    visitNear(tree, a.curve.box, limitOf(a), visit);
    yield { done: 0.1 + (0.9 * i) / sides.length, step: 'finding seams' };
  }
  return candidates;
}

/** Gives each part of a side to its nearest neighbour. */
function shareOutSides(candidates: Seam[], { share, rounding }: Reach): Omit<Found, 'poles'> {
  const found: Omit<Found, 'poles'> = { seams: [], wide: [], crowded: [] };
  const taken = new Map<number, Stretch[]>();
  const isTaken = (own: Stretch): boolean =>
    (taken.get(sideId(own)) ?? []).some((other) => {
      const [[a, b], [c, d]] = [own, other].map(({ from, to }) => [Math.min(from, to), Math.max(from, to)]);
      return Math.min(b, d) - Math.max(a, c) > 0.3 * Math.min(b - a, d - c);
    });
  const rank = ({ gap }: Seam): number => Math.max(gap, rounding);
  for (const seam of candidates.sort((a, b) => rank(a) - rank(b) || a.kink - b.kink)) {
    const isWide = seam.gap > share * Math.min((seam.widths[0] + seam.widths[1]) / 2, 2 * widthOf(seam));
    const free = seam.stretches.filter((own) => !isTaken(own));
    if (free.length === 2) (isWide ? found.wide : found.seams).push(seam);
    else if (free.length === 1 && !isWide) found.crowded.push(seam);
    else continue;
    for (const own of free) listAt(taken, sideId(own)).push(own);
  }
  return found;
}
