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

export function sectionsOf(text: string): Sections {
  const none = (): Records => ({ starts: [], letters: [] });
  const sections: Sections = { G: none(), D: none(), P: none() };
  const head = text.slice(0, 240).trimEnd();
  const lineBreak = head.includes('\n') ? '\n' : head.includes('\r') ? '\r' : '';
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = lineBreak ? text.indexOf(lineBreak, start) : start + 80;
    const end = found < 0 ? text.length : Math.min(found, text.length);
    const at = letterOf(text, start, end);
    const letter = text[at];
    if (letter === 'P' || letter === 'D' || letter === 'G') {
      sections[letter].starts.push(start);
      sections[letter].letters.push(at);
    } else if (letter === 'T' && sections.G.starts.length > 0 && at - start >= 31) return checked(sections);
    else if (at === start + 72 && (letter === 'C' || letter === 'B'))
      throw new PatchloomError('unsupported', 'compressed and binary IGES cannot be read; export it as plain ASCII');
    else if (at >= 0 && sections.G.starts.length > 0 && end < text.length - 2)
      throw new PatchloomError('syntax', `line ${line}: ${quoted(text.slice(start, end))} is not an IGES record`);
    start = end + lineBreak.length;
  }
  if (sections.G.starts.length === 0) throw new PatchloomError('syntax', 'this is not IGES: it has no global section');
  throw new PatchloomError('syntax', 'the file is cut off: it has no terminate record');
}

function checked(sections: Sections): Sections {
  if (sections.D.starts.length % 2 === 0) return sections;
  throw new PatchloomError('syntax', 'the directory has an odd number of records, and each entity needs two');
}
