import { Option } from 'commander';
import { numberWhere, whole } from '../parsers.js';

const factor = numberWhere((value) => value >= 0, 'a number of at least 0');

export const GENERALIZED_FLAGS: Option[] = [
  new Option('--frequency-scale <factor>', 'multiply the frequencies of generalized patches').argParser(factor),
  new Option('--growth-scale <factor>', 'multiply their hyperbolic and exponential rates').argParser(factor),
  new Option('--split-spans <n>', 'cut each of their spans into n x n, keeping the shape').argParser(whole(1, 64)),
  new Option('--raise-order <n>', 'raise their orders by n, keeping the shape').argParser(whole(0, 6)),
];
