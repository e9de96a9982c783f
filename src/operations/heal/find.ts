// Finds the sides that run beside each other, wholly or in part.
import { polylineLength } from '../../curves/spline.js';
import { buildBoxTree, visitNear } from '../../math/box-tree.js';
import { distanceToBox } from '../../math/box.js';
import { listAt } from '../../math/lists.js';
import { distance, length } from '../../math/vec3.js';
import { SideCurve, sideBreaks } from '../../model/side-curve.js';
import { patchPoint } from '../../patches/evaluate.js';
import { sidePoint, type Spans } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { driftAt, kinkAt, onSide, probesOf, sideId, sideJet, widthOf, type Seam, type Stretch } from './seam.js';

export interface Reach {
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

interface Side {
  patch: number;
  side: number;
  curve: SideCurve;
  length: number;
  /** The patch's extent away from it. */
  width: number;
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
  const clean = choose(yield* candidatesOf(patches, sides, reach, 0), reach);
  // An end that lies right on a side may be a true T. It is more likely a stray corner if gaps elsewhere are as wide.
  const noise = 2 * clean.seams.reduce((most, { gap }) => Math.max(most, gap), 0);
  const isDoubtful = ({ stretches }: Seam): boolean =>
    stretches.some(({ patch, side, from, to }) =>
      [from, to].some((t) => t % 1 !== 0 && apartOn(patches[patch], side, t, Math.round(t)) <= noise),
    );
  const found = clean.seams.some(isDoubtful) ? choose(yield* candidatesOf(patches, sides, reach, noise), reach) : clean;
  mergeStops(patches, found.seams);
  return { ...found, poles };
}

const apartOn = (spans: Spans, side: number, s: number, t: number): number =>
  distance(patchPoint(spans, ...sidePoint(side, s)), patchPoint(spans, ...sidePoint(side, t)));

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

function sidesOf(spans: Spans, patch: number): Side[] {
  const line = (axis: number, at: number): number =>
    polylineLength(
      Array.from({ length: 9 }, (_, k) => (axis ? patchPoint(spans, at, k / 8) : patchPoint(spans, k / 8, at))),
    );
  const extents = [0, 1].map((axis) => (line(axis, 0.25) + line(axis, 0.75)) / 2);
  return [0, 1, 2, 3].map((side) => {
    const curve = new SideCurve(spans, side);
    return { patch, side, curve, length: polylineLength(curve.samples), width: extents[1 - (side & 1)] };
  });
}

/** Every run along which two sides stay within `limit`. Each end of a run is an end of one side, or of both. */
function overlaps(patches: readonly Spans[], a: Side, b: Side, limit: number, noise: number, rounding: number): Seam[] {
  const endOf = ({ curve }: Side, end: number) => curve.samples.at(-end)!;
  const feet = (own: Side, other: Side) =>
    [0, 1].map((end) =>
      distanceToBox(other.curve.box, endOf(own, end)) > limit
        ? { t: 0, gap: Infinity }
        : other.curve.nearest(endOf(own, end)),
    );
  const [onB, onA] = [feet(a, b), feet(b, a)];
  const meetings = (endA: number, endB: number): number[][] => {
    const apart = distance(endOf(a, endA), endOf(b, endB));
    const [aside, shorter] = [Math.min(onB[endA].gap, onA[endB].gap), Math.min(a.length, b.length)];
    // Near ends were meant to be one, unless one lies right on the other side and well short of its end.
    const slack = aside < 1e-3 * apart ? Math.max(0.002 * shorter, noise) : Math.max(0.2 * shorter, 2 * aside);
    if (apart <= Math.min(limit, slack)) return [[endA, endB]];
    return [
      ...(onB[endA].gap <= limit ? [[endA, onB[endA].t]] : []),
      ...(onA[endB].gap <= limit ? [[onA[endB].t, endB]] : []),
    ];
  };
  return [0, 1].flatMap((against) =>
    meetings(0, against).flatMap((start) =>
      meetings(1, 1 - against).flatMap((end) => {
        const lengths = [(end[0] - start[0]) * a.length, (end[1] - start[1]) * b.length * (against ? -1 : 1)];
        if (Math.min(...lengths) <= limit) return [];
        const [first, second] = [a, b].map(({ patch, side }, k) => ({ patch, side, from: start[k], to: end[k] }));
        const seam = measured(patches, [first, second], b.curve, limit, rounding);
        if (!seam || seam.gap > Math.min(...lengths) / 4) return [];
        return [{ ...seam, widths: [a.width, b.width] }];
      }),
    ),
  );
}

function measured(
  patches: readonly Spans[],
  stretches: [Stretch, Stretch],
  curve: SideCurve,
  limit: number,
  rounding: number,
): Omit<Seam, 'widths'> | undefined {
  const [a, b] = stretches;
  const seam = { stretches, gap: 0, drift: 0, position: sideJet(patches, a, 0.5).point, isSmooth: true };
  const kinks: number[] = [];
  const middles = stretches.map((own) => length(sideJet(patches, own, 0.5).across));
  for (const t of [0.47, ...probesOf(patches, stretches, 3)]) {
    const drift = driftAt(patches, stretches, t);
    const isEnd = t % 1 === 0;
    const foot =
      isEnd || drift <= rounding
        ? { t: onSide(b, t), gap: drift }
        : curve.nearest(sideJet(patches, a, t).point, Math.min(b.from, b.to), Math.max(b.from, b.to));
    if (foot.gap > limit) return undefined;
    seam.gap = Math.max(seam.gap, foot.gap);
    seam.drift = Math.max(seam.drift, drift);
    // At a pole, and near one that is slightly open, the normal says little.
    const isSound = stretches.every((own, k) => length(sideJet(patches, own, t).across) >= 0.2 * middles[k]);
    if (!isSound) continue;
    const kink = kinkAt(patches, stretches, [t, (foot.t - b.from) / (b.to - b.from)]);

    // On a tight bend, a shift makes the nearest points differ in normal although the sides match.
    kinks.push(foot.gap <= rounding ? kink : Math.min(kink, kinkAt(patches, stretches, [t, t])));
  }
  kinks.sort((x, y) => y - x);
  return { ...seam, kink: kinks[0] ?? 0, usualKink: kinks[kinks.length >> 2] ?? 0 };
}

/** Gives each part of a side to its nearest neighbour. */
function choose(candidates: Seam[], { share, rounding }: Reach): Omit<Found, 'poles'> {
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

/** Two seams that end near each other within a side get one stop there, on a knot if one is as near as the gap. */
function mergeStops(patches: readonly Spans[], seams: readonly Seam[]): void {
  const bySide = new Map<number, { stretch: Stretch; key: 'from' | 'to'; seam: Seam }[]>();
  for (const seam of seams)
    for (const stretch of seam.stretches)
      for (const key of ['from', 'to'] as const)
        if (stretch[key] % 1 !== 0) listAt(bySide, sideId(stretch)).push({ stretch, key, seam });
  for (const [id, stops] of bySide) {
    const [spans, side] = [patches[id >> 2], id & 3];
    const apart = (s: number, t: number): number => apartOn(spans, side, s, t);
    const at = ({ stretch, key }: (typeof stops)[number]): number => stretch[key];
    const middle = ({ stretch }: (typeof stops)[number]): number => onSide(stretch, 0.5);
    stops.sort((a, b) => middle(a) - middle(b) || at(a) - at(b));
    for (let i = 0; i < stops.length; i++) {
      const [own, next] = [stops[i], stops[i + 1]];
      const isPair =
        next &&
        next.stretch !== own.stretch &&
        (at(next) <= at(own) + 1e-9 ||
          apart(at(own), at(next)) <=
            3 * (own.seam.gap + next.seam.gap) + 0.02 * Math.min(widthOf(own.seam), widthOf(next.seam)));
      const group = isPair ? [own, stops[++i]] : [own];
      const mean = (at(group[0]) + at(group.at(-1)!)) / 2;
      const isNear = (t: number): boolean =>
        t % 1 !== 0 && (Math.abs(t - mean) < 1e-9 || (Math.abs(t - mean) < 0.005 && apart(t, mean) <= own.seam.gap));
      const stop = sideBreaks(spans.breaks, side).find(isNear) ?? mean;
      for (const { stretch, key, seam } of group) {
        seam.drift += apart(stretch[key], stop);
        stretch[key] = stop;
      }
    }
  }
}
