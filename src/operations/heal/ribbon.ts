// The new curve of a seam and the cross derivatives on its two sides, as splines that fit together exactly.
import { countOf, splineAt, type Space } from '../../math/spline-space.js';
import { addScaled, combine, distance, length, lerp, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import type { Ends } from './ends.js';
import { easedToPins, pinnedSpline, type Field } from './pins.js';
import { idealWeights, weightField } from './seam-weights.js';
import { extentOf, normalPart, onAxis, onSide, reachOf, secondShare, type Seam } from './seam.js';
import { isSharp, jetsAt, LEVER, TILT, type Setting } from './setting.js';
import { LEAST_SPAN, type Border, type Sheet } from './sheet.js';
import { spaceOf, type Joint } from './space.js';
import { addedDegree, type Weights } from './weights.js';

/** The share of a seam's budget that a spline may miss its aim by. */
const MISFIT = 0.1;
const MOST_ROUNDS = 7;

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
  const curveAim = easedToPins(between, pins('curve'), reach);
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
  const aim = easedToPins(compromise, pins, reach);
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
