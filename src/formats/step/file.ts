// An ISO 10303-21 file. One pass finds where its entities are, and each is parsed only when it is asked for.
import { counted, listed, PatchloomError, within, type ErrorCode } from '../../errors.js';
import type { Steps } from '../../steps.js';
import { Entity } from './entity.js';
import { fullName, INHERITANCE } from './names.js';
import { Cursor, stringEnd, type Value } from './values.js';

const MOST_DEPTH = 100;
/** How much work each character of a file may cause, and how much any file may, in characters parsed. */
const [WORK_PER_CHARACTER, FREE_WORK] = [40, 2e7];
const PART_NAME = /[()]\s*(?:\/\*.{0,200}?\*\/\s*)?([A-Z]\w*)(?=\s*\()/gi;

export class StepFile {
  /** Line breaks mean nothing in this format, even inside a number or a string. */
  private readonly cursor: Cursor;
  private readonly starts: number[] = [];
  private readonly idsByType = new Map<string, number[]>();
  private readonly visiting: number[] = [];
  private lineEnds?: number[];
  private workLeft: number;
  private refusal?: PatchloomError;

  constructor(private readonly source: string) {
    this.cursor = new Cursor(source.replace(/[\r\n]+/g, ''));
    this.workLeft = FREE_WORK + WORK_PER_CHARACTER * source.length;
  }

  *index(warnings: string[]): Steps<void> {
    const { cursor, starts } = this;
    const { text } = cursor;
    cursor.peek();
    if (!/^\s*ISO-10303-21/i.test(text.slice(cursor.at, cursor.at + 40)) && !/\bDATA\s*[;(]/i.test(text))
      throw new PatchloomError('syntax', 'line 1: this is not a STEP file, which begins with ISO-10303-21');
    const endOfStatement = statementEnds(text);
    const listOfWord = new Map<string, number[]>();
    const note = (word: string, id: number): void => {
      let list = listOfWord.get(word);
      if (!list) {
        listOfWord.set(word, (list = this.idsByType.get(fullName(word)) ?? []));
        this.idsByType.set(fullName(word), list);
      }
      list.push(id);
    };
    const repeated: string[] = [];
    let [section, hasData, id] = ['', false, -1];
    for (let count = 1; !Number.isNaN(cursor.peek()); count++) {
      const start = cursor.at;
      const end = endOfStatement(start);
      if (end < 0) break;
      if (section === 'DATA' && cursor.take('#')) {
        id = within(
          () => `line ${this.lineAt(start)}`,
          () => {
            const own = cursor.id();
            return cursor.take('=') ? own : cursor.unexpected(`"=" after #${own}`);
          },
        );
        if (starts[id] !== undefined) repeated.push(`#${id}`);
        else {
          starts[id] = cursor.at;
          const word = cursor.word();
          if (word) note(word, id);
          else for (const match of text.slice(cursor.at, end).matchAll(PART_NAME)) note(match[1], id);
        }
      } else {
        const word = cursor.word().toUpperCase();
        if (word === 'END') break;
        if (word === 'DATA' || word === 'ENDSEC') section = word;
        else if (word === 'REFERENCE') warnings.push('ignored the REFERENCE section, which points to other files');
        else if (section === 'DATA' && end > start)
          throw new PatchloomError('syntax', `line ${this.lineAt(start)}: expected an entity, which begins with #`);
        hasData ||= word === 'DATA';
      }
      cursor.at = end + 1;
      if (count % 20000 === 0) yield { done: (0.3 * end) / text.length, step: 'reading' };
    }
    if (section === 'DATA' || !hasData) {
      const place = id < 0 ? 'before its first entity' : `after entity #${id}`;
      const cause = 'the file is cut off, or a string or comment is not closed,';
      throw new PatchloomError(
        'syntax',
        `line ${this.lineAt(Math.min(cursor.at, text.length - 1))}: ${cause} ${place}`,
      );
    }
    if (repeated.length > 0)
      warnings.push(`kept the first of ${counted(repeated.length, 'entity number')} used twice: ${listed(repeated)}`);
  }

  /** The entities that have a type whose name matches, in the order of their numbers. */
  idsOf(pattern: RegExp): number[] {
    const ids = [...this.idsByType].flatMap(([type, own]) => (pattern.test(type) ? own : []));
    return [...new Set(ids)].sort((a, b) => a - b);
  }

  all(pattern: RegExp): Entity[] {
    return this.idsOf(pattern).flatMap((id) => this.get(id) ?? []);
  }

  get(id: number): Entity | undefined {
    const { cursor } = this;
    const start = this.starts[id];
    if (start === undefined) return undefined;
    cursor.at = start;
    try {
      return cursor.take('(') ? this.complex(id) : new Entity(this, id, cursor.typeName(), cursor.list());
    } catch (error) {
      if (!(error instanceof PatchloomError)) throw error;
      throw new PatchloomError(error.code, `entity ${this.placeOf(id)}: ${error.message}`);
    } finally {
      this.spend(cursor.at - start, id);
    }
  }

  private complex(id: number): Entity {
    const parts = new Map<string, Value[]>();
    do parts.set(this.cursor.typeName(), this.cursor.list());
    while (!this.cursor.take(')'));
    const known = INHERITANCE.filter((type) => parts.has(type));
    const type = known.findLast((own) => own !== 'REPRESENTATION_ITEM') ?? [...parts.keys()].join('+');
    const values = known.flatMap((own) => parts.get(own) ?? []);
    return new Entity(this, id, type, values, parts);
  }

  /** Runs work that follows the references of `entity`, and refuses the file if they lead back to it. */
  visit<T>(entity: Entity, work: () => T): T {
    const { visiting } = this;
    if (visiting.includes(entity.id)) {
      const cycle = [...visiting.slice(visiting.indexOf(entity.id)), entity.id].map((id) => `#${id}`);
      this.refuse('bad-index', `${entity.label}: it refers to itself, in the cycle ${listed(cycle)}`);
    }
    if (visiting.length >= MOST_DEPTH)
      this.refuse('limit', `${entity.label}: references are nested more than ${MOST_DEPTH} deep`);
    visiting.push(entity.id);
    try {
      return work();
    } finally {
      visiting.pop();
    }
  }

  /** Keeps time and memory in proportion to the file, however often it uses the same entities. */
  spend(work: number, id: number): void {
    if ((this.workLeft -= work) < 0)
      this.refuse('limit', `entity ${this.placeOf(id)}: the file uses its entities too many times over`);
  }

  /** A fault of the whole file, and not only of the face that met it. */
  refuse(code: ErrorCode, message: string): never {
    throw (this.refusal ??= new PatchloomError(code, message));
  }

  /** To be called after catching an error. */
  checkNotRefused(): void {
    if (this.refusal) throw this.refusal;
  }

  /** Runs work that the model can do without. Its fault goes to `report`. */
  attempt<T>(work: () => T, report: (cause: string) => void): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof PatchloomError)) throw error;
      this.checkNotRefused();
      report(error.message);
      return undefined;
    }
  }

  placeOf(id: number): string {
    return `#${id} (line ${this.lineAt(this.starts[id])})`;
  }

  private lineAt(offset: number): number {
    if (!this.lineEnds) {
      this.lineEnds = [];
      let removed = 0;
      for (const { 0: found, index } of this.source.matchAll(/\r\n?|\n/g)) {
        this.lineEnds.push(index - removed);
        removed += found.length;
      }
    }
    let low = 0;
    for (let high = this.lineEnds.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.lineEnds[middle] <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }
}

/** Finds the next semicolon outside strings and comments, or -1. Its argument must only rise. */
function statementEnds(text: string): (start: number) => number {
  const next = (sign: string, from: number): number => {
    const at = text.indexOf(sign, from);
    return at < 0 ? Infinity : at;
  };
  let [semicolon, quote, comment] = [-1, -1, -1];
  return (start) => {
    for (let at = start; at < text.length;) {
      if (semicolon < at) semicolon = next(';', at);
      if (quote < at) quote = next("'", at);
      if (comment < at) comment = next('/*', at);
      if (semicolon === Infinity) break;
      if (semicolon < quote && semicolon < comment) return semicolon;
      at = quote < comment ? stringEnd(text, quote + 1) : next('*/', comment + 2) + 2;
    }
    return -1;
  };
}
