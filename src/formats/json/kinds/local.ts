import type { SplineClass } from '../../../curves/local-basis.js';
import { PatchloomError } from '../../../errors.js';
import { MAX_DEGREE } from '../../../math/bernstein.js';
import type { Vec3 } from '../../../math/vec3.js';
import { gridLines } from '../../../model/loose-patches.js';
import { augmentedParts, augmentedPatch } from '../../../patches/augmented.js';
import { coonsGregoryParts, coonsGregoryPatch, rowCountOf, type CoonsSide } from '../../../patches/coons-gregory.js';
import { LEAST_INTERVAL, type Codec } from '../codec.js';
import { asFields, asList, asNumbers, asPositive, asVector, field, optionalField, type Fields } from '../values.js';

const wholeAmong =
  (isValid: (value: number) => boolean, expected: string) =>
  (value: unknown): number => {
    if (Number.isInteger(value) && isValid(value as number)) return value as number;
    throw new PatchloomError('bad-number', `it must be ${expected}`);
  };

const readOrder = (fields: Fields): number =>
  field(
    fields,
    'continuity',
    wholeAmong((order) => order === 1 || order === 2, '1 or 2'),
  );

const readDegree = (fields: Fields): number =>
  field(
    fields,
    'degree',
    wholeAmong((degree) => degree >= 2 && degree <= MAX_DEGREE, `from 2 to ${MAX_DEGREE}`),
  );

function asInterval(value: unknown): number {
  const interval = asPositive(value);
  if (interval >= LEAST_INTERVAL) return interval;
  throw new PatchloomError('bad-knots', `it must be at least ${LEAST_INTERVAL}, not ${interval}`);
}

const asRow = (value: unknown, length: number): Vec3[] => asList(value, asVector, length, 'point');

function readClass(fields: Fields): SplineClass {
  const order = readOrder(fields);
  const asStencil = wholeAmong((width) => width === 4 || (width === 6 && order === 2), '4, or 6 with continuity 2');
  return { order, stencil: field(fields, 'stencil', asStencil) };
}

/** Two rows of intervals. Both may end early, with zeros, but not in the middle. */
function asIntervals(value: unknown, stencil: number): number[][] {
  const rows = asList(value, (row) => asNumbers(row, stencil - 1), 2);
  const middle = stencil / 2 - 1;
  const isSound = (d: number, i: number, row: number[]): boolean =>
    d >= LEAST_INTERVAL
      ? row[i + Math.sign(middle - i)] > 0
      : d === 0 && i !== middle && rows.every((other) => other[i] === 0);
  if (rows.every((row) => row.every(isSound))) return rows;
  throw new PatchloomError('bad-knots', 'intervals must be above 0, or 0 in both rows from some point outwards');
}

function readSide(value: unknown, degree: number): CoonsSide {
  const fields = asFields(value);
  const start = field(fields, 'start', (list) => asList(list, asInterval));
  if (![1, 2, 4].includes(start.length))
    throw new PatchloomError('bad-knots', `a side has 1, 2 or 4 intervals, not ${start.length}`);
  return {
    start,
    end: field(fields, 'end', (list) => asList(list, asInterval, start.length)),
    rows: field(fields, 'rows', (list) =>
      asList(list, (row) => asRow(row, degree + 1), rowCountOf(start.length), 'row'),
    ),
  };
}

export const LOCAL_CODECS: Record<string, Codec> = {
  augmented: {
    read(fields) {
      const { order, stencil } = readClass(fields);
      const grid = field(fields, 'points', (value) => asRow(value, stencil ** 2));
      const intervals = field(fields, 'intervals', (value) => asList(value, (pair) => asIntervals(pair, stencil), 2));
      const degree = fields.curves ? readDegree(fields) : 0;
      const readCurve = (value: unknown): { points: Vec3[]; interval: number } => ({
        points: field(asFields(value), 'points', (list) => asRow(list, degree + 1)),
        interval: field(asFields(value), 'interval', asInterval),
      });
      const curves = optionalField(fields, 'curves', (value) => asList(value, readCurve, 2 * stencil, 'curve'));
      return {
        patch: augmentedPatch({ order, stencil, grid, intervals: intervals.flat(), curves }),
        lines: gridLines(stencil, stencil),
      };
    },
    write(patch) {
      const { order, stencil, grid, intervals, curves } = augmentedParts(patch);
      return {
        continuity: order,
        stencil,
        points: grid,
        intervals: [intervals.slice(0, 2), intervals.slice(2)],
        degree: curves && curves[0].points.length - 1,
        curves,
      };
    },
  },

  'coons-gregory': {
    read(fields) {
      const [order, degree] = [readOrder(fields), readDegree(fields)];
      const sides = field(fields, 'sides', (value) => asList(value, (side) => readSide(side, degree), 4, 'side'));
      let first = 0;
      const lines = sides.flatMap(({ rows }) => {
        const start = first;
        first += rows.length * (degree + 1);
        return gridLines(degree + 1, 1).map((point) => start + point);
      });
      return { patch: coonsGregoryPatch(order, sides), lines };
    },
    write(patch) {
      const { order, sides } = coonsGregoryParts(patch);
      return { continuity: order, degree: sides[0].rows[0].length - 1, sides };
    },
  },
};
