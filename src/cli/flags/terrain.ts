import { InvalidArgumentError, Option } from 'commander';
import { AXES } from '../../math/vec3.js';
import { index, numberWhere, positive, whole } from '../parsers.js';

function threeColumns(text: string): (string | number)[] {
  const columns = text.split(',').map((name) => name.trim());
  if (columns.length !== 3 || columns.includes(''))
    throw new InvalidArgumentError('It must be three names or numbers, like East,North,Level or 3,2,4.');
  return columns.map((name) => (/^\d+$/.test(name) ? index(name) : name));
}

export const TERRAIN_FLAGS: Option[] = [
  new Option('--columns <x,y,z>', "a table's columns for x, y and z, by name or by number").argParser(threeColumns),
  new Option('--decimal-mark <mark>', 'the decimal mark in a table').choices(['.', ',']),
  new Option('--height-axis <axis>', "the coordinate that is a terrain's height").choices(AXES),
  new Option(
    '--merge-distance <distance>',
    "merge a terrain's points within this distance (default: 1e-4 of its width)",
  ).argParser(numberWhere((value) => value >= 0, 'a number of at least 0')),
  new Option('--border-segments <count>', 'the parts into which Steiner points cut each side of a terrain').argParser(
    whole(1, 1000),
  ),
  new Option('--contour-spacing <distance>', 'the distance between samples along a contour line').argParser(positive),
];
