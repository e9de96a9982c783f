// Nearly all of a large file is `v`, `vt`, `vn` and `f` lines of bare numbers. This reads those where they stand, and makes
// no strings. It gives up on anything unusual, which then goes the way of all other statements and gets its errors there.
import { isCoordinate } from '../../model/model.js';

const [TAB, LINE_FEED, RETURN, SPACE, MINUS, POINT, SLASH, ZERO] = Array.from('\t\n\r -./0', (c) => c.charCodeAt(0));
const [E, F, N, T, V] = Array.from('efntv', (c) => c.charCodeAt(0));
/** A whole number of so many digits is exact, and so is its quotient by a power of ten, to the nearest f64. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));
const MOST_INDEX_DIGITS = 9;
const MOST_NUMBERS = 3 * 64;

const isBlank = (code: number): boolean => code === SPACE || code === TAB;
const isBreak = (code: number): boolean => code === LINE_FEED || code === RETURN;

export class PlainLine {
  /** Those of a face are three for each corner: its vertex, texture vertex and normal, or 0 where it has none. */
  readonly numbers = new Float64Array(MOST_NUMBERS);
  count = 0;
  /** The next character to read; after a whole line, its line break. */
  at = 0;

  constructor(private readonly text: string) {}

  /** Reads the line that begins at `start`, and returns its keyword, or undefined if it is not plain. */
  read(start: number): 'v' | 'vt' | 'vn' | 'f' | undefined {
    const first = this.codeAt(start);
    const second = this.codeAt(start + 1);
    this.count = 0;
    this.at = start + 1;
    if (first === F) return this.readRest(true) ? 'f' : undefined;
    if (first !== V) return undefined;
    if (second === T || second === N) this.at++;
    if (!this.readRest(false)) return undefined;
    return second === T ? 'vt' : second === N ? 'vn' : 'v';
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : LINE_FEED;
  }

  private readRest(isFace: boolean): boolean {
    for (;;) {
      const before = this.at;
      while (isBlank(this.codeAt(this.at))) this.at++;
      if (isBreak(this.codeAt(this.at))) return true;
      if (this.at === before || this.count === MOST_NUMBERS) return false;
      if (!(isFace ? this.readCorner() : this.readNumber())) return false;
    }
  }

  /** Passes over digits, and returns `value` with them appended. */
  private readDigits(value: number): number {
    let { at } = this;
    for (let digit; (digit = this.codeAt(at) - ZERO) >= 0 && digit <= 9; at++) value = 10 * value + digit;
    this.at = at;
    return value;
  }

  private skip(code: number): boolean {
    if (this.codeAt(this.at) !== code) return false;
    this.at++;
    return true;
  }

  private readNumber(): boolean {
    const start = this.at;
    const sign = this.skip(MINUS) ? -1 : 1;
    const wholeStart = this.at;
    let value = this.readDigits(0);
    const wholes = this.at - wholeStart;
    if (wholes === 0) return false;
    let decimals = 0;
    if (this.skip(POINT)) {
      value = this.readDigits(value);
      decimals = this.at - wholeStart - wholes - 1;
    }
    const hasExponent = this.skip(E);
    if (hasExponent) {
      this.skip(MINUS);
      this.readDigits(0);
    }
    const isExact = !hasExponent && wholes + decimals <= EXACT_DIGITS;
    value = isExact ? (sign * value) / POWERS[decimals] : Number(this.text.slice(start, this.at));
    this.numbers[this.count++] = value;
    return isCoordinate(value);
  }

  private readCorner(): boolean {
    const { numbers, count } = this;
    for (let k = 0; k < 3; k++) {
      const isGiven = k === 0 || (this.skip(SLASH) && this.codeAt(this.at) !== SLASH);
      const index = isGiven ? this.readIndex() : 0;
      if (isGiven && index === 0) return false;
      if (count > 0 && isGiven !== (numbers[k] !== 0)) return false;
      numbers[count + k] = index;
    }
    this.count += 3;
    return true;
  }

  /** 0 if there is none. */
  private readIndex(): number {
    const sign = this.skip(MINUS) ? -1 : 1;
    const start = this.at;
    const index = this.readDigits(0);
    return this.at - start > MOST_INDEX_DIGITS ? 0 : sign * index;
  }
}
