import { PatchloomError } from '../../errors.js';
import { parseNumber, parseWhole } from '../text.js';

/** One of the file's lists of `v`, `vt` or `vn` lines. */
export class VertexList {
  readonly values: number[] = [];
  private furthest = { index: -1, line: 0 };

  constructor(
    private readonly noun: string,
    private readonly width: number,
    private readonly least = width,
  ) {}

  get count(): number {
    return this.values.length / this.width;
  }

  /** Adds an entry, and returns the numbers on its line that it does not keep. */
  add(words: string[]): number[] {
    if (words.length < this.least)
      throw new PatchloomError('syntax', `a ${this.noun} needs ${this.least} numbers, and this has ${words.length}`);
    const numbers = words.map(parseNumber);
    for (let k = 0; k < this.width; k++) this.values.push(numbers[k] ?? 0);
    return numbers.slice(this.width);
  }

  /** The entry that a reference means. It may come later in the file, which `checkReferences` makes sure of. */
  resolve(word: string, line: number): number {
    const number = parseWhole(word);
    if (number === 0) throw new PatchloomError('bad-index', `there is no ${this.noun} 0: indices count from 1`);
    if (number < -this.count)
      throw new PatchloomError('bad-index', `there is no ${this.noun} ${number}: only ${this.count} come before`);
    const index = number > 0 ? number - 1 : this.count + number;
    if (index > this.furthest.index) this.furthest = { index, line };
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
  gather(indices: readonly number[]): Float64Array | null {
    if (indices.every((index) => index < 0)) return null;
    const { values, width } = this;
    return new Float64Array(width * indices.length).map(
      (_, at) => values[width * indices[Math.floor(at / width)] + (at % width)] ?? 0,
    );
  }
}
