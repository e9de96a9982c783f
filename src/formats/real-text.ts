import { PatchloomError } from '../errors.js';

/** A number with every digit that it holds, and the decimal point that STEP and IGES require: `3.`, `1.5E-7`. */
export function realText(value: number): string {
  if (!Number.isFinite(value)) throw new PatchloomError('bad-geometry', 'a face is too degenerate to be written');
  const [digits, exponent] = String(value).split('e');
  return `${digits}${digits.includes('.') ? '' : '.'}${exponent ? `E${exponent}` : ''}`;
}
