// The new curve of a seam and the cross derivatives on its two sides, as splines that fit together exactly.
import { countOf, splineAt, type Space } from '../../math/spline-space.js';
import {
  add,
  addScaled,
  angle,
  clamp,
  combine,
  decompose,
  distance,
  length,
  lerp,
  negate,
  pointAt,
  scale,
  sub,
  type Vec3,
} from '../../math/vec3.js';
import { LEVER, TILT, type End, type Setting } from './corner.js';
import {
  extentOf,
  normalPart,
  onAxis,
  onSide,
  probesOf,
  reachOf,
  secondShare,
  sideJet,
  type Seam,
  type SideJet,
} from './seam.js';
import { LEAST_SPAN, type Border, type Sheet } from './sheet.js';
import { fade, interpolate, spaceOf, type Joint } from './space.js';
import { addedDegree, endSlopes, fitWeights, powersAt, SPLINE_DEGREE, splineWeights, type Weights } from './weights.js';

type Field = (t: number) => Vec3;
/** A free end has no conditions. */
export type Ends = readonly (End | undefined)[];

/** The share of a seam's budget that a spline may miss its aim by. */
const MISFIT = 0.1;
const MOST_ROUNDS = 7;

const jetsAt = ({ patches }: Setting, seam: Seam, t: number): SideJet[] =>
  seam.stretches.map((own) => sideJet(patches, own, t));

/** Whether a crease within either patch reaches the seam there. */
function isSharp(setting: Setting, seam: Seam, t: number): boolean {
  const [before, after] = [t - 1e-9, t + 1e-9].map((own) => jetsAt(setting, seam, own));
  return before.some(({ tangent }, k) => angle(tangent, after[k].tangent) > 1e-3);
}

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
const idealWeights =
  (seam: Seam, setting: Setting): Field =>
  (t) => {
    let [a, b] = jetsAt(setting, seam, t);
    if (length(a.across) < 1e-3 * seam.widths[0]) [a, b] = jetsAt(setting, seam, clamp(t, 1e-3, 1 - 1e-3));
    return [...decompose(b.across, negate(a.across), lerp(a.tangent, b.tangent, 0.5)), 0];
  };

/** α and γ as x and y: the polynomials, or splines with the seam's joints that start and end as those do. */
function weightField(weights: Weights, ideal: Field, joints: readonly Joint[], reach: number): Field {
  const powers: Field = (t) => [powersAt(weights.alpha, t), powersAt(weights.gamma, t), 0];
  if (!weights.isSpline) return powers;
  const pins = [0, 1].map((end): Vec3[] => {
    const [alpha, gamma] = endSlopes(weights, end);
    return [powers(end), [alpha, end ? -gamma : gamma, 0]];
  });
  const space = spaceOf(SPLINE_DEGREE, joints);
  const controls = pinnedSpline(space, easedTo(ideal, pins, reach), pins);
  return (t) => pointAt(splineAt(space, controls, t), 0);
}

