import { binomialsOf } from './bernstein.js';

/** A polynomial in u and v in the basis u^i (1 - u)^(p - i) v^j (1 - v)^(q - j), as `[j][i]`. Products are convolutions. */
export type Tensor = number[][];

/** The constant 1, with degrees p and q. */
const one = (p: number, q: number): Tensor =>
  binomialsOf(q).map((down) => binomialsOf(p).map((across) => across * down));

export const degreesOf = (a: Tensor): [number, number] => [a[0].length - 1, a.length - 1];

export function fromBezier(net: number[][]): Tensor {
  return one(...degreesOf(net)).map((row, j) => row.map((factor, i) => factor * net[j][i]));
}

export function toBezier(a: Tensor, p: number, q: number): number[][] {
  const [raised, factors] = [times(a, one(p - degreesOf(a)[0], q - degreesOf(a)[1])), one(p, q)];
  return raised.map((row, j) => row.map((x, i) => x / factors[j][i]));
}

export function times(...factors: Tensor[]): Tensor {
  return factors.reduce((a, b) => {
    const product = Array.from({ length: a.length + b.length - 1 }, () =>
      new Array<number>(a[0].length + b[0].length - 1).fill(0),
    );
    a.forEach((row, j) =>
      row.forEach((x, i) => b.forEach((other, l) => other.forEach((y, k) => (product[j + l][i + k] += x * y)))),
    );
    return product;
  });
}

export function plus(...terms: Tensor[]): Tensor {
  const [p, q] = [0, 1].map((axis) => Math.max(...terms.map((term) => degreesOf(term)[axis])));
  return terms
    .map((term) => times(term, one(p - degreesOf(term)[0], q - degreesOf(term)[1])))
    .reduce((a, b) => a.map((row, j) => row.map((x, i) => x + b[j][i])));
}
