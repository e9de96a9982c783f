// The clamped B-splines of one degree on some knots.

export interface Space {
  degree: number;
  knots: readonly number[];
}

export const countOf = ({ degree, knots }: Space): number => knots.length - degree - 1;

/** Greville's abscissa: where control `i` has most say. */
export function siteOf({ degree, knots }: Space, i: number): number {
  let sum = 0;
  for (let k = 1; k <= degree; k++) sum += knots[i + k] - knots[i + 1];
  return knots[i + 1] + sum / degree;
}

/** One place for each control, at which interpolation is stable whatever the knots. */
export const sitesOf = (space: Space): number[] => Array.from({ length: countOf(space) }, (_, i) => siteOf(space, i));

/** The knot interval that holds `t`, among those from `low` to `high`. */
export function intervalAt(space: Space, t: number, low = space.degree, high = countOf(space) - 1): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (space.knots[middle] <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The basis functions that live on an interval, or their slopes. */
export function basisOn({ degree, knots }: Space, interval: number, t: number, isSlope = false): number[] {
  const values = [1];
  for (let level = 1; level <= degree; level++) {
    let carried = 0;
    for (let k = 0; k < level; k++) {
      const from = knots[interval + k + 1 - level];
      const to = knots[interval + k + 1];
      const share = values[k] / (to - from);
      const isLast = isSlope && level === degree;
      values[k] = carried + share * (isLast ? -degree : to - t);
      carried = share * (isLast ? degree : t - from);
    }
    values.push(carried);
  }
  return values;
}

/** A spline's value at `t`, or its slope. */
export function splineAt(space: Space, controls: readonly (readonly number[])[], t: number, isSlope = false): number[] {
  const interval = intervalAt(space, t);
  const value = new Array<number>(controls[0].length).fill(0);
  basisOn(space, interval, t, isSlope).forEach((share, k) => {
    const control = controls[interval - space.degree + k];
    for (let c = 0; c < value.length; c++) value[c] += share * control[c];
  });
  return value;
}