/** The borders of both patches. For a crease there are no `weights`. */
export function bordersOf(
  seam: Seam,
  sheets: Sheet[],
  ends: Ends,
  weights: Weights | undefined,
  setting: Setting,
): Border[] {
  const { stretches } = seam;
  const degree = Math.max(
    3,
    ...stretches.map(({ side }, k) => (sheets[k].isRationalAlong(side) ? 3 : sheets[k].spaces[side & 1].degree)),
  );
  // The second cross derivative takes on R′, which is once less smooth than R.
  const loss = weights?.gamma.length || weights?.isSpline ? 1 : 0;
  const joints: Joint[] = [];
  const least = LEAST_SPAN / Math.min(...stretches.map(extentOf));
  const place = (at: number, order: number): boolean => {
    const known = joints.find((joint) => Math.abs(joint.at - at) < least);
    if (known) known.order = Math.min(known.order, order);
    const fits =
      !known &&
      at >= least &&
      at <= 1 - least &&
      stretches.every((own, k) => sheets[k].admits(own.side, onSide(own, at)));
    if (fits) joints.push({ at, order: Math.min(order, degree - 1) });
    return fits;
  };
  const split = (from: number, to: number): boolean =>
    [0.5, 0.42, 0.58].some((share) => place(from + share * (to - from), degree - 1));
  stretches.forEach(({ side, from, to }, k) => {
    for (const { at, order } of sheets[k].landmarks[side & 1]) {
      const t = (onAxis(side, at) - from) / (to - from);
      if (t > 0 && t < 1) place(t, !loss && order < 1 && isSharp(setting, seam, t) ? 0 : Math.max(order, 1 + loss));
    }
  });
  const pins = (name: 'curve' | 'across'): Vec3[][] => ends.map((end) => end?.[name] ?? []);
  if (countOf(spaceOf(degree, joints)) < pins('curve').flat().length || (weights?.isSpline && joints.length === 0))
    for (const from of [0, 0.5]) split(from, from + 0.5);

  const reach = reachOf(seam, setting.strip);
  const between = (t: number): Vec3 => {
    const [a, b] = jetsAt(setting, seam, t);
    return lerp(a.point, b.point, secondShare(seam));
  };
  const curveAim = easedTo(between, pins('curve'), reach);
  for (let round = 1; ; round++) {
    const space = spaceOf(degree, joints);
    const controls = pinnedSpline(space, curveAim, pins('curve'));
    const [curve, tangent] = [false, true].map(
      (isSlope): Field =>
        (t) =>
          pointAt(splineAt(space, controls, t, isSlope), 0),
    );
    const weightsAt = weights && weightField(weights, idealWeights(seam, setting), joints, reach);
    const ribbon = weightsAt && ribbonOf(seam, space, curve, tangent, weightsAt, pins('across'), reach, setting);
    const misfitAt = (t: number): number =>
      distance(curve(t), curveAim(t)) + LEVER * setting.strip * (ribbon?.misfitAt(t) ?? 0);
    const stops = [...new Set(space.knots)];
    const rough = stops.slice(1).flatMap((to, i) => {
      const misfits = [0.2, 0.5, 0.8].map((share) => misfitAt(stops[i] + share * (to - stops[i])));
      return round < MOST_ROUNDS && Math.max(...misfits) > MISFIT * setting.budgetOf(seam) ? [[stops[i], to]] : [];
    });
    if (rough.filter(([from, to]) => split(from, to)).length > 0) continue;
    const rougher = joints.map(({ at, order }) => ({ at, order: weights?.isSpline ? 1 : order - loss }));
    return [
      { stretch: stretches[0], degree, joints, curve, across: ribbon?.a },
      {
        stretch: stretches[1],
        degree: degree + (weights ? addedDegree(weights) : 0),
        joints: rougher,
        curve,
        across: ribbon?.b,
      },
    ];
  }
}

function ribbonOf(
  seam: Seam,
  space: Space,
  curve: Field,
  tangent: Field,
  weightsAt: Field,
  pins: Vec3[][],
  reach: number,
  setting: Setting,
): { a: Field; b: Field; misfitAt(t: number): number } {
  const compromise = (t: number): Vec3 => {
    const jets = jetsAt(setting, seam, t);
    const [a, b] = jets.map((jet, k) => {
      // Towards a pole the cross derivative vanishes, and so must what is added to it.
      const lift = normalPart(sub(curve(t), jet.point), jet.tangent, jet.across);
      return addScaled(
        jet.across,
        lift,
        (-TILT / setting.strip) * Math.min(1, length(jet.across) / (seam.widths[k] / 2)) ** 2,
      );
    });
    const [alpha, gamma] = weightsAt(t);
    return lerp(a, combine(b, -1 / alpha, tangent(t), gamma / alpha), 0.5);
  };
  const aim = easedTo(compromise, pins, reach);
  const controls = pinnedSpline(space, aim, pins);
  const a: Field = (t) => pointAt(splineAt(space, controls, t), 0);
  return {
    a,
    b(t) {
      const [alpha, gamma] = weightsAt(t);
      return combine(a(t), -alpha, tangent(t), gamma);
    },
    misfitAt: (t) => distance(a(t), aim(t)) * Math.max(1, weightsAt(t)[0]),
  };
}

/** The field, brought within `reach` of each end to the value and slope that are pinned there. */
function easedTo(field: Field, pins: Vec3[][], reach: number): Field {
  const [shape, step] = [fade(reach / 2, reach), 1e-5];
  const changes = pins.map((own, end) => {
    const value = field(end);
    const slope = scale(sub(field(Math.abs(end - step)), value), 1 / step);
    return own.slice(0, 2).map((pin, order) => sub(pin, order ? slope : value));
  });
  return (t) =>
    changes.reduce((sum, own, end) => {
      const shares = shape(Math.abs(end - t));
      return own.reduce((total, change, order) => addScaled(total, change, shares[order]), sum);
    }, field(t));
}

/** A spline through the field, whose first controls from each end give exactly the derivatives that are pinned. */
function pinnedSpline(space: Space, field: Field, pins: Vec3[][]): (readonly number[])[] {
  const controls: (readonly number[])[] = interpolate(space, field).controls;
  const p = space.degree;
  pins.forEach(([value, slope, bend], end) => {
    const [first, second] = [1, 2].map((k) => (end ? 1 - space.knots.at(-1 - p - k)! : space.knots[p + k]));
    const own = value ? [value] : [];
    if (slope) own.push(addScaled(value, slope, first / p));
    if (bend) own.push(addScaled(own[1], add(slope, scale(bend, first / (p - 1))), second / p));
    own.forEach((control, i) => (controls[end ? controls.length - 1 - i : i] = control));
  });
  return controls;
}
