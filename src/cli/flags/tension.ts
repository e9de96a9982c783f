import { Option } from 'commander';
import { positive, repeatable, tensionAt } from '../parsers.js';

export const TENSION_FLAGS: Option[] = [
  new Option(
    '--point-tension <[vertex=]t>',
    'how sharply tension curves turn at all points, or at one; repeatable',
  ).argParser(repeatable(tensionAt(1, positive))),
  new Option('--interval-tension <[a,b=]t>', 'how close they keep to all chords, or to one; repeatable').argParser(
    repeatable(tensionAt(2, positive)),
  ),
];
