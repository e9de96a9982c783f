// Finds the header of a table, and which columns hold x, y and z.
import { listed, PatchloomError, quoted } from '../../errors.js';
import { isNumber } from './numbers.js';
import type { Row } from './table.js';

export interface Layout {
  /** Of x, y and z, counted from 0. */
  columns: number[];
  header?: Row;
  /** The number of cells in a typical row. */
  width: number;
  /** The rows after the header, less comments. */
  body: Row[];
}

/** For each coordinate, its names from the surest to the least sure. */
const NAMES = [
  'x easting eastings east rechtswert ost ostwert este est e longitude long lon lng',
  'y northing northings north hochwert nord nordwert norte n latitude lat',
  'z elevation height altitude elev ele alt hohe hoehe hoogte hauteur altura cota quota h rl level depth',
].map((names) => names.split(' '));
const MOST_TITLE_ROWS = 200;
const ADVICE = 'choose them with the columns option (--columns X,Y,Z)';

/** "Höhe_NN (m)" has the words "hohe" and "nn". */
const wordsOf = (cell: string): string[] =>
  cell
    .replace(/\([^()]*\)|\[[^[\]]*\]/g, ' ')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

/** The columns whose names best fit a coordinate. A name that stands alone beats one among other words. */
function fitting(cells: readonly string[], names: readonly string[]): number[] {
  const ranks = cells.map(wordsOf).map((words) => {
    const rank = names.findIndex((name) => words.some((word) => word === name || word === `${name}coord`));
    return rank < 0 || words.length > 4 ? Infinity : rank + (words.length > 1 ? names.length : 0);
  });
  const best = ranks.reduce((a, b) => Math.min(a, b), Infinity);
  return ranks.flatMap((rank, column) => (rank === best && best < Infinity ? [column] : []));
}

const countNumbers = ({ cells }: Row): number => cells.filter((cell) => isNumber(cell)).length;

/** Between blanks, "x (m) y (m) z (m)" names three columns. */
const withoutUnits = (row: Row): Row => ({ ...row, cells: row.cells.filter((cell) => !/^[([].*[)\]]$/.test(cell)) });

export function layoutOf(rows: Row[], separator: string, chosen: Choice | undefined, warnings: string[]): Layout {
  const sample = rows.filter((row, i) => i < 10 * MOST_TITLE_ROWS && !row.isComment && countNumbers(row) >= 3);
  if (sample.length === 0) {
    const row = rows.find((row) => !row.isComment && countNumbers(row) > 0);
    if (!row) throw new PatchloomError('empty', 'the file has no rows of numbers');
    throw new PatchloomError(
      'syntax',
      `line ${row.line}: expected numbers for x, y and z, and found ${countNumbers(row)}`,
    );
  }
  const typical = sample[sample.length >> 1];
  const numeric = [...typical.cells.keys()].filter(
    (column) => sample.filter(({ cells }) => isNumber(cells[column])).length > sample.length / 2,
  );

  const above = rows.slice(0, MOST_TITLE_ROWS).filter((row) => row.line < typical.line);
  const header = headerOf(above, { first: sample[0], typical, numeric }, separator, chosen);
  const start = header?.line ?? 0;
  const lost = sample.filter(({ line, cells }) => line < start && numeric.every((column) => isNumber(cells[column])));
  if (lost.length > 0) warnings.push(`left out the numbers above the header on line ${start}`);
  return {
    columns: chosen ? chosenColumns(chosen, header) : foundColumns(header, numeric, sample, warnings),
    header,
    width: typical.cells.length,
    body: rows.filter(({ line, isComment }) => !isComment && line > start),
  };
}

/** The row of words that names the most coordinates. Of titles that do as well, it is the nearest to the data. */
function headerOf(
  rows: Row[],
  { first, typical, numeric }: { first: Row; typical: Row; numeric: number[] },
  separator: string,
  chosen?: Choice,
): Row | undefined {
  let [header, best]: [Row | undefined, number] = [undefined, -1];
  for (const row of separator === ' ' ? rows.map(withoutUnits) : rows) {
    const { cells, line, isComment } = row;
    if (cells.length < 3 || countNumbers(row) >= 2) continue;
    const found = chosen?.some(isName)
      ? chosen.map((name) => findName(cells, name))
      : NAMES.map((names) => fitting(cells, names)[0]);
    const fit = new Set(found.filter((column) => column >= 0)).size;
    // Blanks cut a title into cells, too.
    const linesUp = cells.length === typical.cells.length || found.every((column) => numeric.includes(column));
    if (separator === ' ' && !linesUp) continue;
    const isAbove = line < first.line;
    if (fit < 2 && (!isAbove || isComment || countNumbers(row) > 0)) continue;
    if (fit > best || (fit === best && fit >= 2 && isAbove)) [header, best] = [row, fit];
  }
  return header;
}

type Choice = readonly (string | number)[];

const isName = (choice: string | number): choice is string => typeof choice === 'string';
const findName = (cells: readonly string[], name: string | number): number =>
  cells.findIndex((cell) => cell.toLowerCase() === String(name).trim().toLowerCase());

function chosenColumns(chosen: Choice, header?: Row): number[] {
  const columns = chosen.map((choice) => {
    const column = isName(choice) ? findName(header?.cells ?? [], choice) : choice;
    if (column >= 0) return column;
    const known = header ? `line ${header.line} has ${listed(header.cells.map(quoted))}` : 'the file has no header';
    throw new PatchloomError('bad-option', `no column is named ${quoted(choice)}: ${known}`);
  });
  if (new Set(columns).size < 3) throw new PatchloomError('bad-option', 'columns must name three different columns');
  return columns;
}

function foundColumns(header: Row | undefined, numeric: number[], sample: Row[], warnings: string[]): number[] {
  const cells = header?.cells ?? [];
  const name = (column: number): string => (cells[column] ? quoted(cells[column]) : `column ${column + 1}`);
  const fits = NAMES.map((names) => fitting(cells, names));
  // A name that fits two coordinates settles neither.
  const named = fits.map((columns, axis) => {
    if (columns.length < 2) return fits.flat().filter((other) => other === columns[0]).length === 1 ? columns[0] : -1;
    const cause = `${columns.map(name).join(' and ')} could each be ${'xyz'[axis]}`;
    throw new PatchloomError('syntax', `line ${header!.line}: ${cause}; ${ADVICE}`);
  });
  if (/^(lon|lng)/i.test(cells[named[0]] ?? ''))
    warnings.push('longitude and latitude are taken as plane coordinates; project them for true slopes');

  const missing = named.filter((column) => column < 0).length;
  if (missing === 0) return named;
  const spare = numeric.filter((column) => !named.includes(column));
  const hasChoice = spare.length > missing;
  if (hasChoice && countsRows(sample, spare[0])) spare.shift();
  if (spare.length < missing)
    throw new PatchloomError(
      'syntax',
      `line ${sample[0].line}: the rows do not have three columns of numbers in common`,
    );
  const columns = named.map((column) => (column < 0 ? spare.shift()! : column));
  if (hasChoice) warnings.push(`took x, y and z from ${columns.map(name).join(', ')}; if that is wrong, ${ADVICE}`);
  return columns;
}

/** Whether a column holds the points' numbers: whole, and rising. */
const countsRows = (sample: Row[], column: number): boolean =>
  sample.every(
    ({ cells }, i) =>
      /^\d+$/.test(cells[column]) && (i === 0 || Number(cells[column]) > Number(sample[i - 1].cells[column])),
  );
