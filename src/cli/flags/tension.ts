import { InvalidArgumentError, Option } from 'commander';
import { positive, repeatable, whole } from '../parsers.js';

/** T for every place, or some vertices and =T for one. The library counts them from 0. */
const tensionAt =
  (vertices: number, form: string) =>
  (text: string): number | number[] => {
    const [place, tension, ...more] = text.split('=');
    if (tension === undefined) return positive(place);
    if (more.length > 0 || place.split(',').length !== vertices)
      throw new InvalidArgumentError(`It must be T or ${form}.`);
    return [...place.split(',').map((vertex) => whole(1, 1e9)(vertex) - 1), positive(tension)];
  };

export const TENSION_FLAGS: Option[] = [
  new Option(
    '--point-tension <[vertex=]t>',
    'how sharply tension curves turn at all points, or at one; repeatable',
  ).argParser(repeatable(tensionAt(1, 'VERTEX=T'))),
  new Option('--interval-tension <[a,b=]t>', 'how close they keep to all chords, or to one; repeatable').argParser(
    repeatable(tensionAt(2, 'A,B=T')),
  ),
];
