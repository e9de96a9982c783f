import type { Model } from '../../model/model.js';
import { patchPoint } from '../../patches/evaluate.js';

/** A place on the source. */
export interface Spot {
  patch: number;
  u: number;
  v: number;
}

export const figure = (value: number, digits = 4): number => Number(value.toPrecision(digits));

/** For a message, in which patches count from 1. */
export function placeName(model: Model, { patch, u, v }: Spot): string {
  const position = patchPoint(model.spans(patch), u, v).map((x) =>
    Math.abs(x) < 1e-9 * model.size ? 0 : figure(x, 6),
  );
  return `(${position.join(', ')}), on patch ${patch + 1} at u = ${+u.toFixed(3)}, v = ${+v.toFixed(3)}`;
}
