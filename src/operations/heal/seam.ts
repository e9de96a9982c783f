// The sides that are to meet, and what a surface is like along them.
import { angle, cross, DEGREE, distance, dot, negate, pointAt, scale, unit, type Vec3 } from '../../math/vec3.js';
import { patchJet, patchNormal } from '../../patches/evaluate.js';
import { DU, DUU, DUV, DV, DVV, newJet, POSITION, sidePoint, type Spans } from '../../patches/kind.js';

/** The part of a patch's side that a seam covers. `to` is below `from` where the seam runs against the side. */
export interface Stretch {
  patch: number;
  side: number;
  from: number;
  to: number;
}

export interface Seam {
  stretches: [Stretch, Stretch];
  /** The widest distance between the two sides, and the greatest angle between their normals, in degrees. */
  gap: number;
  kink: number;
  /** How far apart points of equal parameter are. It exceeds the gap where the sides run at different speeds. */
  drift: number;
  /** The kink that a quarter of the seam exceeds. It tells a crease from a local fault. */
  usualKink: number;
  /** The two patches' extents across the seam. */
  widths: number[];
  position: Vec3;
  /** Whether the normals are to agree. */
  isSmooth: boolean;
}

/** Derivatives along a stretch, and `across`, which points into the patch. `twist` is the slope of that. */
export interface SideJet {
  point: Vec3;
  tangent: Vec3;
  bend: Vec3;
  across: Vec3;
  twist: Vec3;
}

export const sideId = ({ patch, side }: Pick<Stretch, 'patch' | 'side'>): number => 4 * patch + side;
export const onSide = ({ from, to }: Stretch, t: number): number => (1 - t) * from + t * to;
export const reversed = (stretch: Stretch): Stretch => ({ ...stretch, from: stretch.to, to: stretch.from });
export const widthOf = ({ widths }: Seam): number => Math.min(...widths);
export const extentOf = ({ from, to }: Stretch): number => Math.abs(to - from);
/** Turns a side's parameter into the patch's u or v, and back. */
export const onAxis = (side: number, t: number): number => (side < 2 ? t : 1 - t);

/** A kink below this, in degrees, is none: it is invisible, or what rounding the coordinates leaves. */
export const noKink = (seam: Seam, rounding: number): number =>
  Math.max(5e-7, (20 * rounding) / widthOf(seam) / DEGREE);

export const isFaulty = (seam: Seam, rounding: number): boolean =>
  seam.gap > rounding || (seam.isSmooth && seam.kink > noKink(seam, rounding));

/** The second patch's say in the new curve: the wider patch has more room to bend, and moves more. */
export const secondShare = ({ widths }: Seam): number => widths[0] / (widths[0] + widths[1]);

/** How far along a seam a change at its end is felt: as far as the strips of the seams beside it reach. */
export const reachOf = ({ stretches }: Seam, strip: number): number =>
  Math.min(0.5, strip / Math.max(...stretches.map(extentOf)));

const jet = newJet();

export function sideJet(patches: readonly Spans[], stretch: Stretch, t: number): SideJet {
  const { patch, side, from, to } = stretch;
  patchJet(patches[patch], ...sidePoint(side, onSide(stretch, t)), jet);
  const [speed, inward] = [side < 2 ? to - from : from - to, side % 3 === 0 ? 1 : -1];
  return {
    point: pointAt(jet, POSITION),
    tangent: scale(pointAt(jet, side & 1 ? DV : DU), speed),
    bend: scale(pointAt(jet, side & 1 ? DVV : DUU), speed * speed),
    across: scale(pointAt(jet, side & 1 ? DU : DV), inward),
    twist: scale(pointAt(jet, DUV), speed * inward),
  };
}

/** The angle in degrees between two patches at a parameter of each stretch, whichever way they face. */
export function kinkAt(patches: readonly Spans[], stretches: readonly Stretch[], ts: readonly number[]): number {
  const [a, b] = stretches.map((stretch, k) => {
    const normal = patchNormal(patches[stretch.patch], ...sidePoint(stretch.side, onSide(stretch, ts[k])));
    return stretch.from < stretch.to === (k === 0) ? normal : negate(normal);
  });
  return angle(a, b) / DEGREE;
}

export function driftAt(patches: readonly Spans[], [a, b]: readonly Stretch[], t: number): number {
  return distance(sideJet(patches, a, t).point, sideJet(patches, b, t).point);
}

/** The part of `vector` along the normal of the plane that `a` and `b` span. */
export function normalPart(vector: Vec3, a: Vec3, b: Vec3): Vec3 {
  const normal = unit(cross(a, b));
  return scale(normal, dot(vector, normal));
}

/** Parameters of a seam that leave out no knot span of either patch, with so many steps to a span or more. */
export function probesOf(patches: readonly Spans[], stretches: readonly Stretch[], steps: number): number[] {
  const breaks = stretches.flatMap(({ patch, side, from, to }) =>
    patches[patch].breaks[side & 1].map((at) => (onAxis(side, at) - from) / (to - from)),
  );
  const stops = [0, ...breaks.filter((t) => t > 1e-6 && t < 1 - 1e-6), 1].sort((a, b) => a - b);
  const inner = stops.slice(1).flatMap((to, i) => {
    const count = to - stops[i] < 1e-6 ? 0 : Math.max(steps, Math.ceil(5 * steps * (to - stops[i])));
    return Array.from({ length: count }, (_, k) => stops[i] + ((to - stops[i]) * (k + 0.5)) / count);
  });
  return [0, ...inner, 1];
}
