import { pointText } from '../../errors.js';
import type { Model } from '../../model/model.js';
import { patchPoint } from '../../patches/evaluate.js';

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
