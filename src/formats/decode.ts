// From the bytes of a file to its text, however it was saved.
import { PatchloomError, quoted } from '../errors.js';
import type { Group } from '../model/model.js';
import { checkSize } from './limits.js';

/** A file's text or its bytes. */
export type Content = string | ArrayBuffer | ArrayBufferView;

/** What people open by mistake, by how it begins. */
const IMPOSTORS: [RegExp, string][] = [
  // eslint-disable-next-line no-control-regex
  [/^(PK\x03\x04|ÐÏ\x11à)/, 'an archive or an office document; unpack it, or save it as plain text or CSV'],
  // eslint-disable-next-line no-control-regex
  [/^(\x1f\x8b|7z¼¯|Rar!\x1a)/, 'compressed; unpack it first'],
  [/^\{\\rtf/, 'rich text (RTF); save it as plain text'],
  [/^\s*<(!doctype html|html|\?xml)/i, 'a web page or XML, which cannot be read; download or export the model itself'],
  [/^version https:\/\/git-lfs/, 'only a Git LFS pointer; fetch the file itself with git lfs pull'],
];

function checkIsText(head: string): void {
  const impostor = IMPOSTORS.find(([sign]) => sign.test(head));
  if (impostor) throw new PatchloomError('unsupported', `the file is ${impostor[1]}`);
}

/** The text of a file in Unicode or Windows-1252, without a byte order mark or the padding that some programs add. */
export function decodeText(content: Content): string {
  if (typeof content === 'string') checkSize(content.length);
  const whole = typeof content === 'string' ? content : decodeBytes(bytesOf(content));
  const head = whole.slice(0, 200);
  // A mark that was once read as Windows-1252 stays behind as three letters.
  const start = /^(\ufeff|ï»¿)*/.exec(head)![0].length;
  checkIsText(head.slice(start));
  let end = whole.length;
  for (let at = end - 1; at >= start && whole[at] <= ' '; at--) if ('\0\x1a'.includes(whole[at])) end = at;
  const text = whole.slice(start, end);
  // Windows line ends that were converted once too often.
  return text.slice(0, 4096).includes('\r\r\n') ? text.replaceAll('\r\r\n', '\n') : text;
}

function bytesOf(content: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (Object.prototype.toString.call(content) === '[object ArrayBuffer]') return new Uint8Array(content);
  throw new PatchloomError('bad-option', 'the content must be a string, an ArrayBuffer or a typed array');
}

function decodeBytes(bytes: Uint8Array): string {
  checkSize(bytes.length);
  checkIsText(String.fromCharCode(...bytes.subarray(0, 8)));
  const { width, isLittleEndian } = unitsOf(bytes);
  if (width === 4) return decodeUtf32(bytes, isLittleEndian);
  if (width === 2) return new TextDecoder(isLittleEndian ? 'utf-16le' : 'utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it streams, Node reads this encoding as Latin-1, which lacks €, œ and the curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Without a mark, the zero bytes of digits and Latin letters show how wide the code units are, and their order. */
function unitsOf(bytes: Uint8Array): { width: number; isLittleEndian: boolean } {
  const zeros = [0, 0, 0, 0];
  let count = 0;
  for (let at = 0; at + 4 <= Math.min(bytes.length, 8192); at += 4) {
    const unit = bytes.subarray(at, at + 4);
    if (!unit.some(Boolean)) break;
    count++;
    unit.forEach((byte, k) => (zeros[k] += Number(byte === 0)));
  }
  const [a, b, c, d] = zeros.map((own) => own > count / 4);
  if (b && c && (a || d)) return { width: 4, isLittleEndian: zeros[3] > zeros[0] };
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (b && d)) return { width: 2, isLittleEndian: true };
  return { width: (bytes[0] === 0xfe && bytes[1] === 0xff) || (a && c) ? 2 : 1, isLittleEndian: false };
}

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [count, pieces] = [bytes.length >> 2, [] as string[]];
  for (let first = 0; first < count; first += 4096) {
    const codes = Array.from({ length: Math.min(4096, count - first) }, (_, i) =>
      view.getUint32(4 * (first + i), isLittleEndian),
    );
    pieces.push(String.fromCodePoint(...codes.map((code) => (code > 0x10ffff ? 0xfffd : code))));
  }
  return pieces.join('');
}

/** Read as Windows-1252, Cyrillic and Greek become runs of accented letters, and other scripts show stray signs. */
const GARBLED = /[\x80-\xff]{4}|[\x80-\x9f¤¦¨¬¯¶¸ƒ‚„†‡ˆ‰‹˜]|[ÂÃ][\xa0-\xbf]|\ufffd|\p{L}[³¹¿]\p{L}/u;

/** No file tells its code page, so a name in another one than Windows-1252 can only be pointed out. */
export function warnOfGarbling(groups: readonly Partial<Group>[], warnings: string[]): void {
  const name = groups.flatMap(({ name = '', material = '' }) => [name, material]).find((own) => GARBLED.test(own));
  if (name)
    warnings.push(
      `the name ${quoted(name)} seems to be in another code page than Windows-1252; save the file as UTF-8`,
    );
}
