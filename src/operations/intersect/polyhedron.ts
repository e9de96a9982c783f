// The projected-polyhedron solver of Sherbrooke and Patrikalakis (1993), in the rounded intervals of Hu et al. (1997).

/** A polynomial in Bernstein form over the unit box, whose coefficients lie between `low` and `high`. The first variable varies fastest. */
export interface IntervalPolynomial {
  low: Float64Array;
  high: Float64Array;
}

/** The start and end of each variable. */
type RootBox = [number, number][];

/** At least one float up or down. */
export const up = (x: number): number => x + (Math.abs(x) * 2 ** -52 + Number.MIN_VALUE);
export const down = (x: number): number => x - (Math.abs(x) * 2 ** -52 + Number.MIN_VALUE);

/** Cuts are made at multiples of this, so that 1 - t is exact. */
const GRAIN = 2 ** -12;

/** De Casteljau's algorithm along one variable, rounded outwards. It keeps the part before `t`, or with `step` negative the part after 1 - t. */
function keepStart({ low, high }: IntervalPolynomial, first: number, step: number, degree: number, t: number): void {
  for (let level = 1; level <= degree && t < 1; level++) {
    for (let i = degree, k = first + i * step; i >= level; i--, k -= step) {
      low[k] = down(down((1 - t) * low[k - step]) + down(t * low[k]));
      high[k] = up(up((1 - t) * high[k - step]) + up(t * high[k]));
    }
  }
}

/** The stretch of [0, 1] on which the convex hull of the points (i / n, lows[i]) and (i / n, highs[i]) meets the axis. */
function hullCut(lows: number[], highs: number[]): [number, number] {
  const n = lows.length - 1;
  const underAxis = (values: number[]): [number, number] => {
    let [from, to] = [Infinity, -Infinity];
    values.forEach((p, i) => {
      if (p > 0) return;
      [from, to] = [Math.min(from, i), Math.max(to, i)];
      values.forEach((q, j) => {
        const x = i + ((j - i) * p) / (p - q);
        if (q > 0) [from, to] = [Math.min(from, x), Math.max(to, x)];
      });
    });
    return [from / n - 2 ** -48, to / n + 2 ** -48];
  };
  const [below, above] = [underAxis(lows), underAxis(highs.map((x) => -x))];
  return [Math.max(below[0], above[0], 0), Math.min(below[1], above[1], 1)];
}

/**
 * Boxes no wider than `width` that hold every common root in the unit box. Rounding loses none. It gives up, with
 * undefined, after `budget` steps, as it must where the roots form a curve. Each degree is at least 1.
 */
export function enclosedRoots(
  system: readonly IntervalPolynomial[],
  degrees: readonly number[],
  width: number,
  budget: number,
): RootBox[] | undefined {
  const strides = degrees.map((_, j) => degrees.slice(0, j).reduce((size, degree) => size * (degree + 1), 1));
  const indexOf = (at: number, j: number): number => Math.floor(at / strides[j]) % (degrees[j] + 1);
  type Task = { system: IntervalPolynomial[]; box: RootBox };
  const copy = ({ system, box }: Task): Task => ({
    system: system.map(({ low, high }) => ({ low: low.slice(), high: high.slice() })),
    box: box.map(([from, to]) => [from, to]),
  });
  const keep = ({ system, box }: Task, j: number, share: number, isEnd: boolean): void => {
    const [degree, stride, [from, to]] = [degrees[j], strides[j], box[j]];
    for (const f of system)
      for (let at = 0; at < f.low.length; at++)
        if (indexOf(at, j) === 0)
          keepStart(f, isEnd ? at + degree * stride : at, isEnd ? -stride : stride, degree, share);
    box[j] = isEnd ? [to - share * (to - from), to] : [from, from + share * (to - from)];
  };
  const range = ({ system }: Task, j: number): [number, number] => {
    const cuts = system.map(({ low, high }) => {
      const [lows, highs] = [Infinity, -Infinity].map((x) => new Array<number>(degrees[j] + 1).fill(x));
      for (let at = 0; at < low.length; at++) {
        const i = indexOf(at, j);
        [lows[i], highs[i]] = [Math.min(lows[i], low[at]), Math.max(highs[i], high[at])];
      }
      return hullCut(lows, highs);
    });
    return [Math.max(...cuts.map(([from]) => from)), Math.min(...cuts.map(([, to]) => to))];
  };
  const roundUp = (share: number): number => Math.min(1, (Math.floor(share / GRAIN) + 1) * GRAIN);

  const roots: RootBox[] = [];
  const tasks = [copy({ system: [...system], box: degrees.map(() => [0, 1]) })];
  for (let task; (task = tasks.pop());) {
    if (budget-- === 0) return undefined;
    const before = task.box.map(([from, to]) => to - from);
    const longest = before.indexOf(Math.max(...before));
    const isLeft = degrees.every((_, j) => {
      const [from, to] = range(task!, j);
      if (from > to) return false;
      keep(task!, j, roundUp(to), false);
      keep(task!, j, roundUp(1 - from / roundUp(to)), true);
      return true;
    });
    if (!isLeft) continue;
    // The box's own ends were rounded at each cut.
    if (before[longest] <= width) roots.push(task.box.map(([from, to]) => [from - 2 ** -44, to + 2 ** -44]));
    else if (task.box[longest][1] - task.box[longest][0] < 0.8 * before[longest]) tasks.push(task);
    else {
      const other = copy(task);
      keep(task, longest, 0.5, false);
      keep(other, longest, 0.5, true);
      tasks.push(other, task);
    }
  }
  return roots;
}
