import { homogeneous, project, projectDerivative, reverseSpline, type Spline } from '../curves/spline.js';
import { add, addScaled, pointAt, sub, ZERO, type Vec3 } from '../math/vec3.js';
import type { Patch, PatchKind } from './kind.js';
import { nbgSpans, type Ribbon } from './nbg-records.js';

/** Form E blends the ribbons after projecting them; form H, that of Konno and Chiyokura (1996), before. */
export type NbgForm = 'E' | 'H';

/**
 * A ribbon as it is stored, span after span: the curve's points, and `inner` points a third of the cross derivative
 * away from them, so that an affine map of all points maps the surface. `crossWeights` are the w of `Ribbon.cross`.
 */
export interface NbgSide {
  degree: number;
  breaks: readonly number[];
  points: readonly Vec3[];
  inner: readonly Vec3[];
  weights: readonly number[];
  crossWeights: readonly number[];
}

export function sideOfRibbon({ curve, cross }: Ribbon, origin: Vec3): NbgSide {
  const [h, g] = [curve.spans.flat(), cross.spans.flat()];
  const points = h.map((value) => add(project(value), origin));
  return {
    degree: curve.spans[0].length - 1,
    breaks: curve.breaks,
    points,
    inner: points.map((point, i) => addScaled(point, projectDerivative(h[i], g[i]), 1 / 3)),
    weights: h.map((value) => value[3]),
    crossWeights: g.map((value) => value[3]),
  };
}

function ribbonOfSide({ degree, breaks, points, inner, weights, crossWeights }: NbgSide, origin: Vec3): Ribbon {
  const splineOf = (values: number[][]): Spline => ({
    breaks,
    spans: breaks.slice(1).map((_, s) => values.slice(s * (degree + 1), (s + 1) * (degree + 1))),
  });
  const crossValue = (point: Vec3, i: number): number[] => {
    const [x, y, z, w] = homogeneous(sub(point, origin), crossWeights[i]);
    return [...addScaled([x, y, z], sub(inner[i], point), 3 * weights[i]), w];
  };
  return {
    curve: splineOf(points.map((point, i) => homogeneous(sub(point, origin), weights[i]))),
    cross: splineOf(points.map(crossValue)),
  };
}

const reverseRibbon = ({ curve, cross }: Ribbon): Ribbon => ({
  curve: reverseSpline(curve),
  cross: reverseSpline(cross),
});

export interface NbgStyle {
  form: NbgForm;
  /** Whether wedges smooth the seams that kinks in the sides would make. Default: true. */
  wedges?: boolean;
  /** How far the centre is moved. The sides and their cross derivatives stay. */
  lift?: Vec3;
}

/**
 * `params`: 1 for form H, 1 for wedges, then for each side its degree, its span count, breaks, weights and cross
 * weights. The last point is the first one plus the lift.
 */
export function nbgPatch(sides: readonly NbgSide[], { form, wedges = true, lift = ZERO }: NbgStyle): Patch {
  const params = sides.flatMap((side) =>
    [side.degree, side.breaks.length - 1, side.breaks, side.weights, side.crossWeights].flat(),
  );
  const points = [...sides.flatMap((side) => [side.points, side.inner].flat(2)), ...add(sides[0].points[0], lift)];
  return {
    kind: nbg,
    points: Float64Array.from(points),
    params: Float64Array.from([Number(form === 'H'), Number(wedges), ...params]),
  };
}

export function nbgParts({ points, params }: Patch): { sides: NbgSide[] } & Required<NbgStyle> {
  let [param, point] = [2, 0];
  const numbers = (count: number): number[] => Array.from({ length: count }, () => params[param++]);
  const positions = (count: number): Vec3[] => Array.from({ length: count }, () => pointAt(points, point++));
  const sides = Array.from({ length: 4 }, (): NbgSide => {
    const [degree, spans] = numbers(2);
    const count = spans * (degree + 1);
    const [breaks, weights, crossWeights] = [spans + 1, count, count].map(numbers);
    return { degree, breaks, weights, crossWeights, points: positions(count), inner: positions(count) };
  });
  return {
    sides,
    form: params[0] ? 'H' : 'E',
    wedges: params[1] === 1,
    lift: sub(pointAt(points, point), pointAt(points, 0)),
  };
}

export const nbg: PatchKind = {
  name: 'nbg',

  spans(patch) {
    const { sides, ...style } = nbgParts(patch);
    const origin = pointAt(patch.points, 0);
    const [bottom, right, top, left] = sides.map((side) => ribbonOfSide(side, origin));
    return nbgSpans(origin, style, [bottom, reverseRibbon(top)], [reverseRibbon(left), right]);
  },

  mirror(patch) {
    const { sides, ...style } = nbgParts(patch);
    const origin = pointAt(patch.points, 0);
    const reversed = (side: number): NbgSide => sideOfRibbon(reverseRibbon(ribbonOfSide(sides[side], origin)), origin);
    return nbgPatch([0, 3, 2, 1].map(reversed), style);
  },
};
