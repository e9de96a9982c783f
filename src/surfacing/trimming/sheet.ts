// A face's surface as a grid of Bézier spans. Its coordinates count spans, so that every knot is a whole number.
import { smallArray } from '../../math/slab.js';
import { PatchloomError } from '../../errors.js';
import { clamp, type Vec3 } from '../../math/vec3.js';
import { netJet, newHomogeneousJet, projectJet } from '../../patches/jets.js';
import { newJet, type Jet } from '../../patches/kind.js';

export type Place = [x: number, y: number];

/** A rational Bézier span: (w x, w y, w z, w) for each point, in rows along x. */
export interface Net {
  degree: readonly [number, number];
  values: Float64Array;
}

export interface Grid {
  counts: readonly [number, number];
  net(column: number, row: number): Net;
}

/** A border of a sheet that is a single point. */
export interface Pole {
  axis: number;
  /** The coordinate on that axis: 0 or the count of spans. */
  at: number;
  point: Vec3;
}

export interface Sheet extends Grid {
  /** Whether it joins itself along each axis. */
  closed: readonly boolean[];
  poles: readonly Pole[];
  isFlat: boolean;
  /** Whether the normal may jump at a knot. */
  isCrease(axis: number, knot: number): boolean;
  /** The place nearest to a point. A hint is a place that is near. */
  locate(point: Vec3, hint?: Place): Place;
}

export const wrap = (value: number, period: number): number => value - period * Math.floor(value / period);

/** Works each net out when it is first asked for. */
export function lazyGrid(counts: readonly [number, number], netOf: Grid['net']): Grid {
  const nets = new Map<number, Net>();
  const net = (column: number, row: number): Net => {
    const key = row * counts[0] + column;
    return nets.get(key) ?? nets.set(key, netOf(column, row)).get(key)!;
  };
  return { counts, net };
}

const homogeneous = newHomogeneousJet();
const jet = newJet();

/** The jet at a place within the grid. The next call overwrites it. */
export function gridJet({ counts, net }: Grid, x: number, y: number): Jet {
  if (Number.isNaN(x + y)) throw new PatchloomError('bad-geometry', 'its surface or an edge is degenerate');
  const column = clamp(Math.floor(x), 0, counts[0] - 1);
  const row = clamp(Math.floor(y), 0, counts[1] - 1);
  const { degree, values } = net(column, row);
  netJet(values, 0, degree[0], degree[1], x - column, y - row, homogeneous);
  projectJet(homogeneous, jet);
  return jet;
}

/** The same at a place that may lie round a closed sheet. */
export const sheetJet = (sheet: Sheet, [x, y]: Place): Jet =>
  gridJet(sheet, sheet.closed[0] ? wrap(x, sheet.counts[0]) : x, sheet.closed[1] ? wrap(y, sheet.counts[1]) : y);

/** How a sheet is laid out for the sweep: with its axes swapped, and then with x reversed. */
export interface Layout {
  isSwapped: boolean;
  isMirrored: boolean;
}

export function layGrid(grid: Grid, { isSwapped, isMirrored }: Layout): Grid {
  if (!isSwapped && !isMirrored) return grid;
  const counts = isSwapped ? ([grid.counts[1], grid.counts[0]] as const) : grid.counts;
  return lazyGrid(counts, (column, row) => {
    const x = isMirrored ? counts[0] - 1 - column : column;
    const given = isSwapped ? grid.net(row, x) : grid.net(x, row);
    const [p, q] = isSwapped ? given.degree.toReversed() : given.degree;
    const values = smallArray(given.values.length);
    for (let j = 0, to = 0; j <= q; j++) {
      for (let i = 0; i <= p; i++) {
        const own = isMirrored ? p - i : i;
        const from = 4 * (isSwapped ? own * (q + 1) + j : j * (p + 1) + own);
        for (let k = 0; k < 4; k++) values[to++] = given.values[from + k];
      }
    }
    return { degree: [p, q], values };
  });
}

export function laySheet(sheet: Sheet, layout: Layout): Sheet {
  const grid = layGrid(sheet, layout);
  if (grid === sheet) return sheet;
  const swap = Number(layout.isSwapped);
  const flip = (axis: number, value: number): number =>
    axis === 0 && layout.isMirrored ? grid.counts[0] - value : value;
  return {
    ...grid,
    closed: [sheet.closed[swap], sheet.closed[1 - swap]],
    poles: sheet.poles.map(({ axis, at, point }) => ({ axis: axis ^ swap, at: flip(axis ^ swap, at), point })),
    isFlat: sheet.isFlat,
    isCrease: (axis, knot) => sheet.isCrease(axis ^ swap, flip(axis, knot)),
    locate(point, hint) {
      const place = sheet.locate(point, hint && (swap ? [hint[1], flip(0, hint[0])] : [flip(0, hint[0]), hint[1]]));
      return [flip(0, place[swap]), place[1 - swap]];
    },
  };
}
