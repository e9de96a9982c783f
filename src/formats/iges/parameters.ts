// The free-format lists of an IGES file: numbers, Hollerith strings and defaulted fields.
import { counted, PatchloomError } from '../../errors.js';
import type { Vec3 } from '../../math/vec3.js';
import { checkNumber, POWERS_OF_TEN } from '../text.js';

/** What parts the fields, and what ends the list, as character codes. */
export type Delimiters = readonly [number, number];

const [SPACE, PLUS, MINUS, POINT, ZERO, NINE, HOLLERITH, D, E] = [...' +-.09hde'].map((sign) => sign.charCodeAt(0));
/** The bit that makes a letter lower case. */
const LOWER = 32;
const REAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Field 0 of an entity is its type, so that fields have the numbers that the standard gives them. */
export class Parameters {
  /** NaN for a string or a defaulted field. */
  readonly values: number[] = [];
  private strings?: Map<number, string>;

  /** `isLax` takes a field that is no number as defaulted, for the global section's sloppy names and dates. */
  constructor(text: string, [comma, stop]: Delimiters, isLax = false) {
    const { values } = this;
    for (let at = 0; ; at++) {
      while (text.charCodeAt(at) <= SPACE) at++;
      const start = at;
      let code = text.charCodeAt(at);
      const sign = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
      let whole = 0;
      let digits = 0;
      let point = -1;
      for (; ; code = text.charCodeAt(++at)) {
        if (code >= ZERO && code <= NINE) {
          whole = 10 * whole + (code - ZERO);
          digits++;
        } else if (code === POINT && point < 0) point = digits;
        else break;
      }
      let places = point < 0 ? 0 : digits - point;
      if ((code | LOWER) === E || (code | LOWER) === D) {
        code = text.charCodeAt(++at);
        const direction = code === MINUS ? 1 : -1;
        if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
        let exponent = code >= ZERO && code <= NINE ? 0 : NaN;
        for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) exponent = 10 * exponent + (code - ZERO);
        places += direction * exponent;
      }
      if ((code | LOWER) === HOLLERITH && digits > 0 && point < 0) {
        const first = at + 1;
        at = endOfString(text, first, whole, comma, stop);
        (this.strings ??= new Map()).set(values.push(NaN) - 1, text.slice(first, at).trim());
        while (text.charCodeAt(at) <= SPACE) at++;
      } else if (
        (code === comma || code === stop) &&
        digits > 0 &&
        whole <= Number.MAX_SAFE_INTEGER &&
        places >= 0 &&
        places < POWERS_OF_TEN.length
      ) {
        // Both numbers are exact, so their quotient is rounded correctly.
        values.push((sign * whole) / POWERS_OF_TEN[places]);
      } else {
        while (at < text.length && code !== comma && code !== stop) code = text.charCodeAt(++at);
        values.push(realOf(text.slice(start, at), isLax));
      }
      if (text.charCodeAt(at) !== comma) return;
    }
  }

  /** A defaulted field is 0. */
  real(index: number): number {
    if (index >= this.values.length) throw this.tooShort(index + 1);
    return this.optional(index);
  }

  /** For the fields that a list may end before. */
  optional(index: number, fallback = 0): number {
    const value = this.values[index];
    return value === undefined || Number.isNaN(value) ? fallback : value;
  }

  reals(first: number, count: number): number[] {
    if (first + count > this.values.length) throw this.tooShort(first + count);
    const reals = this.values.slice(first, first + count);
    for (let i = 0; i < count; i++) reals[i] ||= 0;
    return reals;
  }

  point(first: number): Vec3 {
    return [this.real(first), this.real(first + 1), this.optional(first + 2)];
  }

  /** A number of things that follow, so it is never more than the list is long. */
  count(index: number): number {
    const count = this.real(index);
    if (!Number.isInteger(count) || count < 0) throw new PatchloomError('syntax', `${count} is not a count`);
    if (count > this.values.length) throw this.tooShort(count);
    return count;
  }

  /** The numbers whose count stands at `index`, `width` for each. */
  list(index: number, width = 1): number[] {
    return this.reals(index + 1, width * this.count(index));
  }

  text(index: number): string {
    return this.strings?.get(index) ?? '';
  }

  private tooShort(needed: number): PatchloomError {
    return new PatchloomError(
      'syntax',
      `it has ${counted(this.values.length - 1, 'parameter')}, and needs ${needed - 1} or more`,
    );
  }
}

function realOf(field: string, isLax: boolean): number {
  const value = Number(field);
  if (Math.abs(value) < 1e15 && field.includes('.')) return value;
  const word = field.replace(/\s/g, '').replace(/d/i, 'e');
  if (word === '' || (isLax && !REAL.test(word))) return NaN;
  return isLax ? Number(word) : checkNumber(REAL.test(word) ? Number(word) : word);
}

/** Writers count bytes or characters, and some miscount: a string ends where a delimiter follows it. */
function endOfString(text: string, start: number, count: number, comma: number, stop: number): number {
  const isEnd = (end: number): boolean => {
    while (text.charCodeAt(end) <= SPACE) end++;
    return text.charCodeAt(end) === comma || text.charCodeAt(end) === stop;
  };
  let end = start;
  for (let bytes = 0; bytes < count && end < text.length; end++) {
    const code = text.charCodeAt(end);
    bytes += code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
  }
  if (isEnd(end)) return end;
  if (isEnd(start + count)) return start + count;
  for (end = start; end < text.length && text.charCodeAt(end) !== comma && text.charCodeAt(end) !== stop;) end++;
  return end;
}
