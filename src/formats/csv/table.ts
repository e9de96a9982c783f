// Cuts text into rows of cells, whatever separates them.
import { isNumber } from './numbers.js';

export interface Row {
  line: number;
  cells: string[];
  /** A comment is no data, but may name the columns. */
  isComment: boolean;
}

/** A space stands for any run of blanks. Commas come last, since they may be decimal marks. */
const SEPARATORS = ['\t', ';', '|', ' ', ', ', ','];
const SAMPLE_ROWS = 300;

function* rowsOf(text: string, separator: string): Generator<Row> {
  const blank = separator === '\t' ? '[^\\S\\n\\t]' : '[^\\S\\n]';
  const end = separator === ' ' ? '[ \\t]+' : separator.replace('|', '\\|');
  const opening = new RegExp(`${blank}*(#+|//|%)?${blank}*`, 'y');
  const inQuotes = new RegExp(`${blank}*"((?:[^"]|""){0,4000})"${blank}*?(${end}|\\n|$)`, 'y');
  const plain = new RegExp(`(.*?)(${end}|\\n|$)`, 'ys');
  for (let at = 0, line = 1; at < text.length; line++) {
    opening.lastIndex = at;
    const [lead, comment] = opening.exec(text)!;
    // In "#,x,y,z" the sign names a column, and in "#N/A,1,2" it is a spreadsheet's error.
    const isComment = comment !== undefined && !/^#[A-Z/0]+[!?A]/.test(text.slice(at, at + 9));
    const row: Row = { line, cells: [], isComment };
    if (isComment || comment === undefined) at += lead.length;
    for (let ending = separator; ending !== '\n' && ending !== '';) {
      inQuotes.lastIndex = plain.lastIndex = at;
      const [whole, cell, after] = inQuotes.exec(text) ?? plain.exec(text)!;
      if (cell.includes('\n')) line += cell.split('\n').length - 1;
      row.cells.push(cell.trim());
      at += whole.length;
      ending = after;
    }
    while (row.cells.at(-1) === '') row.cells.pop();
    if (row.cells.length > 0) yield row;
  }
}

/** The rows that are not empty, by the separator that gives most of them three numbers. */
export function tableOf(given: string): { rows: Row[]; separator: string } {
  const text = given.replace(/\r\n?/g, '\n');
  const scores = SEPARATORS.map((separator) => {
    if (separator === ', ' && !/\d,\d+, /.test(text)) return -1;
    let [score, count] = [0, 0];
    for (const { cells, isComment } of rowsOf(text, separator)) {
      if (isComment) continue;
      const numbers = cells.filter((cell) => isNumber(cell)).length;
      score += numbers >= 3 ? SAMPLE_ROWS : Number(numbers === 2);
      if (++count === SAMPLE_ROWS) break;
    }
    return score;
  });
  // A few odd rows must not hand a file with decimal commas to the comma.
  const best = Math.max(...scores);
  const separator = SEPARATORS.find((name, i) => scores[i] >= (name === ';' ? 0.5 : 1) * best)!;
  const rows = [...rowsOf(text, separator)];
  return { rows: separator === '\t' ? withoutPadding(rows) : rows, separator };
}

/** Typed tables line their columns up with runs of tabs. Then every row has three filled cells. */
function withoutPadding(rows: Row[]): Row[] {
  const packed = rows.map((row) => ({ ...row, cells: row.cells.filter(Boolean) }));
  const data = packed.filter(({ cells }) => cells.some((cell) => isNumber(cell)));
  const isPadded = rows.some(({ cells }, i) => cells.length > packed[i].cells.length && isNumber(cells.at(-1)));
  return isPadded && data.every(({ cells }) => cells.length === 3) ? packed : rows;
}
