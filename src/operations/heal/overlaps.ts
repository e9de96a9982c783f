// Where two sides run beside each other, and how well they match there.
import { polylineLength } from '../../curves/spline.js';
import { distanceToBox } from '../../math/box.js';
import { distance, length } from '../../math/vec3.js';
import { SideCurve } from '../../model/side-curve.js';
import { patchPoint } from '../../patches/evaluate.js';
import type { Spans } from '../../patches/kind.js';
import { driftAt, kinkAt, onSide, probesOf, sideJet, type Seam, type Stretch } from './seam.js';

export interface Side {
  patch: number;
  side: number;
  curve: SideCurve;
  length: number;
  /** The patch's extent away from it. */
  width: number;
}

export function sidesOf(spans: Spans, patch: number): Side[] {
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
export function overlaps(
  patches: readonly Spans[],
  a: Side,
  b: Side,
  limit: number,
  noise: number,
  rounding: number,
): Seam[] {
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
        const seam = measureSeam(patches, [first, second], b.curve, limit, rounding);
        if (!seam || seam.gap > Math.min(...lengths) / 4) return [];
        return [{ ...seam, widths: [a.width, b.width] }];
      }),
    ),
  );
}

function measureSeam(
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
