import { clamp, combine, cross, distance, dot, length, pointAt, scale, sub, type Vec3 } from '../../math/vec3.js';
import { scaleJet } from '../../patches/jets.js';
import { newJet, type Jet } from '../../patches/kind.js';
import { spanNormal } from '../../patches/normal.js';
import type { Sheet } from './sheet.js';

/** A place on a sheet. */
export interface Spot {
  sheet: Sheet;
  uv: readonly [number, number];
  position: Vec3;
  normal: Vec3;
  /** The gradients of u and of v along the surface. */
  duals: readonly [Vec3, Vec3];
  /** Suu, Suv and Svv. */
  bends: readonly Vec3[];
  /** Whether the parameters fail here, as at a pole. */
  isSingular: boolean;
}

const jet = newJet();

/** A piece's far side belongs to the next piece, so this stops one float short of it. */
const onPiece = (from: number, to: number, t: number): number =>
  Math.min(from + (to - from) * t, to < 1 ? to * (1 - 2 ** -53) : 1);

/** The jet at a place inside a sheet. The next call overwrites it. */
export function sheetJet(sheet: Sheet, u: number, v: number): Jet {
  const { placed, record, rect, shift } = sheet;
  placed.evaluate(record, onPiece(rect[0], rect[2], u), onPiece(rect[1], rect[3], v), jet);
  scaleJet(jet, rect[2] - rect[0], rect[3] - rect[1]);
  for (let k = 0; k < 3; k++) jet[k] += shift[k];
  return jet;
}

/** Past its sides a sheet goes on as its Taylor quadratic, since its own formula may have a pole just outside. */
export function spotAt(sheet: Sheet, u: number, v: number): Spot {
  const [s, t] = [clamp(u), clamp(v)];
  sheetJet(sheet, s, t);
  const [a, b] = [u - s, v - t];
  for (let k = 0; k < 3 && (a || b); k++) {
    const turnU = a * jet[9 + k] + b * jet[12 + k];
    const turnV = a * jet[12 + k] + b * jet[15 + k];
    jet[k] += a * (jet[3 + k] + turnU / 2) + b * (jet[6 + k] + turnV / 2);
    jet[3 + k] += turnU;
    jet[6 + k] += turnV;
  }
  const [position, du, dv] = [pointAt(jet, 0), pointAt(jet, 1), pointAt(jet, 2)];
  const bends = [pointAt(jet, 3), pointAt(jet, 4), pointAt(jet, 5)];
  const across = cross(du, dv);
  const [area, speeds] = [length(across), dot(du, du) + dot(dv, dv)];
  if (area > 1e-10 * speeds) {
    const normal = scale(across, 1 / area);
    const duals = [scale(cross(dv, normal), 1 / area), scale(cross(normal, du), 1 / area)] as const;
    return { sheet, uv: [u, v], position, normal, duals, bends, isSingular: false };
  }
  const { placed, record, rect } = sheet;
  const normal = spanNormal(placed, record, onPiece(rect[0], rect[2], s), onPiece(rect[1], rect[3], t), jet);
  const duals = [scale(du, 1 / speeds || 0), scale(dv, 1 / speeds || 0)] as const;
  return { sheet, uv: [u, v], position, normal, duals: speeds > 0 ? duals : [du, dv], bends, isSingular: true };
}

/** The spot that a short move in space leads to. Each parameter changes by at most a half, and stays within `rim` of the sheet. */
export function moved({ sheet, uv, duals }: Spot, move: Vec3, rim = 1): Spot {
  const [du, dv] = [dot(duals[0], move), dot(duals[1], move)];
  const share = Math.min(1, 0.5 / Math.max(Math.abs(du), Math.abs(dv)));
  return spotAt(sheet, clamp(uv[0] + share * du, -rim, 1 + rim), clamp(uv[1] + share * dv, -rim, 1 + rim));
}

/** The foot of a point on a sheet, from a spot near it. One that lies past a side is only held to that side. */
export function footFrom(spot: Spot, point: Vec3, noise: number): Spot {
  for (let tries = 0; tries < 20; tries++) {
    const before = spot.position;
    spot = moved(spot, sub(point, before), 0);
    // Only a foot that is close needs to be exact.
    if (distance(spot.position, before) <= Math.max(noise, 0.01 * distance(spot.position, point))) break;
  }
  return spot;
}

/** How the slope of the surface, as a height along `up`, changes in a direction: its second fundamental form times that. */
export function slopeChange({ duals, bends, isSingular }: Spot, up: Vec3, direction: Vec3): Vec3 {
  if (isSingular) return [0, 0, 0];
  const [l, m, n] = [dot(bends[0], up), dot(bends[1], up), dot(bends[2], up)];
  const [du, dv] = [dot(duals[0], direction), dot(duals[1], direction)];
  return combine(duals[0], l * du + m * dv, duals[1], m * du + n * dv);
}
