// Tables of x, y and z, as people and spreadsheets save them.
import { counted, listed, PatchloomError, quoted, within } from '../../errors.js';
import type { Survey, TerrainOptions } from '../../surfacing/terrain/index.js';
import { checkNumber } from '../text.js';
import { layoutOf, type Layout } from './columns.js';
import { isNumber, provenMark, valueOf, valueWith, type DecimalMark } from './numbers.js';
import { tableOf, type Row } from './table.js';

const NO_VALUE = /^(|-+|\?|#?n\/?a|nan|null|none|nodata)$/i;
/** What elevation models write for a cell without a height. */
const NO_DATA = /^-(9999+|3276[78])([.,]0*)?$|^-3[.,]40\d*e\+?0?38$/i;
const SUMMARY = /^(totals?|sum|summe|mean|average|min|max|count)\b/i;

function checkOptions({ columns, decimalMark }: TerrainOptions): void {
  const isColumn = (column: unknown): boolean =>
    typeof column === 'string' || (Number.isInteger(column) && Number(column) >= 0);
  if (columns !== undefined && !(Array.isArray(columns) && columns.length === 3 && columns.every(isColumn)))
    throw new PatchloomError('bad-option', 'columns must be three names, or indices from 0');
  if (decimalMark !== undefined && decimalMark !== '.' && decimalMark !== ',')
    throw new PatchloomError('bad-option', `decimalMark must be "." or ",", not ${quoted(decimalMark)}`);
}

export function readCsv(text: string, options: TerrainOptions, warnings: string[]): Survey {
  checkOptions(options);
  const { rows: all, separator } = tableOf(text);
  const layout = layoutOf(all, separator, options.columns, warnings);
  const rows = dataRows(layout, warnings);
  checkWidths(rows, layout, separator);

  const cells = layout.columns.map((column) => rows.map((row) => row.cells[column] ?? ''));
  const proven = cells.map(provenMark);
  const usual = options.decimalMark ?? proven.find(Boolean) ?? guessedMark(cells.flat(), separator, warnings);
  const points = new Float64Array(3 * rows.length);
  rows.forEach(({ line }, i) =>
    cells.forEach((column, axis) => {
      const cell = column[i];
      const value = options.decimalMark ? valueWith(cell, usual) : valueOf(cell, proven[axis] ?? usual);
      points[3 * i + axis] = within(
        () => `line ${line}, column ${layout.columns[axis] + 1}`,
        () => checkNumber(Number.isNaN(value) ? cell || undefined : value),
      );
    }),
  );
  return { points, lines: rows.map(({ line }) => line) };
}

/** Leaves out titles, and with a warning any later text and points without a height. */
function dataRows({ body, columns, header, width }: Layout, warnings: string[]): Row[] {
  const rows: Row[] = [];
  const [texts, heightless]: number[][] = [[], []];
  for (const row of body) {
    const cells = columns.map((column) => row.cells[column] ?? '');
    const numbers = cells.filter((cell) => isNumber(cell)).length;
    const isAbove = rows.length + heightless.length === 0;
    const hasWords = row.cells.some((cell) => !isNumber(cell));
    const isTitle = !header && hasWords && numbers < (row.cells.length === width ? 2 : 3);
    if (isAbove && (numbers === 0 || row.cells.length === 1 || isTitle)) continue;
    if (numbers === 0 || (numbers < 3 && SUMMARY.test(row.cells[0]))) texts.push(row.line);
    else if (isNumber(cells[0]) && isNumber(cells[1]) && (NO_VALUE.test(cells[2]) || NO_DATA.test(cells[2])))
      heightless.push(row.line);
    else rows.push(row);
  }
  if (rows.length === 0)
    throw new PatchloomError('empty', `no row has numbers in columns ${listed(columns.map((c) => c + 1))}`);
  for (const [lines, kind] of [
    [texts, 'of text'],
    [heightless, 'without a height'],
  ] as const) {
    if (lines.length > 0)
      warnings.push(
        `left out ${counted(lines.length, 'row')} ${kind}: line${lines.length > 1 ? 's' : ''} ${listed(lines)}`,
      );
  }
  return rows;
}

/** A comma within a number, unless it is in quotes, would shift the columns after it. */
function checkWidths(rows: Row[], { header, columns }: Layout, separator: string): void {
  if (separator !== ',') return;
  const narrowest = rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  const width = Math.max(header?.cells.length ?? narrowest, ...columns.map((column) => column + 1));
  const wide = rows.find(({ cells }) => cells.length > width && cells.slice(width - 1).every((cell) => isNumber(cell)));
  if (!wide) return;
  throw new PatchloomError(
    'syntax',
    `line ${wide.line}: found ${wide.cells.length} cells where ${header ? 'the header has' : 'other rows have'} ${width}; ` +
      'put numbers with commas in quotes, or separate the cells by semicolons',
  );
}

/** For a file in which every mark has three digits after it. */
function guessedMark(cells: string[], separator: string, warnings: string[]): DecimalMark {
  const withComma = cells.find((cell) => cell.includes(','));
  const withPoint = cells.find((cell) => cell.includes('.'));
  const mark = withComma && (separator === ';' || !withPoint) ? ',' : '.';
  const doubtful = withComma ?? (separator === ';' ? withPoint : undefined);
  if (doubtful)
    warnings.push(
      `read ${quoted(doubtful)} as ${valueOf(doubtful, mark)}; if that is wrong, set the decimalMark option (--decimal-mark)`,
    );
  return mark;
}
