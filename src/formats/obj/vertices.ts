import { PatchloomError } from '../../errors.js';
import { NumberList } from '../../math/number-list.js';
import { parseNumber, parseWhole } from '../text.js';

/** One of the file's lists of `v`, `vt` or `vn` lines. */
export class VertexList {
  count = 0;
  private readonly numbers = new NumberList(Float64Array);
  private readonly furthest = { index: -1, line: 0 };

  constructor(
    private readonly noun: string,
    private readonly width: number,
    private readonly least = width,
  ) {}

  get values(): Float64Array {
    return this.numbers.toArray();
  }

  /** Adds an entry from the first `count` numbers, which are those on its line. */
  add(numbers: ArrayLike<number>, count = numbers.length): void {
    this.checkCount(count);
    for (let k = 0; k < this.width; k++) this.numbers.push(k < count ? numbers[k] : 0);
    this.count++;
  }

  /** Adds an entry, and returns all the numbers on its line. */
  addWords(words: string[]): number[] {
    this.checkCount(words.length);
    const numbers = words.map(parseNumber);
    this.add(numbers);
    return numbers;
  }

  /** The entry that a reference means. It may come later in the file, which `checkReferences` makes sure of. */
  resolve(word: string, line: number): number {
    return this.entryOf(parseWhole(word), line);
  }

  entryOf(number: number, line: number): number {
    if (number === 0) throw new PatchloomError('bad-index', `there is no ${this.noun} 0: indices count from 1`);
    if (number < -this.count)
      throw new PatchloomError('bad-index', `there is no ${this.noun} ${number}: only ${this.count} come before`);
    const index = number > 0 ? number - 1 : this.count + number;
    if (index > this.furthest.index) {
      this.furthest.index = index;
      this.furthest.line = line;
    }
    return index;
  }

  checkReferences(): void {
    const { index, line } = this.furthest;
    if (index >= this.count)
      throw new PatchloomError(
        'bad-index',
        `line ${line}: there is no ${this.noun} ${index + 1}: the file has ${this.count}`,
      );
  }

  /** The entries for some indices, with zeros for -1; null if all are -1. */
  gather({ values: indices, length }: NumberList<Int32Array>): Float64Array | null {
    const [{ values }, { width }] = [this.numbers, this];
    let gathered: Float64Array | null = null;
    for (let i = 0; i < length; i++) {
      if (indices[i] < 0) continue;
      gathered ??= new Float64Array(width * length);
      for (let k = 0; k < width; k++) gathered[width * i + k] = values[width * indices[i] + k];
    }
    return gathered;
  }

  private checkCount(count: number): void {
    if (count < this.least)
      throw new PatchloomError('syntax', `a ${this.noun} needs ${this.least} numbers, and this has ${count}`);
  }
}
