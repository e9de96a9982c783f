// The space of functions on one span, as power series in t, which runs from -1 to 1 over the span. Unlike cos and sin
// themselves, these stay independent as a frequency tends to 0, where they become the powers of t.

/** The rates of a span's functions. Powers of x, from the constants up, fill the rest of its order. */
export interface Section {
  trigonometric: number[];
  hyperbolic: number[];
  exponential: number[];
  /** A growth and a frequency for each. */
  spiral: number[][];
}

/** Coefficients, from that of t^0 up. */
export type Series = number[];

export const FAMILIES = ['trigonometric', 'hyperbolic', 'exponential', 'spiral'] as const;

/** How many functions it names. */
export const dimensionOf = ({ trigonometric, hyperbolic, exponential, spiral }: Section): number =>
  2 * (trigonometric.length + hyperbolic.length + spiral.length) + exponential.length;

const greatest = (values: number[]): number => Math.max(0, ...values.map(Math.abs));

export const frequencyOf = ({ trigonometric, spiral }: Section): number =>
  greatest([...trigonometric, ...spiral.map(([, frequency]) => frequency)]);

export const growthOf = ({ hyperbolic, exponential, spiral }: Section): number =>
  greatest([...hyperbolic, ...exponential, ...spiral.map(([growth]) => growth)]);

/** A negative `growth` gives the functions of -x. */
export const scaleSection = (section: Section, frequency: number, growth: number): Section => ({
  trigonometric: section.trigonometric.map((w) => w * frequency),
  hyperbolic: section.hyperbolic.map((a) => a * Math.abs(growth)),
  exponential: section.exponential.map((a) => a * growth + 0),
  spiral: section.spiral.map(([a, w]) => [a * growth + 0, w * frequency]),
});

export const joinSections = (a: Section, b: Section): Section => ({
  trigonometric: [...a.trigonometric, ...b.trigonometric],
  hyperbolic: [...a.hyperbolic, ...b.hyperbolic],
  exponential: [...a.exponential, ...b.exponential],
  spiral: [...a.spiral, ...b.spiral],
});

function product(a: Series, b: Series): Series {
  const result = new Array<number>(a.length + b.length - 1).fill(0);
  a.forEach((x, i) => b.forEach((y, j) => (result[i + j] += x * y)));
  return result;
}

/** The polynomial p of the differential equation p(d/dt) f = 0 that the functions solve. */
function characteristic(section: Section, order: number, half: number): Series {
  const { trigonometric, hyperbolic, exponential, spiral } = scaleSection(section, half, half);
  return [
    [...new Array<number>(order - dimensionOf(section)).fill(0), 1],
    ...trigonometric.map((w) => [w * w, 0, 1]),
    ...hyperbolic.map((a) => [-a * a, 0, 1]),
    ...exponential.map((a) => [-a, 1]),
    ...spiral.map(([a, w]) => [a * a + w * w, -2 * a, 1]),
  ].reduce(product);
}

/** A basis of a span's space. Function k has the k-th derivative 1 in the middle, and the other low ones 0. */
export interface LocalBasis {
  length: number;
  series: Series[];
  /** `ends[side][r][k]` is derivative r by t of function k, at the start or the end. */
  ends: number[][][];
}

export function localBasis(section: Section, order: number, length: number): LocalBasis {
  const equation = characteristic(section, order, length / 2);
  const reach = (Math.hypot(frequencyOf(section), growthOf(section)) * length) / 2;
  let terms = order;
  for (let k = 1, term = reach; term > 1e-21; term *= reach / ++k) terms++;
  const middles = Array.from({ length: order }, (_, k) => {
    const derivatives = Array.from({ length: order }, (_, r) => Number(r === k));
    for (let n = order; n < terms; n++) {
      derivatives[n] = 0;
      for (let r = 0; r < order; r++) derivatives[n] -= equation[r] * derivatives[n - order + r];
    }
    return derivatives;
  });
  const taylor = (derivatives: number[], r: number, t: number): number => {
    let total = 0;
    for (let n = terms - 1; n >= r; n--) total = derivatives[n] + (total * t) / (n - r + 1);
    return total;
  };
  return {
    length,
    series: middles.map((derivatives) => {
      let factorial = 1;
      return derivatives.map((x, n) => x / (factorial *= n || 1));
    }),
    ends: [-1, 1].map((t) => middles.map((_, r) => middles.map((derivatives) => taylor(derivatives, r, t)))),
  };
}

/** A derivative by t. */
export function seriesValue(series: Series, t: number, derivative = 0): number {
  let total = 0;
  for (let n = series.length - 1; n >= derivative; n--) {
    let term = series[n];
    for (let k = 0; k < derivative; k++) term *= n - k;
    total = total * t + term;
  }
  return total;
}
