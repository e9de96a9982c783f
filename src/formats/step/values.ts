// The parameters of an entity, as ISO 10303-21 writes them.
import { PatchloomError, quoted } from '../../errors.js';
import { POWERS_OF_TEN } from '../text.js';
import { fullName } from './names.js';

export class Reference {
  constructor(readonly id: number) {}
}

/** `$` and `*` are null, an enumeration is its name, and a typed value such as `LENGTH_MEASURE(2.)` is what it holds. */
export type Value = number | string | boolean | null | Reference | Value[];

const MOST_NESTING = 32;
const [SPACE, HASH, DOLLAR, QUOTE, OPEN, CLOSE, STAR, PLUS, COMMA, MINUS, DOT, SLASH] = Array.from(
  " #$'()*+,-./",
  (sign) => sign.charCodeAt(0),
);
const [DOUBLE_QUOTE, NO_BREAK_SPACE] = [34, 160];
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
const continuesNumber = (code: number): boolean =>
  isDigit(code) || code === DOT || code === MINUS || code === PLUS || isLetter(code);

/** Reads tokens from text that has no line breaks. */
export class Cursor {
  at = 0;

  constructor(readonly text: string) {}

  /** Steps over spaces and comments, and gives the code of what follows: NaN at the end. */
  peek(): number {
    for (const { text } = this; ; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === SLASH && text.charCodeAt(this.at + 1) === STAR) {
        const end = text.indexOf('*/', this.at + 2);
        this.at = end < 0 ? text.length : end + 1;
      } else if (!(code <= SPACE || code === NO_BREAK_SPACE)) return code;
    }
  }

  /** Steps over `sign` if it comes next. */
  take(sign: string): boolean {
    if (this.peek() !== sign.charCodeAt(0)) return false;
    this.at++;
    return true;
  }

  unexpected(wanted: string): never {
    const found = this.text.slice(this.at, this.at + 20);
    throw new PatchloomError('syntax', `expected ${wanted}, and found ${found ? quoted(found) : 'the end'}`);
  }

  /** A keyword as it is written, or nothing. */
  word(): string {
    let code = this.peek();
    const start = this.at;
    while (isLetter(code) || isDigit(code)) code = this.text.charCodeAt(++this.at);
    return this.text.slice(start, this.at);
  }

  /** The number after a `#`. */
  id(): number {
    if (!isDigit(this.peek())) this.unexpected('an entity number');
    let id = 0;
    for (let code; isDigit((code = this.text.charCodeAt(this.at))); this.at++) id = 10 * id + code - 48;
    return id;
  }

  typeName(): string {
    this.take('!');
    return fullName(this.word() || this.unexpected('the name of a type'));
  }

  list(depth = 0): Value[] {
    if (depth > MOST_NESTING) throw new PatchloomError('limit', `lists are nested more than ${MOST_NESTING} deep`);
    if (!this.take('(')) this.unexpected('"("');
    const values: Value[] = [];
    while (this.peek() !== CLOSE) {
      values.push(this.value(depth));
      const next = this.peek();
      if (next === COMMA) this.at++;
      else if (next !== CLOSE) this.unexpected('"," or ")"');
    }
    this.at++;
    return values;
  }

  private value(depth: number): Value {
    const code = this.peek();
    if (isDigit(code) || code === MINUS || code === PLUS) return this.number();
    if (code === OPEN) return this.list(depth + 1);
    if (code === COMMA) return null;
    if (isLetter(code)) {
      const word = this.word();
      // A bare word, such as NaN, is refused only by whoever needs it.
      return this.peek() === OPEN ? (this.list(depth + 1)[0] ?? null) : word;
    }
    if (code === DOT && isDigit(this.text.charCodeAt(this.at + 1))) return this.number();
    this.at++;
    if (code === HASH) return new Reference(this.id());
    if (code === QUOTE) return this.string();
    if (code === DOLLAR || code === STAR) return null;
    if (code === DOUBLE_QUOTE) return this.until('"');
    if (code === DOT) {
      const name = this.word().toUpperCase();
      if (!this.take('.')) this.unexpected('"."');
      return name === 'T' || name === 'TRUE' || (name !== 'F' && name !== 'FALSE' && name);
    }
    this.at--;
    return this.unexpected('a value');
  }

  private number(): number {
    const { text, at: start } = this;
    const isNegative = text.charCodeAt(start) === MINUS;
    let end = isNegative ? start + 1 : start;
    let whole = 0;
    let digits = 0;
    let point = -1;
    let code;
    for (; isDigit((code = text.charCodeAt(end))) || (code === DOT && point < 0); end++) {
      if (code === DOT) point = digits;
      else {
        whole = 10 * whole + (code - 48);
        digits++;
      }
    }
    const isPlain =
      !continuesNumber(code) && digits > 0 && digits < POWERS_OF_TEN.length && whole <= Number.MAX_SAFE_INTEGER;
    while (continuesNumber(text.charCodeAt(end))) end++;
    this.at = end;
    // Both numbers are exact, so their quotient is rounded correctly.
    if (isPlain) return (isNegative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
    const word = text.slice(start, end);
    const number = Number(word);
    // Fortran writes its exponents with a D.
    return Number.isNaN(number) ? Number(word.replace(/d/i, 'e')) : number;
  }

  private until(sign: string): string {
    const [start, end] = [this.at, this.text.indexOf(sign, this.at)];
    if (end < 0) this.unexpected(`a closing ${sign}`);
    this.at = end + 1;
    return this.text.slice(start, end);
  }

  /** Escapes stay as they are until the text is needed. */
  private string(): string {
    const start = this.at;
    this.at = stringEnd(this.text, start);
    return this.text.slice(start, this.at - 1);
  }
}

/** The place after the quote that closes a string whose content begins at `start`. */
export function stringEnd(text: string, start: number): number {
  for (let at = text.indexOf("'", start); at >= 0; at = text.indexOf("'", at + 1)) {
    if (text.charCodeAt(at + 1) === QUOTE) at++;
    // \S\' is a section sign, unless it is the end of a path.
    else if (at - 3 < start || !text.startsWith('\\S\\', at - 3) || /[,)]/.test(text[at + 1])) return at + 1;
  }
  return text.length + 1;
}

const ESCAPE = /''|\\\\|\\X\\([\dA-F]{2})|\\X([24])\\([\dA-F]*)\\X0\\|\\S\\(''|.)|\\P([A-I])\\|\\[NT]\\/gi;

export function decodeString(written: string): string {
  let page = 1;
  return written.replace(ESCAPE, (all, byte?: string, width?: string, hex?: string, low?: string, letter?: string) => {
    if (byte) return String.fromCharCode(parseInt(byte, 16));
    if (width) {
      const codes = (hex?.match(width === '2' ? /.{4}/g : /.{8}/g) ?? []).map((digits) => parseInt(digits, 16));
      return codes.map((code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code)).join('');
    }
    if (low) return upperHalf(page, low.charCodeAt(0) | 128);
    if (letter) page = parseInt(letter, 36) - 9;
    return all.length === 2 ? all[0] : all.length === 3 ? ' ' : '';
  });
}

function upperHalf(page: number, code: number): string {
  try {
    return new TextDecoder(`iso-8859-${page}`).decode(Uint8Array.of(code));
  } catch {
    // Some runtimes are built without these encodings.
    return String.fromCharCode(code);
  }
}
