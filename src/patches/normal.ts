import { addScaled, cross, dot, length, perpendicular, pointAt, scale, unit, ZERO, type Vec3 } from '../math/vec3.js';
import { DU, DUU, DUV, DV, DVV, newJet, type Jet, type SpanProgram } from './kind.js';

/** Where |Su x Sv| is below this share of |Su|² + |Sv|², f32 cannot tell its direction. */
const SINGULAR = 2e-4;
const STEP = 2 ** -14;
/** Longer, since rounding in a curvature grows as the square of the nearness to a pole. */
const CURVATURE_STEP = 2 ** -8;
const EXTRAPOLATION = [3, -3, 1];
const [probe, onCarrier] = [newJet(), newJet()];

type Evaluates = Pick<SpanProgram, 'evaluate' | 'carrier'>;

function carrierJet(carrier: Evaluates, record: Float64Array, u: number, v: number): Jet {
  carrier.evaluate(record, u, v, onCarrier);
  return onCarrier;
}

const areaOf = (jet: Jet): Vec3 => cross(pointAt(jet, DU), pointAt(jet, DV));

export function isSingular(jet: Jet, share = SINGULAR): boolean {
  const [du, dv] = [pointAt(jet, DU), pointAt(jet, DV)];
  const area = cross(du, dv);
  return dot(area, area) <= (share * (dot(du, du) + dot(dv, dv))) ** 2;
}

/** Writes Su x Sv made unit as point `index` of `out`, unless the jet is singular. It makes no garbage. */
export function writeNormal(jet: Jet, out: Float64Array, index: number): boolean {
  const x = jet[4] * jet[8] - jet[5] * jet[7];
  const y = jet[5] * jet[6] - jet[3] * jet[8];
  const z = jet[3] * jet[7] - jet[4] * jet[6];
  const size = Math.sqrt(x * x + y * y + z * z);
  let squares = 0;
  for (let k = 3; k < 9; k++) squares += jet[k] * jet[k];
  if (!(size > SINGULAR * squares)) return false;
  out[3 * index] = x / size;
  out[3 * index + 1] = y / size;
  out[3 * index + 2] = z / size;
  return true;
}

/** Su x Sv made unit; still some unit vector where the surface has no tangent plane. */
export function plainNormal(jet: Jet): Vec3 {
  const normal = unit(areaOf(jet));
  return normal === ZERO ? perpendicular(addScaled(pointAt(jet, DU), pointAt(jet, DV), 1)) : normal;
}

/**
 * The direction in which to leave a singular point: inwards. But where two sides meet in a straight line it is along
 * one, as the limit from inside may differ there from the normal that the sides share with their neighbours.
 */
function escapeDirection(jet: Jet, u: number, v: number): [number, number] {
  const [speedU, speedV] = [length(pointAt(jet, DU)), length(pointAt(jet, DV))];
  const isStraight = Math.min(speedU, speedV) > 1e-3 * Math.max(speedU, speedV);
  return [u < 0.5 ? 1 : -1, isStraight ? 0 : v < 0.5 ? 1 : -1];
}

/** The unit normal of a span whose jet at (u, v) is `jet`. At a pole or a straight corner it is the limit. */
export function spanNormal(program: Evaluates, record: Float64Array, u: number, v: number, jet: Jet): Vec3 {
  if (program.carrier) return spanNormal(program.carrier, record, u, v, carrierJet(program.carrier, record, u, v));
  if (!isSingular(jet)) return plainNormal(jet);
  const [du, dv] = escapeDirection(jet, u, v);
  let limit = ZERO;
  EXTRAPOLATION.forEach((weight, k) => {
    program.evaluate(record, u + (k + 1) * STEP * du, v + (k + 1) * STEP * dv, probe);
    limit = addScaled(limit, plainNormal(probe), weight);
  });
  return unit(limit, plainNormal(jet));
}

/** The principal curvatures of a span whose jet at (u, v) is `jet`. At a pole they are the limits. */
export function spanCurvatures(
  program: Evaluates,
  record: Float64Array,
  u: number,
  v: number,
  jet: Jet,
): [number, number] {
  if (program.carrier) return spanCurvatures(program.carrier, record, u, v, carrierJet(program.carrier, record, u, v));
  const [du, dv] = [u < 0.5 ? 1 : -1, v < 0.5 ? 1 : -1];
  const fromPole = length(pointAt(jet, DU)) > length(pointAt(jet, DV)) ? u : v;
  const isNearSide = Math.min(fromPole, 1 - fromPole) < CURVATURE_STEP;
  if (!isSingular(jet, isNearSide ? 2 * CURVATURE_STEP : SINGULAR)) return principalCurvatures(jet, plainNormal(jet));
  const limits = [0, 0];
  EXTRAPOLATION.forEach((weight, k) => {
    program.evaluate(record, u + (k + 1) * CURVATURE_STEP * du, v + (k + 1) * CURVATURE_STEP * dv, probe);
    principalCurvatures(probe, plainNormal(probe)).forEach((curvature, i) => (limits[i] += weight * curvature));
  });
  return [Math.max(...limits), Math.min(...limits)];
}

/** The greater and the lesser principal curvature. A sphere with outward normals has positive ones. */
function principalCurvatures(jet: Jet, normal: Vec3): [number, number] {
  // The second fundamental form in an orthonormal frame: no root of a difference, so umbilics stay exact.
  const [du, dv] = [pointAt(jet, DU), pointAt(jet, DV)];
  const x = unit(du);
  const [a, b, c] = [dot(du, x), dot(dv, x), dot(dv, cross(normal, x))];
  if (a * c === 0) return [0, 0];
  const [l, m, n] = [DUU, DUV, DVV].map((term) => dot(pointAt(jet, term), scale(normal, -1)));
  const shear = b / a;
  const [xx, xy, yy] = [l / (a * a), (m - l * shear) / (a * c), (n - 2 * m * shear + l * shear * shear) / (c * c)];
  const spread = Math.hypot((xx - yy) / 2, xy);
  return [(xx + yy) / 2 + spread, (xx + yy) / 2 - spread];
}
