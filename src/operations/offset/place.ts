import { pointText } from '../../errors.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { UseIndex } from '../../model/topology.js';
import { patchNormal, patchPoint } from '../../patches/evaluate.js';
import { sidePoint } from '../../patches/kind.js';

/** A place on the source. */
export interface Spot {
  patch: number;
  u: number;
  v: number;
}

/** For a message, in which patches count from 1. */
export function placeName(model: Model, { patch, u, v }: Spot): string {
  const position = patchPoint(model.spans(patch), u, v).map((x) => (Math.abs(x) < 1e-9 * model.size ? 0 : x));
  return `${pointText(position, 6)}, on patch ${patch + 1} at u = ${+u.toFixed(3)}, v = ${+v.toFixed(3)}`;
}

export function spotOn(side: number, along: number): Spot {
  const [u, v] = sidePoint(side & 3, along);
  return { patch: side >> 2, u, v };
}

export const spotOfUse = (uses: UseIndex, use: number, t: number): Spot =>
  spotOn(uses.side[use], uses.sideParameter(use, t));

export const normalAt = (model: Model, { patch, u, v }: Spot): Vec3 => patchNormal(model.spans(patch), u, v);
export const pointOf = (model: Model, { patch, u, v }: Spot): Vec3 => patchPoint(model.spans(patch), u, v);
