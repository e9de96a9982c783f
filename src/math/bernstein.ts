export const MAX_DEGREE = 25;

/** The control values of a polynomial on [0, 1] in Bernstein form, each a vector of one dimension. */
export type Polynomial = readonly (readonly number[])[];

const mix = (a: readonly number[], b: readonly number[], t: number): number[] =>
  a.map((x, k) => (x === b[k] ? x : (1 - t) * x + t * b[k]));

/** Writes B_i(t), B_i'(t) and B_i''(t) to `out[3i]`, `out[3i + 1]` and `out[3i + 2]`. */
export function bernsteinJets(degree: number, t: number, out: Float64Array): void {
  const s = 1 - t;
  if (degree === 1) {
    out[0] = s;
    out[1] = -1;
    out[3] = t;
    out[4] = 1;
    out[2] = out[5] = 0;
    return;
  }
  out[0] = 1;
  for (let n = 1; n <= degree - 2; n++) {
    out[3 * n] = t * out[3 * n - 3];
    for (let i = n - 1; i > 0; i--) out[3 * i] = s * out[3 * i] + t * out[3 * i - 3];
    out[0] *= s;
  }
  // The last two steps of the recurrence give the value and both derivatives at once.
  for (let i = degree; i >= 0; i--) {
    const a = i >= 2 ? out[3 * i - 6] : 0;
    const b = i >= 1 && i < degree ? out[3 * i - 3] : 0;
    const c = i <= degree - 2 ? out[3 * i] : 0;
    out[3 * i] = t * t * a + 2 * s * t * b + s * s * c;
    out[3 * i + 1] = degree * (t * a + (s - t) * b - s * c);
    out[3 * i + 2] = degree * (degree - 1) * (a - 2 * b + c);
  }
}

/** Row i of `out` holds the weights of the old control values in control value i of the part over [from, to]. */
export function restrictionMatrix(degree: number, from: number, to: number, out: Float64Array): void {
  for (let i = 0; i <= degree; i++) {
    const row = i * (degree + 1);
    out[row] = 1;
    for (let n = 1; n <= degree; n++) {
      const t = n <= i ? to : from;
      out[row + n] = t * out[row + n - 1];
      for (let k = n - 1; k > 0; k--) out[row + k] = (1 - t) * out[row + k] + t * out[row + k - 1];
      out[row] *= 1 - t;
    }
  }
}

export function valueAt(polynomial: Polynomial, t: number): readonly number[] {
  while (polynomial.length > 1) polynomial = polynomial.slice(1).map((next, i) => mix(polynomial[i], next, t));
  return polynomial[0];
}

export function derivative(polynomial: Polynomial): Polynomial {
  const degree = polynomial.length - 1;
  return polynomial.slice(1).map((next, i) => next.map((x, k) => degree * (x - polynomial[i][k])));
}

/** The same polynomial with a degree of at least `degree`. */
export function elevate(polynomial: Polynomial, degree: number): Polynomial {
  for (let n = polynomial.length; n <= degree; n++) {
    const lower = polynomial;
    polynomial = [lower[0], ...lower.slice(1).map((next, i) => mix(next, lower[i], (i + 1) / n)), lower[n - 1]];
  }
  return polynomial;
}

/** The product with the linear function that runs from `start` to `end`. */
export function timesLinear(polynomial: Polynomial, start: number, end: number): Polynomial {
  const n = polynomial.length;
  return Array.from({ length: n + 1 }, (_, i) =>
    polynomial[0].map(
      (_, k) => ((i < n ? (n - i) * start * polynomial[i][k] : 0) + (i > 0 ? i * end * polynomial[i - 1][k] : 0)) / n,
    ),
  );
}

export function addPolynomials(...terms: Polynomial[]): Polynomial {
  const degree = Math.max(...terms.map((term) => term.length - 1));
  return terms
    .map((term) => elevate(term, degree))
    .reduce((total, term) => total.map((value, i) => value.map((x, k) => x + term[i][k])));
}

const binomials: number[][] = [[1]];
/** Row n of Pascal's triangle. */
export function binomialsOf(n: number): readonly number[] {
  for (let k = binomials.length; k <= n; k++)
    binomials.push([...binomials[k - 1], 0].map((x, i, row) => x + (row[i - 1] ?? 0)));
  return binomials[n];
}

/** The product with a polynomial of one dimension. */
export function timesPolynomial(polynomial: Polynomial, factor: readonly number[]): Polynomial {
  const [a, b, both] = [polynomial.length - 1, factor.length - 1, polynomial.length + factor.length - 2].map(
    binomialsOf,
  );
  const product = both.map(() => polynomial[0].map(() => 0));
  polynomial.forEach((value, i) =>
    factor.forEach((x, j) => value.forEach((y, k) => (product[i + j][k] += (a[i] * b[j] * x * y) / both[i + j]))),
  );
  return product;
}
