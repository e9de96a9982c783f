import { expect } from 'vitest';

/** Expects numbers, in lists of any depth, to match within `tolerance`. */
export function expectNear(actual, expected, tolerance) {
  const flat = (value) => (typeof value === 'number' ? [value] : Array.from(value).flatMap(flat));
  const [a, b] = [flat(actual), flat(expected)];
  expect(a.length).toBe(b.length);
  expect(
    a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0),
    `${a.slice(0, 9)} against ${b.slice(0, 9)}`,
  ).toBeLessThanOrEqual(tolerance);
}

export const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
