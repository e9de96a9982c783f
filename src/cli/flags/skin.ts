import { Option } from 'commander';
import { LEAST_CURVATURE, MOST_CURVATURE } from '../../surfacing/skin/skeleton.js';
import { numberWhere } from '../parsers.js';

export const SKIN_FLAGS: Option[] = [
  new Option(
    '--curvature <t>',
    "for a skeleton of solids, at every vertex: 0.1 is sharp, 1 round (default: the file's)",
  ).argParser(
    numberWhere(
      (t) => t >= LEAST_CURVATURE && t <= MOST_CURVATURE,
      `a number from ${LEAST_CURVATURE} to ${MOST_CURVATURE}`,
    ),
  ),
];
