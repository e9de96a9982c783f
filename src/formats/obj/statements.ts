import { PatchloomError, quoted } from '../../errors.js';

export interface Statement {
  line: number;
  keyword: string;
  words: string[];
  /** All after the keyword, for names with spaces. */
  rest: string;
}

const NAMING = new Set(['g', 'o', 'usemtl', 'mtllib']);
/** Statements with keywords among their arguments. */
const SPELT_OUT = new Set(['cstype', 'parm', 't']);
/** Visual C++ prints NaN and infinity as 1.#QNAN, 1.#IND and 1.#INF. */
const COMMENT = /#(?!(?<=1[.,]#)(?:QNAN|IND|INF))/;
/** 3ds Max names its materials "Material #25", so in a name only a lone # starts a comment. */
const COMMENT_AFTER_NAME = /\s#(?=\s|$)/;

/** A place in an OBJ file, from which it is read line by line. */
export class Cursor {
  /** Where the next line begins, and its number. */
  at = 0;
  line = 1;
  private readonly lineEnd = /[\r\n]|$/g;
  private readonly withoutCommas: (word: string, line: number) => string;

  constructor(private readonly text: string) {
    this.withoutCommas = commaMender(text);
  }

  get isAtEnd(): boolean {
    return this.at > this.text.length;
  }

  /** Moves on from a line that ends at `end`. */
  passLine(end: number): void {
    this.at = end + (this.text[end] === '\r' && this.text[end + 1] === '\n' ? 2 : 1);
    this.line++;
  }

  /** The next statement, with continued lines joined. A blank line has none, nor has any comment but ZBrush's colours. */
  readStatement(): Statement | undefined {
    const { line, withoutCommas } = this;
    let whole = this.readLine();
    if (whole === '' || (whole[0] === '#' && !whole.startsWith('#MRGB '))) return undefined;
    const first = /^[^\s\\]*/.exec(whole)![0];
    const keyword = whole[0] === '#' ? first : first.toLowerCase();
    const isNaming = NAMING.has(keyword);
    // A path may end in a backslash, and so may a letter in Shift JIS or Big5.
    const continued = isNaming ? /(^|\s)\\$/ : /\\$/;
    const pieces = [];
    for (; continued.test(whole) && !this.isAtEnd; whole = this.readLine()) pieces.push(whole.slice(0, -1));
    if (pieces.length > 0) whole = [...pieces, whole].join(' ');
    const rest = whole
      .slice(first.length)
      .split(isNaming ? COMMENT_AFTER_NAME : COMMENT, 1)[0]
      .trim();
    const words = rest === '' ? [] : rest.split(/\s+/);
    if (SPELT_OUT.has(keyword)) words.forEach((word, i) => (words[i] = word.toLowerCase()));
    const hasCommas = !isNaming && rest.includes(',');
    return { line, keyword, words: hasCommas ? words.map((word) => withoutCommas(word, line)) : words, rest };
  }

  private readLine(): string {
    const { text, at, lineEnd } = this;
    lineEnd.lastIndex = at;
    const end = lineEnd.exec(text)!.index;
    this.passLine(end);
    return text.slice(at, end).replaceAll('\0', ' ').trim();
  }
}

/** Programs that print in the user's language write decimal commas, and people put commas between numbers. */
function commaMender(text: string): (word: string, line: number) => string {
  let hasPoints: boolean | undefined;
  return (word, line) => {
    if (/^[+-]?[1-9]\d{0,2},\d{3},?$/.test(word) && (hasPoints ??= /^[ \t]*v[ \t][^#\r\n.]*\./im.test(text))) {
      const cause =
        'could have a decimal comma or grouped digits, as other numbers have points; write it without a comma';
      throw new PatchloomError('bad-number', `line ${line}: ${quoted(word)} ${cause}`);
    }
    return word.replace(/(?<=\d),$/, '').replace(/^([+-]?\d*),(\d+(e[+-]?\d+)?)$/i, '$1.$2');
  };
}
