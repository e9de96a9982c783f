// Numbers as spreadsheets write them: with a decimal point or comma, grouped digits, a typographic minus, a unit.
export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SPELLINGS = {
  '.': /^[+-]?(\d+|[1-9]\d{0,2}([,\s'’]\d{2,3})*[,\s'’]\d{3}|(?=\.\d))(\.\d*)?([ed][+-]?\d+)?$/i,
  ',': /^[+-]?(\d+|[1-9]\d{0,2}([.\s'’]\d{3})+|(?=,))(,\d+)?([ed][+-]?\d+)?$/i,
};
const LONGEST = 400;

/** The cell's value if `mark` is the decimal mark, or NaN if it is then no number. */
export function valueWith(cell: string, mark: DecimalMark): number {
  if (cell.length > LONGEST) return NaN;
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  const bare = cell
    .normalize('NFKC')
    .replace(/^[−–]/, '-')
    .replace(/\s?(m|ft|°)$/, '');
  if (!SPELLINGS[mark].test(bare)) return NaN;
  const digits = bare.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '');
  return Number(digits.replace(',', '.').replace(/d/i, 'e'));
}

/** The cell's value with the likelier mark, or else with the other. */
export function valueOf(cell: string, mark: DecimalMark): number {
  const value = valueWith(cell, mark);
  return Number.isNaN(value) ? valueWith(cell, mark === '.' ? ',' : '.') : value;
}

export const isNumber = (cell = ''): boolean => !Number.isNaN(valueOf(cell, '.'));

/** The mark of the first cell that can be read in one way only, such as 0,5 or 1.234,5 but not 1,234. */
export function provenMark(cells: readonly string[]): DecimalMark | undefined {
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const [byPoint, byComma] = [valueWith(cell, '.'), valueWith(cell, ',')].map(Number.isNaN);
    if (byPoint !== byComma) return byPoint ? ',' : '.';
  }
  return undefined;
}
