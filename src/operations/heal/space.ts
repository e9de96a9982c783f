// Clamped B-splines on [0, 1]. Interpolation is the one tool: it is exact for any function that the space holds, and so
// it also inserts knots, raises degrees and multiplies.

export interface Space {
  degree: number;
  knots: readonly number[];
}

/** An inner knot, and how many derivatives are continuous there. */
export interface Joint {
  at: number;
  order: number;
}

export const countOf = ({ degree, knots }: Space): number => knots.length - degree - 1;

export function spaceOf(degree: number, joints: readonly Joint[]): Space {
  const repeated = (at: number, times: number): number[] => new Array<number>(times).fill(at);
  const inner = joints
    .toSorted((a, b) => a.at - b.at)
    .flatMap(({ at, order }) => repeated(at, Math.max(1, degree - order)));
  return { degree, knots: [...repeated(0, degree + 1), ...inner, ...repeated(1, degree + 1)] };
}

export function jointsOf({ degree, knots }: Space): Joint[] {
  const joints: Joint[] = [];
  for (const at of knots.slice(degree + 1, -degree - 1)) {
    if (joints.at(-1)?.at === at) joints.at(-1)!.order--;
    else joints.push({ at, order: degree - 1 });
  }
  return joints;
}

/** Greville's abscissa: where control `i` has most say. */
export function siteOf({ degree, knots }: Space, i: number): number {
  let sum = 0;
  for (let k = 1; k <= degree; k++) sum += knots[i + k] - knots[i + 1];
  return knots[i + 1] + sum / degree;
}

/** The interval that holds `t`, among those from `low` to `high`. */
function intervalAt({ knots }: Space, t: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (knots[middle] <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The basis functions that live on an interval, or their slopes. */
function basisOn({ degree, knots }: Space, interval: number, t: number, isSlope = false): number[] {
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
  const interval = intervalAt(space, t, space.degree, countOf(space) - 1);
  const value = new Array<number>(controls[0].length).fill(0);
  basisOn(space, interval, t, isSlope).forEach((share, k) => {
    const control = controls[interval - space.degree + k];
    for (let c = 0; c < value.length; c++) value[c] += share * control[c];
  });
  return value;
}

/** The controls that count between the knots `from` and `to`, of the spline through `valueAt`, and the first one's index. */
export function interpolate(
  space: Space,
  valueAt: (t: number) => readonly number[],
  from = 0,
  to = 1,
): { first: number; controls: number[][] } {
  const { degree, knots } = space;
  const [low, high] = [knots.lastIndexOf(from), knots.indexOf(to) - 1];
  const first = low - degree;
  const part = { degree, knots: knots.slice(first, high + degree + 2).map((t) => Math.min(Math.max(t, from), to)) };
  const rows = Array.from({ length: countOf(part) }, (_, i) => {
    const t = siteOf(part, i);
    const interval = intervalAt(space, t, low, high);
    return { start: interval - low, shares: basisOn(space, interval, t), value: [...valueAt(t)] };
  });
  const subtract = (value: number[], other: number[], factor: number): void => {
    for (let c = 0; factor !== 0 && c < value.length; c++) value[c] -= factor * other[c];
  };
  // The matrix is banded and totally positive, so elimination needs no pivoting.
  rows.forEach(({ start, shares, value }, i) => {
    for (let j = start; j < i; j++) {
      const pivot = rows[j];
      const factor = shares[j - start] / pivot.shares[j - pivot.start];
      for (let k = j; k <= pivot.start + degree; k++) shares[k - start] -= factor * pivot.shares[k - pivot.start];
      subtract(value, pivot.value, factor);
    }
  });
  for (let i = rows.length - 1; i >= 0; i--) {
    const { start, shares, value } = rows[i];
    for (let j = i + 1; j <= start + degree; j++) subtract(value, rows[j].value, shares[j - start]);
    for (let c = 0; c < value.length; c++) value[c] /= shares[i - start];
  }
  return { first, controls: rows.map(({ value }) => value) };
}

/**
 * How a change dies away from 0 to `end`: two cubic splines with one inner knot, which start with unit value and with
 * unit slope, and end with no jump in curvature.
 */
export function fade(middle: number, end: number): (t: number) => number[] {
  const space = { degree: 3, knots: [0, 0, 0, 0, middle, end, 1, 1, 1, 1] };
  const rest = [0, 0];
  const controls = [[1, 0], [1, middle / 3], rest, rest, rest, rest];
  return (t) => (t < end ? splineAt(space, controls, t) : rest);
}
