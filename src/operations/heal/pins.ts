// Vectors along a seam, as splines whose derivatives at the ends are given.
import type { Space } from '../../math/spline-space.js';
import { add, addScaled, scale, sub, type Vec3 } from '../../math/vec3.js';
import { fade, interpolate } from './space.js';

export type Field = (t: number) => Vec3;

/** The field, brought within `reach` of each end to the value and slope that are pinned there. */
export function easedToPins(field: Field, pins: Vec3[][], reach: number): Field {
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
export function pinnedSpline(space: Space, field: Field, pins: Vec3[][]): (readonly number[])[] {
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
