/** The stable cause of a {@link PatchloomError}. Messages may change between releases; codes do not. */
export type ErrorCode =
  | 'empty'
  | 'syntax'
  | 'bad-index'
  | 'bad-number'
  | 'bad-weight'
  | 'bad-knots'
  | 'bad-geometry'
  | 'unsupported'
  | 'bad-option'
  | 'limit'
  | 'over-budget'
  | 'io'
  | 'no-gpu'
  | 'shader'
  | 'out-of-memory'
  | 'device-lost'
  | 'destroyed';

/**
 * Every error that Patchloom raises on purpose.
 *
 * @example
 * try { await loadModel(text, { name }); } catch (e) { if (e instanceof PatchloomError) show(e.code, e.message); }
 */
export class PatchloomError extends Error {
  override readonly name = 'PatchloomError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Runs `work`, and puts `place` (a file, a line, an element) in front of any error that it raises. */
export function within<T>(place: string | (() => string), work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PatchloomError)) throw error;
    throw new PatchloomError(error.code, `${typeof place === 'string' ? place : place()}: ${error.message}`);
  }
}

/** "3 faces", "1 face". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}

/** The first few items of a list, for a message that must stay one line. */
export function listed(items: readonly (string | number)[], most = 12): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

const isPlain = (value: unknown): boolean => value === null || typeof value !== 'object';

/** Any value, for a message that says what was found. */
export function described(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (isPlain(value)) return String(value).slice(0, 40).replace(/\s/g, ' ');
  if (Array.isArray(value) && value.length <= 16 && value.every(isPlain)) return `[${value.map(described).join(', ')}]`;
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** A number to so many significant digits, which prints without trailing zeros. */
export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));

/** "(1.5, 0, 2)". */
export const pointText = (point: readonly number[], digits: number): string =>
  `(${point.map((x) => rounded(x, digits)).join(', ')})`;

/** Users' text, shortened and with control characters escaped, fit to stand in a message. */
export function quoted(text: unknown): string {
  if (text === undefined || !isPlain(text)) return described(text);
  const whole = String(text);
  return JSON.stringify(whole.length > 40 ? `${whole.slice(0, 40)}…` : whole);
}

/** Refuses an option that is not a finite number from `least` to `most`. */
export function checkRange(name: string, value: unknown, least: number, most = Infinity): asserts value is number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= least && value <= most) return;
  const above = least === Number.MIN_VALUE ? 'above 0' : `of at least ${least}`;
  const range = most === Infinity ? above : `from ${least} to ${most}`;
  throw new PatchloomError('bad-option', `${name} must be a number ${range}, not ${described(value)}`);
}

export function checkPositive(name: string, value: unknown): asserts value is number {
  checkRange(name, value, Number.MIN_VALUE);
}

/** Refuses what is no index of one of `count` things. Flags count from 1 and code from 0, so the message gives both. */
export function checkIndex(noun: string, index: unknown, count: number): asserts index is number {
  const isIndex = typeof index === 'number' && Number.isInteger(index) && index >= 0;
  if (isIndex && index < count) return;
  throw new PatchloomError(
    'bad-option',
    isIndex
      ? `there is no ${noun} ${index + 1} (index ${index}): the last is ${noun} ${count}`
      : `a ${noun} is given by its index from 0, not by ${quoted(index)}`,
  );
}

export function checkWhole(name: string, value: unknown, least: number, most: number): asserts value is number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return;
  throw new PatchloomError(
    'bad-option',
    `${name} must be a whole number from ${least} to ${most}, not ${described(value)}`,
  );
}

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value))
    throw new PatchloomError('bad-option', `${name} must be one of ${choices.join(', ')}, not ${quoted(value)}`);
}

export function checkVector(name: string, vector: ArrayLike<number>): [number, number, number] {
  if (vector?.length === 3 && Array.from(vector).every(Number.isFinite)) return [vector[0], vector[1], vector[2]];
  throw new PatchloomError('bad-option', `${name} must be three finite numbers`);
}
