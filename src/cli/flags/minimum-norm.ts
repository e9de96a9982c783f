import { InvalidArgumentError, Option } from 'commander';
import { anyNumber } from '../parsers.js';

/** One tension for all, or a list that grows by the points of a vertex or an edge and its tension. */
const tensions =
  (form: string) =>
  (text: string, before?: number | number[][]): number | number[][] => {
    const numbers = text.split(',').map(anyNumber);
    if (numbers.length === 1 && before === undefined) return numbers[0];
    if (numbers.length === form.split(',').length && typeof before !== 'number') return [...(before ?? []), numbers];
    throw new InvalidArgumentError(`Give either one number for all, or ${form} as often as needed.`);
  };

export const MINIMUM_NORM_FLAGS: Option[] = [
  new Option(
    '--vertex-tension <[point,]tension>',
    'make all vertices of a minimum-norm surface pointed, or one, counted from 0; repeatable (default: 0)',
  ).argParser(tensions('point,tension')),
  new Option(
    '--edge-tension <[from,to,]tension>',
    'straighten all its edges, or the one between two points; repeatable (default: 1)',
  ).argParser(tensions('from,to,tension')),
  new Option('--keep-quads', 'fill each of its quads with one patch instead of four triangles'),
];
