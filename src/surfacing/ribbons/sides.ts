// A face's cross derivatives along a run, from the field that it shares with its neighbour.
import { curveTangent, restrictPolynomial, type Spline } from '../../curves/spline.js';
import { addPolynomials, derivative, timesLinear, timesPolynomial, type Polynomial } from '../../math/bernstein.js';
import { addScaled, decompose, distance, dot, length, negate, scale, sub, type Vec3 } from '../../math/vec3.js';
import { leavingDerivatives, startDerivatives } from './timing.js';

/** E(s) = across(s) / W(s), a cubic over a linear function, which points to the left of a run. */
export interface Field {
  across: Vec3[];
  /** The same for the second derivative that way, for the G2 blend. */
  bend?: Vec3[];
  weights: [number, number];
}

export const reverseField = ({ across, bend, weights }: Field): Field => ({
  across: across.map(negate).reverse(),
  bend: bend?.toReversed(),
  weights: [weights[1], weights[0]],
});

const endOf = (cubic: Vec3[], { weights }: Field, end: number): Vec3 => scale(cubic[3 * end], 1 / weights[end]);

/** A run's curve, and the two that leave its ends round its face. */
export interface Frame {
  curve: Spline;
  arms: [Spline, Spline];
  field: Field;
}

/** At each end, the arm's derivative as l E + h C' + rest. Only rounding and moved points leave a rest. */
function armShares({ curve, arms, field }: Frame): { l: number; h: number; rest: Vec3; lean: Vec3 }[] {
  return arms.map((arm, end) => {
    const [wanted, across, along] = [curveTangent(arm, 0), endOf(field.across, field, end), curveTangent(curve, end)];
    const [l, h] = decompose(wanted, across, along);
    return { l, h, rest: addScaled(addScaled(wanted, across, -l), along, -h), lean: scale(along, h) };
  });
}

/** Whether an arm does not go straight on into the next face, so that the cross derivative needs a part along the curve. */
export const isLeaning = (frame: Frame): boolean =>
  armShares(frame).some(({ lean }, end) => length(lean) > 1e-11 * length(curveTangent(frame.arms[end], 0)));

const withWeights = (numerator: Polynomial, { weights }: Field): Polynomial =>
  addPolynomials(
    numerator.map((value) => [...value, 0]),
    weights.map((weight) => [0, 0, 0, weight]),
  );

/** T = l E + h C'. Any l and h keep the tangent planes of E and C', so the face stays G1 with its neighbour. */
export function crossOf(frame: Frame, leans: boolean): Spline {
  const [{ curve, field }, shares] = [frame, armShares(frame)];
  const rests = shares.map(({ rest, lean }) => addScaled(rest, lean, leans ? 0 : 1));
  const upright = withWeights(
    addPolynomials(timesLinear(field.across, shares[0].l, shares[1].l), timesLinear(rests, ...field.weights)),
    field,
  );
  if (!leans) return { breaks: [0, 1], spans: [upright] };

  const h = leanOf(curve, shares[0].h, shares[1].h);
  const isCubic = curve.spans.length === 1 && curve.spans[0].every((value) => value[3] === 1);
  const spans = curve.spans.map((span, i) => {
    const [from, to] = [curve.breaks[i], curve.breaks[i + 1]];
    const [w, slope] = [isCubic ? [1] : span.map((value) => value[3]), derivative(span)];
    // w² C', whose own weight comes out as 0.
    const tangent = isCubic
      ? slope
      : addPolynomials(
          timesPolynomial(slope, w),
          timesPolynomial(
            span,
            slope.map((value) => -value[3]),
          ),
        );
    const [a, middle, b] = [from, (from + to) / 2, to].map((s) => h(s) / (to - from));
    const weights = [from, to].map((s) => (1 - s) * field.weights[0] + s * field.weights[1]);
    return addPolynomials(
      timesPolynomial(timesPolynomial(restrictPolynomial(upright, from, to), w), w),
      timesPolynomial(timesPolynomial(tangent, [a, 2 * middle - (a + b) / 2, b]), weights),
    );
  });
  return { breaks: curve.breaks, spans };
}

/** h is linear, but must vanish with its slope wherever C'' jumps, or the patch would be creased there. */
function leanOf({ breaks, spans }: Spline, start: number, end: number): (s: number) => number {
  const rough = breaks.slice(1, -1).filter((t, i) => {
    const [velocity, before] = startDerivatives(spans[i].toReversed());
    const [own, next] = [t - breaks[i], breaks[i + 2] - t];
    const jump = distance(scale(before, own ** -2), scale(startDerivatives(spans[i + 1])[1], next ** -2));
    return jump > (1e-6 * length(velocity)) / own;
  });
  if (rough.length === 0) return (s) => (1 - s) * start + s * end;
  const [first, last] = [rough[0], rough[rough.length - 1]];
  return (s) => start * Math.max(1 - s / first, 0) ** 2 + end * Math.max((s - last) / (1 - last), 0) ** 2;
}

/** U = l² F + m E: the second derivative of the shared strip C + y E + y² F / 2, for y = l t + m t² / 2. */
export function bendOf(frame: Frame): Spline {
  const [{ arms, field }, [{ l: l0 }, { l: l1 }]] = [frame, armShares(frame)];
  const [m0, m1] = arms.map((arm, end) => dot(leavingDerivatives(arm)[1], endOf(field.across, field, end)));
  const numerator = addPolynomials(
    timesLinear(timesLinear(field.bend!, l0, l1), l0, l1),
    timesLinear(field.across, m0, m1),
  );
  return { breaks: [0, 1], spans: [withWeights(numerator, field)] };
}

/** How far the arms are from having the strip's direction and curvature, as a share of their length. */
export function bendMisfit(frame: Frame): number {
  const [{ arms, field }, shares] = [frame, armShares(frame)];
  const misfits = arms.map((arm, end) => {
    const [[velocity, acceleration], across] = [leavingDerivatives(arm), endOf(field.across, field, end)];
    const own = addScaled(scale(endOf(field.bend!, field, end), shares[end].l ** 2), across, dot(acceleration, across));
    return (length(sub(acceleration, own)) + distance(velocity, scale(across, shares[end].l))) / length(velocity);
  });
  return Math.max(...misfits);
}
