import { InvalidArgumentError, Option } from 'commander';
import { anyNumber, tensionAt } from '../parsers.js';

/** One tension for all, or a list that grows by the points of a vertex or an edge and its tension. */
const tensions =
  (vertices: number) =>
  (text: string, before?: number | number[][]): number | number[][] => {
    const given = tensionAt(vertices, anyNumber)(text);
    if (typeof given === 'number' && before === undefined) return given;
    if (typeof given !== 'number' && typeof before !== 'number') return [...(before ?? []), given];
    throw new InvalidArgumentError('Give either one number for all, or one for each place.');
  };

export const MINIMUM_NORM_FLAGS: Option[] = [
  new Option(
    '--vertex-tension <[vertex=]t>',
    'make all vertices of a minimum-norm surface pointed, or one; repeatable (default: 0)',
  ).argParser(tensions(1)),
  new Option(
    '--edge-tension <[a,b=]t>',
    'straighten all its edges, or the one between two points; repeatable (default: 1)',
  ).argParser(tensions(2)),
  new Option('--keep-quads', 'fill each of its quads with one patch instead of four triangles'),
];
