import { INTERVAL_TENSION, POINT_TENSION } from '../../curves/tension-spline.js';
import { checkRange, PatchloomError } from '../../errors.js';
import type { Network } from '../../model/network.js';
import type { TensionOptions } from './index.js';

/** A tension is asked for by all the names that its place has: points that coincide, or none for a place that is no point. */
export interface Tensions {
  atPoint(points: (number | undefined)[]): number;
  onInterval(from?: number, to?: number): number;
}

const [LEAST, MOST] = [0.01, 100];
const keyOf = (points: readonly unknown[]): string => points.toSorted().join();

function read(
  name: string,
  option: unknown,
  usual: number,
  places: Set<string>,
  width: number,
): [number, Map<string, number>] {
  const own = new Map<string, number>();
  for (const entry of option === undefined ? [] : Array.isArray(option) ? option : [option]) {
    if (!Array.isArray(entry)) {
      checkRange(name, entry, LEAST, MOST);
      usual = entry;
      continue;
    }
    const points = entry.slice(0, -1);
    if (points.length !== width || !points.every(Number.isInteger))
      throw new PatchloomError(
        'bad-option',
        `an entry of ${name} is a number, or [${width > 1 ? 'from, to' : 'point'}, tension]`,
      );
    // Messages count points from 1, as files and the command line do.
    const place = `${width > 1 ? 'vertices' : 'vertex'} ${points.map((point) => point + 1).join(' and ')}`;
    if (!places.has(keyOf(points)))
      throw new PatchloomError(
        'bad-option',
        `${name} names ${place}, but no polyline has that ${width > 1 ? 'interval' : 'point'}`,
      );
    checkRange(`${name} at ${place}`, entry[width], LEAST, MOST);
    own.set(keyOf(points), entry[width]);
  }
  return [usual, own];
}

export function tensionsOf({ curves }: Network, { pointTension, intervalTension }: TensionOptions): Tensions {
  const polylines = curves.filter(({ isSmoothed }) => isSmoothed).map(({ points }) => points);
  const points = new Set(polylines.flat().map(String));
  const intervals = new Set(polylines.flatMap((line) => line.slice(1).map((to, i) => keyOf([line[i], to]))));
  const [everyPoint, byPoint] = read('pointTension', pointTension, POINT_TENSION, points, 1);
  const [everyInterval, byInterval] = read('intervalTension', intervalTension, INTERVAL_TENSION, intervals, 2);
  return {
    atPoint: (names) => names.map((name) => byPoint.get(String(name))).find(Boolean) ?? everyPoint,
    onInterval: (from, to) => byInterval.get(keyOf([from, to])) ?? everyInterval,
  };
}
