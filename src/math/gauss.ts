// Gauss-Legendre quadrature. A rule is a list of places in [0, 1], each with its weight.

const GAUSS_4 = [-1, 1].flatMap((side) =>
  [-1, 1].map((way) => [
    (1 + side * Math.sqrt(3 / 7 + ((way * 2) / 7) * Math.sqrt(6 / 5))) / 2,
    (18 - way * Math.sqrt(30)) / 72,
  ]),
);

/** Gauss's four places and weights in each span. They integrate polynomials of degree 7 exactly. */
export const gaussPoints = (breaks: readonly number[]): { t: number; weight: number; span: number }[] =>
  breaks.slice(1).flatMap((end, span) => {
    const width = end - breaks[span];
    return GAUSS_4.map(([share, weight]) => ({ t: breaks[span] + share * width, weight: weight * width, span }));
  });

export const GAUSS_5 = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((k) =>
    [-1, 1].map((sign) => [
      (sign * Math.sqrt(5 + 2 * k * Math.sqrt(10 / 7))) / 3,
      (322 - 13 * k * Math.sqrt(70)) / 900,
    ]),
  ),
].map(([x, weight]) => [(1 + x) / 2, weight / 2]);
