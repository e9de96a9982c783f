import { InvalidArgumentError, Option } from 'commander';
import { index, positive } from '../parsers.js';

function curveWeights(text: string, before: number[][] = []): number[][] {
  const entries = text.split(',').map((entry) => entry.split('='));
  if (entries.some(({ length }) => length !== 2)) throw new InvalidArgumentError('It must be like 1=2,4=0.5.');
  return [...before, ...entries.map(([curve, weight]) => [index(curve), positive(weight)])];
}

export const SKETCH_FLAGS: Option[] = [
  new Option('--sweep <kind>', 'how the curves of a sketch move along each other').choices(['rotating', 'parallel']),
  new Option('--blend <continuity>', 'how smoothly the faces of a sketch join').choices(['g1', 'g2']),
  new Option('--curve-weights <curve=w,...>', 'how far the shapes of some curves of a sketch carry').argParser(
    curveWeights,
  ),
];
