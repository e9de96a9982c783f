// The 80-column records of an IGES file, sorted into its sections.
import { PatchloomError, quoted } from '../../errors.js';

/** For each record of a section, where it starts in the text and where its section's letter stands. */
export interface Records {
  starts: number[];
  letters: number[];
}

export type Sections = Record<'G' | 'D' | 'P', Records>;

const isBlank = (code: number): boolean => code <= 32;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** A record is read from its end, since editors trim its blanks and decoding shortens text that is not ASCII. */
function letterOf(text: string, start: number, end: number): number {
  let at = end - 1;
  while (at >= start && isBlank(text.charCodeAt(at))) at--;
  if (at < start) return -1;
  while (at > start && isDigit(text.charCodeAt(at))) at--;
  while (at > start && isBlank(text.charCodeAt(at))) at--;
  return at;
}

/** Undoes what editors and transfers do: tabs for runs of blanks, bare CRs, and records with no line ends between them. */
export function inColumns(saved: string): string {
  let text = /\r(?!\n)/.test(saved) ? saved.replace(/\r\n?/g, '\n') : saved;
  const first = Math.max(0, text.lastIndexOf('\n', text.search(/\S/)));
  if (
    !text
      .slice(first + 1, first + 400)
      .trimEnd()
      .includes('\n')
  )
    text = broken(text.slice(first).replace(/[\r\n]/g, ''));
  return text.includes('\t') ? text.replace(/.+/g, withoutTabs) : text;
}

/** A record has 80 characters, or 80 bytes of UTF-8. */
function broken(text: string): string {
  const records = [];
  for (let start = 0, end; start < text.length; start = end) {
    const isEnd = (at: number): boolean => /^[A-Z][ \d]{6}\d$/i.test(text.slice(at - 8, at));
    for (end = start + 80; end > start + 32 && !isEnd(end);) end--;
    if (!isEnd(end)) end = start + 80;
    records.push(text.slice(start, end));
  }
  return records.join('\n');
}

/** A tab stands for one blank if the record is full with it, and else for those up to the next stop. */
function withoutTabs(record: string): string {
  if (record.length >= 80) return record;
  const expanded = (width: number): string =>
    record.split('\t').reduce((done, piece) => done.padEnd(done.length + width - (done.length % width)) + piece);
  return [8, 4, 2].map(expanded).find((own) => own.trimEnd().length === 80) ?? expanded(8);
}

export function sectionsOf(text: string): Sections {
  const none = (): Records => ({ starts: [], letters: [] });
  const sections: Sections = { G: none(), D: none(), P: none() };
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const at = letterOf(text, start, end);
    const letter = text[at]?.toUpperCase();
    if (letter === 'P' || letter === 'D' || letter === 'G') {
      if (letter === 'D' && sections.G.starts.length > 0 && at - start < 50)
        throw new PatchloomError(
          'syntax',
          `line ${line}: the record is too short; IGES needs its columns and all its blanks`,
        );
      sections[letter].starts.push(start);
      sections[letter].letters.push(at);
    } else if (letter === 'T' && sections.G.starts.length > 0 && at - start >= 31) return checked(sections);
    else if (at === start + 72 && (letter === 'C' || letter === 'B'))
      throw new PatchloomError('unsupported', 'compressed and binary IGES cannot be read; export it as plain ASCII');
    else if (at >= 0 && sections.G.starts.length > 0 && end < text.length - 2)
      throw new PatchloomError('syntax', `line ${line}: ${quoted(text.slice(start, end))} is not an IGES record`);
    start = end + 1;
  }
  if (sections.G.starts.length === 0) throw new PatchloomError('syntax', 'this is not IGES: it has no global section');
  throw new PatchloomError('syntax', 'the file is cut off: it has no terminate record');
}

function checked(sections: Sections): Sections {
  if (sections.D.starts.length % 2 === 0) return sections;
  throw new PatchloomError('syntax', 'the directory has an odd number of records, and each entity needs two');
}
