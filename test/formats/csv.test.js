import fc from 'fast-check';
import { loadModel } from 'patchloom';
import { describe, expect, test } from 'vitest';
import { PatchloomError } from '../../src/errors.js';
import { readCsv } from '../../src/formats/csv/read.js';

function read(text, options = {}) {
  const warnings = [];
  const { points, lines } = readCsv(text, options, warnings);
  return { points: [...points], lines, warnings };
}

const POINTS = [512000.5, 5403000.25, -1.5, 512010, 5403001, 2, 512003.75, 5403020, 1234.5];
const table = (row, spell = String) =>
  [0, 1, 2].map((i) => row(...POINTS.slice(3 * i, 3 * i + 3).map((x) => spell(x)), i + 1)).join('\n');
const commas = (x) => String(x).replace('.', ',');
const local = (locale) => (x) => x.toLocaleString(locale);
const PLAIN = table((x, y, z) => `${x},${y},${z}`);

describe('tables of heights', () => {
  test.each([
    ['no header', PLAIN],
    ['unknown names', `a,b,c\n${PLAIN}`],
    ['old Mac line ends', `x,y,z\n${PLAIN}`.replaceAll('\n', '\r')],
    ['semicolons and decimal commas', `sep=;\nx;y;z;\n${table((x, y, z) => `${x};${y};${z};`, commas)}\n;;;\n`],
    ['tabs and decimal commas', table((x, y, z) => `${x}\t${y}\t${z}`, commas)],
    ['blanks and decimal commas', table((x, y, z) => `  ${x}   ${y} ${z} `, commas)],
    ['runs of tabs', table((x, y, z, i) => `${x}${'\t'.repeat(i)}${y}\t${z}`)],
    [
      'blanks after commas',
      `z,y,x\n${table(
        (x, y, z) => `${z}, ${y}, ${x}`,
        (x) => x.toFixed(3),
      )}`,
    ],
    ['remarks between blanks', `id y x z remark\n${table((x, y, z, i) => `${i} ${y} ${x} ${z} old oak tree`)}`],
    ['bars', table((x, y, z) => `| ${x} | ${y} | ${z} |`)],
    ['quoted decimal commas', `"x","y","z"\n${table((x, y, z) => `"${x}","${y}","${z}"`, commas)}`],
    ['English groups', table((x, y, z) => `"${x}","${y}","${z}"`, local('en-US'))],
    ['German groups', table((x, y, z) => `${x};${y};${z}`, local('de-DE'))],
    ['Swedish groups and minus', table((x, y, z) => `${x};${y};${z}`, local('sv-SE'))],
    [
      'exponents',
      table(
        (x, y, z) => `${x} ${y} ${z}`,
        (x) => x.toExponential().replace('e', 'D'),
      ),
    ],
    ['titles and units', `Survey of "North field", 3 May\nSheet,12,,\n\nx,y,z\nm,m,m\n${PLAIN}`],
    ['a title with numbers', `Survey 12 5 2024\nz y x\n${table((x, y, z) => `${z} ${y} ${x}`)}`],
    ['a title with numbers and no header', `Survey 12 5 2024\n${table((x, y, z) => `${x} ${y} ${z}`)}`],
    ['a count of points', `3\n${table((x, y, z) => `${x} ${y} ${z}`)}`],
    ['a header in a comment', `# made today\n//Z,X,Y\n${table((x, y, z) => `${z},${x},${y}\n# note`)}`],
    ['units between blanks', `z (m) x (m) y (m)\n${table((x, y, z) => `${z} ${x} ${y}`)}`],
    [
      'a survey',
      `Point,Northing (m),Easting (m),Elev.,Code\n${table((x, y, z, i) => `${i},${y},${x},${z},"a,\n""b"""`)}`,
    ],
    ['a column named #', `#,N,E,H\n${table((x, y, z, i) => `${i},${y},${x},${z}`)}`],
    ['German names', `Nr;Höhe ü. NN;Hochwert;Rechtswert\n${table((x, y, z, i) => `P${i};${z};${y};${x}`, commas)}`],
    ['errors beside values', `x_err,POINT_Z,Y,X\n${table((x, y, z) => `0.1,${z},${y},${x}`)}`],
    ['an unnamed height', `rain,y,x\n${table((x, y, z) => `${z},${y},${x}`)}`],
    ['an index without a name', `,x,y,z\n${table((x, y, z, i) => `${i},${x},${y},${z}`)}`],
  ])('%s', (_, text) => {
    expect(read(text)).toMatchObject({ points: POINTS, warnings: [] });
  });

  test('any order, separator and mark give the same numbers', () => {
    const number = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((x) => x + 0.25);
    const rows = fc.array(fc.tuple(number, number, number), { minLength: 1 });
    const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
    const form = fc.constantFrom([',', '.'], [', ', '.'], [';', ','], ['\t', ','], [' ', ','], ['|', '.']);
    const law = fc.property(rows, order, form, (points, axes, [separator, mark]) => {
      const lines = [['x', 'y', 'z'], ...points].map((row) =>
        axes.map((k) => String(row[k]).replace('.', mark)).join(separator),
      );
      expect(read(lines.join('\r\n')).points).toEqual(points.flat());
    });
    fc.assert(law, { seed: 8 });
  });

  test('each guess and each row left out has a warning', () => {
    const numbered = read(table((x, y, z, i) => `${i},${x},${y},${z},7`));
    expect(numbered).toMatchObject({
      points: POINTS,
      warnings: [expect.stringMatching(/column 2, column 3, column 4/)],
    });
    expect(read(`x,y,z\n1,2,\n${PLAIN}\n3,4,NaN\n5,6,-9999\nEnd of file`)).toEqual({
      points: POINTS,
      lines: [3, 4, 5],
      warnings: ['left out 1 row of text: line 8', 'left out 3 rows without a height: lines 2, 6, 7'],
    });
    expect(read('1,250\t2\t3')).toMatchObject({
      points: [1.25, 2, 3],
      warnings: [expect.stringMatching(/"1,250" as 1.25/)],
    });
    expect(read('lat,lon,alt\n1,2,3')).toMatchObject({
      points: [2, 1, 3],
      warnings: [expect.stringMatching(/longitude/)],
    });
  });

  test('options settle what the file leaves open', () => {
    expect(read('1,250\t2\t3', { decimalMark: '.' })).toMatchObject({ points: [1250, 2, 3], warnings: [] });
    expect(read('Title\na,b,c,d\n1,2,3,4', { columns: ['D', 'a', 1] })).toMatchObject({
      points: [4, 1, 2],
      warnings: [],
    });
  });

  test.each([
    ['x,y,z\n', {}, /no rows of numbers/],
    ['x,y\n1,2\n3,4', {}, /line 2: expected numbers for x, y and z, and found 2/],
    [`x,y,z\n1,2,abc\n${PLAIN}`, {}, /line 2, column 3: "abc" is not a finite number/],
    [`x,y,z\n1,abc,def\n${PLAIN}`, {}, /line 2, column 2/],
    [`${PLAIN}\n1,,3`, {}, /line 4, column 2: expected a number/],
    [`${PLAIN}\n#N/A,2,3`, {}, /line 4, column 1/],
    [`${PLAIN}\n1,2,1e999`, {}, /line 4, column 3: Infinity is beyond/],
    [`x,y,z\n${table((x, y, z) => `${x},${y},${z}`, commas)}`, {}, /line 2: found 6 cells where the header has 3/],
    [table((x, y, z) => `${x},${y},${z}`, commas), {}, /line 1: found 6 cells where other rows have 3/],
    ['x,y,z1,z2\n1,2,3,4', {}, /line 1: "z1" and "z2" could each be z/],
    [`x,y,z\n${PLAIN}`, { columns: ['x', 'y', 'h'] }, /no column is named "h": line 1 has "x", "y", "z"/],
    [PLAIN, { columns: [1, 2, 2] }, /three different/],
    [PLAIN, { columns: [0, 1, 8] }, /column 9|columns 1, 2, 9/],
    [PLAIN, { columns: 'xyz' }, /columns must be three/],
    [PLAIN, { decimalMark: ';' }, /decimalMark must be/],
  ])('refuses %j %j', (text, options, message) => {
    expect(() => read(text, options)).toThrow(message);
  });

  test('any text gives finite points or a PatchloomError', () => {
    const unit = fc.constantFrom(...'0123456789,,;;\t "\n\n\n.-#exyz', '1,2,3\n');
    const law = fc.property(fc.string({ unit, maxLength: 60, size: 'max' }), (text) => {
      try {
        return read(text).points.every(Number.isFinite);
      } catch (error) {
        return error instanceof PatchloomError;
      }
    });
    fc.assert(law, { seed: 8, numRuns: 1000 });
  });

  test('a spreadsheet\'s "Unicode text" loads as terrain', async () => {
    const bytes = Buffer.from(`\ufeffx\ty\tz\r\n${table((x, y, z) => `${x}\t${y}\t${z}`)}`, 'utf16le');
    expect([...(await loadModel(bytes, { name: 'a.tsv' })).points]).toEqual(POINTS);
  });
});
