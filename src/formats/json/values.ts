// Checked access to parsed JSON. Each error names the place, as in "patch 3: points: entry 7: ...".
import { PatchloomError, quoted, within } from '../../errors.js';
import type { Vec3 } from '../../math/vec3.js';
import { checkNumber } from '../text.js';

export type Fields = Record<string, unknown>;

function refuse(expected: string, value: unknown): never {
  const found =
    value === undefined
      ? 'nothing'
      : Array.isArray(value)
        ? `a list of ${value.length}`
        : value && typeof value === 'object'
          ? 'an object'
          : quoted(value);
  throw new PatchloomError('syntax', `expected ${expected}, and found ${found}`);
}

export const asFields = (value: unknown): Fields =>
  value && typeof value === 'object' && !Array.isArray(value) ? (value as Fields) : refuse('an object', value);
export const asText = (value: unknown): string => (typeof value === 'string' ? value : refuse('text', value));
export const asFlag = (value: unknown): boolean =>
  typeof value === 'boolean' ? value : refuse('true or false', value);

export function asList<T>(value: unknown, read: (entry: unknown) => T, length?: number, noun = 'entry'): T[] {
  if (!Array.isArray(value) || (length !== undefined && value.length !== length))
    refuse(length === undefined ? 'a list' : `a list of ${length}`, value);
  return value.map((entry, i) =>
    within(
      () => `${noun} ${i + 1}`,
      () => read(entry),
    ),
  );
}

export const asNumbers = (value: unknown, length?: number): number[] => asList(value, checkNumber, length);
export const asPoints = (value: unknown, length: number): number[] =>
  asList(value, (point) => asNumbers(point, 3), length, 'point').flat();

export function asVector(value: unknown): Vec3 {
  const [x, y, z] = asNumbers(value, 3);
  return [x, y, z];
}

export function asPositive(value: unknown): number {
  const number = checkNumber(value);
  if (number > 0) return number;
  throw new PatchloomError('bad-number', `it must be above 0, not ${number}`);
}

export function asIndex(value: unknown, count: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < count) return value;
  throw new PatchloomError('bad-index', `${quoted(value)} is not an index from 0 to ${count - 1}`);
}

export function asOneOf<T extends string>(value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuse(`one of ${choices.join(', ')}`, value);
}

export const field = <T>(fields: Fields, name: string, read: (value: unknown) => T): T =>
  within(name, () => read(fields[name]));
export const optionalField = <T>(fields: Fields, name: string, read: (value: unknown) => T): T | undefined =>
  fields[name] === undefined || fields[name] === null ? undefined : field(fields, name, read);

export function chunks(values: ArrayLike<number>, width: number): number[][] {
  const all = Array.from(values);
  return Array.from({ length: all.length / width }, (_, i) => all.slice(width * i, width * (i + 1)));
}
