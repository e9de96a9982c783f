import { PatchloomError, quoted } from '../errors.js';
import { isCoordinate, MOST_COORDINATE } from '../model/model.js';

/** A file's text or its bytes. */
export type Content = string | ArrayBuffer | ArrayBufferView;

/** The text of a file in UTF-8, UTF-16 or Windows-1252, without a byte order mark or the padding that some programs add. */
export function decodeText(content: Content): string {
  const text = typeof content === 'string' ? content : decodeBytes(content);
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  return text.slice(text[0] === '\ufeff' ? 1 : 0, end);
}

function decodeBytes(content: ArrayBuffer | ArrayBufferView): string {
  if (!ArrayBuffer.isView(content) && Object.prototype.toString.call(content) !== '[object ArrayBuffer]') {
    throw new PatchloomError('bad-option', 'the content must be a string, an ArrayBuffer or a typed array');
  }
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content);
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function checkNumber(value: unknown): number {
  if (typeof value === 'number' && isCoordinate(value)) return value;
  if (value === undefined) throw new PatchloomError('syntax', 'expected a number, and found nothing');
  const cause =
    typeof value === 'number' && !Number.isNaN(value)
      ? `is beyond ±${MOST_COORDINATE.toExponential()}`
      : 'is not a finite number';
  throw new PatchloomError('bad-number', `${typeof value === 'number' ? value : quoted(value)} ${cause}`);
}

export const parseNumber = (word: string): number => checkNumber(DECIMAL.test(word) ? Number(word) : word);

export function parseWhole(word: string): number {
  if (/^[+-]?\d{1,15}$/.test(word)) return Number(word);
  throw new PatchloomError('syntax', `${quoted(word)} is not a whole number`);
}
