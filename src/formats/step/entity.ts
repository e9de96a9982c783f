// One entity of a file, with checked access to its attributes.
import { PatchloomError, quoted, type ErrorCode } from '../../errors.js';
import { isCoordinate } from '../../model/model.js';
import type { StepFile } from './file.js';
import { decodeString, Reference, type Value } from './values.js';

export class Entity {
  constructor(
    readonly file: StepFile,
    readonly id: number,
    readonly type: string,
    readonly values: Value[],
    /** The attributes that each type of a complex entity adds. */
    readonly parts?: ReadonlyMap<string, Value[]>,
  ) {}

  /** How messages name it. */
  get label(): string {
    return `${this.type.slice(0, 60)} ${this.file.placeOf(this.id)}`;
  }

  fail(code: ErrorCode, cause: string): never {
    throw new PatchloomError(code, `${this.label}: ${cause}`);
  }

  /** Refuses it as `what`, such as "a curve". */
  unread(what: string): never {
    return this.fail('unsupported', `cannot be read as ${what}`);
  }

  is(type: string): boolean {
    return this.type === type || this.parts?.has(type) === true;
  }

  has(index: number): boolean {
    return (this.values[index] ?? null) !== null;
  }

  entity(index: number): Entity {
    return this.asEntity(this.values[index]);
  }

  entities(index: number): Entity[] {
    return this.list(index).map((value) => this.asEntity(value));
  }

  list(index: number): Value[] {
    return this.asList(this.values[index]);
  }

  number(index: number): number {
    return this.asNumber(this.values[index]);
  }

  positive(index: number): number {
    const number = this.number(index);
    return number > 0 ? number : this.fail('bad-geometry', `attribute ${index + 1} must be above 0, not ${number}`);
  }

  /** True unless it is `.F.`. */
  flag(index: number): boolean {
    return this.values[index] !== false;
  }

  /** Empty where it is missing, or a word that stands for no name. */
  text(index: number): string {
    const value = this.values[index];
    const text = typeof value === 'string' ? decodeString(value).trim() : '';
    return /^(none|unknown)$/i.test(text) ? '' : text;
  }

  asId(value: Value | undefined): number {
    return value instanceof Reference ? value.id : this.mistyped('syntax', 'a reference', value);
  }

  asEntity(value: Value | undefined): Entity {
    const id = this.asId(value);
    if (id === this.id) this.file.refuse('bad-index', `${this.label}: it refers to itself`);
    return this.file.get(id) ?? this.fail('bad-index', `it refers to #${id}, which the file does not have`);
  }

  asList(value: Value | undefined): Value[] {
    return Array.isArray(value) ? value : this.mistyped('syntax', 'a list', value);
  }

  asNumber(value: Value | undefined): number {
    if (typeof value === 'number' && isCoordinate(value)) return value;
    return this.mistyped('bad-number', 'a number of usable size', value);
  }

  asNumbers(value: Value | undefined): number[] {
    return this.asList(value).map((own) => this.asNumber(own));
  }

  private mistyped(code: ErrorCode, wanted: string, value: Value | undefined): never {
    const found = value instanceof Reference ? `#${value.id}` : Array.isArray(value) ? 'a list' : quoted(value);
    return this.fail(code, `expected ${wanted}, and found ${(value ?? null) === null ? 'nothing' : found}`);
  }
}
