// Lines and numbers, as the text formats share them.
import { PatchloomError, quoted } from '../errors.js';
import { isCoordinate, MOST_COORDINATE } from '../model/model.js';

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

/** The line, counted from 1, on which a character stands. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) line++;
  return line;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** All that f64 holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

export function checkNumber(value: unknown): number {
  if (typeof value === 'number' && isCoordinate(value)) return value;
  if (value === undefined) throw new PatchloomError('syntax', 'expected a number, and found nothing');
  const cause =
    typeof value === 'number' && !Number.isNaN(value)
      ? `is beyond ±${MOST_COORDINATE.toExponential()}`
      : 'is not a finite number';
  throw new PatchloomError('bad-number', `${typeof value === 'number' ? value : quoted(value)} ${cause}`);
}

export function parseNumber(word: string): number {
  if (DECIMAL.test(word)) return checkNumber(Number(word));
  // A typeset minus, or Fortran's exponent.
  const plain = word.replaceAll('−', '-').replace(/d/i, 'e');
  return checkNumber(DECIMAL.test(plain) ? Number(plain) : word);
}

export function parseWhole(word: string): number {
  if (/^[+-]?\d{1,15}$/.test(word)) return Number(word);
  throw new PatchloomError('syntax', `${quoted(word)} is not a whole number`);
}
