import { splitLines } from '../text.js';

export interface Statement {
  line: number;
  keyword: string;
  words: string[];
  /** All after the keyword, for names with spaces. */
  rest: string;
}

const NAMING = new Set(['g', 'o', 'usemtl', 'mtllib']);

/** The statements of an OBJ file, without comments other than ZBrush's colours, and with continued lines joined. */
export function* statementsOf(text: string): Generator<Statement> {
  const lines = splitLines(text.replaceAll('\0', ' '));
  for (let at = 0; at < lines.length; at++) {
    const line = at + 1;
    let whole = lines[at].trim();
    if (whole === '' || (whole[0] === '#' && !whole.startsWith('#MRGB '))) continue;
    while (whole.endsWith('\\') && at + 1 < lines.length) whole = `${whole.slice(0, -1)} ${lines[++at].trim()}`;
    const keyword = /^\S*/.exec(whole)![0];
    // 3ds Max names its materials "Material #25", so in a name only a lone # starts a comment.
    const rest = whole
      .slice(keyword.length)
      .split(NAMING.has(keyword) ? /\s#(?=\s|$)/ : '#', 1)[0]
      .trim();
    yield { line, keyword, words: rest === '' ? [] : rest.split(/\s+/), rest };
  }
}
