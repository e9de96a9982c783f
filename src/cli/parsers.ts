import { InvalidArgumentError } from 'commander';

export function numberWhere(isValid: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isFinite(value) && isValid(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

export const anyNumber = numberWhere(() => true, 'a number');
export const positive = numberWhere((value) => value > 0, 'a number above 0');
export const whole = (least: number, most: number): ((text: string) => number) =>
  numberWhere(
    (value) => Number.isInteger(value) && value >= least && value <= most,
    `a whole number from ${least} to ${most}`,
  );

/** Flags count vertices, curves, patches and columns from 1, and the library from 0. */
export const index = (text: string): number => whole(1, 1e9)(text) - 1;
export const indices = (text: string): number[] => text.split(',').map(index);

export const repeatable =
  <T>(parse: (text: string) => T) =>
  (text: string, before: T[] = []): T[] => [...before, parse(text)];

/** T for every place, or some vertices and =T for one. */
export const tensionAt =
  (vertices: number, parse: (text: string) => number) =>
  (text: string): number | number[] => {
    const [place, tension, ...more] = text.split('=');
    if (tension === undefined) return parse(place);
    if (more.length > 0 || place.split(',').length !== vertices)
      throw new InvalidArgumentError(`It must be T or ${vertices === 1 ? 'VERTEX' : 'A,B'}=T.`);
    return [...indices(place), parse(tension)];
  };
