// The places where seams end within a side, as at a T-junction.
import { listAt } from '../../math/lists.js';
import { distance } from '../../math/vec3.js';
import { sideBreaks } from '../../model/side-curve.js';
import { patchPoint } from '../../patches/evaluate.js';
import { sidePoint, type Spans } from '../../patches/kind.js';
import { onSide, sideId, widthOf, type Seam, type Stretch } from './seam.js';

export const apartOn = (spans: Spans, side: number, s: number, t: number): number =>
  distance(patchPoint(spans, ...sidePoint(side, s)), patchPoint(spans, ...sidePoint(side, t)));

/** Two seams that end near each other within a side get one stop there, on a knot if one is as near as the gap. */
export function mergeStops(patches: readonly Spans[], seams: readonly Seam[]): void {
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
