// A face's surface as a grid of Bézier spans. Its coordinates count spans, so that every knot is a whole number.
import { smallArray } from '../../math/slab.js';
import { PatchloomError } from '../../errors.js';
import { netTangents } from '../../math/tangents.js';
import { clamp, type Vec3 } from '../../math/vec3.js';

export type Place = [x: number, y: number];

/** A rational Bézier span: (w x, w y, w z, w) for each point, in rows along x. */
export interface Net {
  /** Its degrees in x and in y. */
  p: number;
  q: number;
  values: Float64Array;
}

/** Works each net out when it is first asked for. */
export class Grid {
  private readonly nets = new Map<number, Net>();

  constructor(
    readonly counts: readonly [number, number],
    private readonly netOf: (column: number, row: number) => Net,
  ) {}

  net(column: number, row: number): Net {
    const key = row * this.counts[0] + column;
    let net = this.nets.get(key);
    if (!net) this.nets.set(key, (net = this.netOf(column, row)));
    return net;
  }
}

/** A border of a sheet that is a single point. */
export interface Pole {
  axis: number;
  /** The coordinate on that axis: 0 or the count of spans. */
  at: number;
  point: Vec3;
}

export interface Sheet {
  grid: Grid;
  counts: Grid['counts'];
  /** Whether it joins itself along each axis. */
  closed: readonly boolean[];
  poles: readonly Pole[];
  isFlat: boolean;
  /** Whether the normal may jump at a knot. */
  isCrease(axis: number, knot: number): boolean;
  /** The place nearest to a point. A hint is a place that is near. */
  locate(point: Vec3, hint?: Place): Place;
}

export const newSheet = (
  grid: Grid,
  { closed, poles, isFlat, isCrease, locate }: Omit<Sheet, 'grid' | 'counts'>,
): Sheet => ({ grid, counts: grid.counts, closed, poles, isFlat, isCrease, locate });

/** Whether one of a sheet's poles is the border on which the coordinate along an axis is `at`. */
export function isPole({ poles }: Sheet, axis: number, at: number): boolean {
  for (let i = 0; i < poles.length; i++) if (poles[i].axis === axis && poles[i].at === at) return true;
  return false;
}

export const wrap = (value: number, period: number): number => value - period * Math.floor(value / period);

const jet = new Float64Array(9);

/** S, Sx and Sy at a place within the grid. The next call overwrites them. */
export function gridJet(grid: Grid, x: number, y: number): Float64Array {
  if (Number.isNaN(x + y)) throw new PatchloomError('bad-geometry', 'its surface or an edge is degenerate');
  const column = clamp(Math.floor(x), 0, grid.counts[0] - 1) | 0;
  const row = clamp(Math.floor(y), 0, grid.counts[1] - 1) | 0;
  const { p, q, values } = grid.net(column, row);
  netTangents(values, p, q, x - column, y - row, jet);
  return jet;
}

/** The same at a place that may lie round a closed sheet. */
export const sheetJet = ({ grid, closed, counts }: Sheet, x: number, y: number): Float64Array =>
  gridJet(grid, closed[0] ? wrap(x, counts[0]) : x, closed[1] ? wrap(y, counts[1]) : y);

/** The lengths of a step in x and in y at a place. */
export function speedsAt(sheet: Sheet, x: number, y: number): Place {
  sheetJet(sheet, x, y);
  return [
    Math.sqrt(jet[3] * jet[3] + jet[4] * jet[4] + jet[5] * jet[5]),
    Math.sqrt(jet[6] * jet[6] + jet[7] * jet[7] + jet[8] * jet[8]),
  ];
}

export function sheetPoint(sheet: Sheet, x: number, y: number): Vec3 {
  sheetJet(sheet, x, y);
  return [jet[0], jet[1], jet[2]];
}

/** How a sheet is laid out for the sweep: with its axes swapped, and then with x reversed. */
export interface Layout {
  isSwapped: boolean;
  isMirrored: boolean;
}

export function layGrid(grid: Grid, { isSwapped, isMirrored }: Layout): Grid {
  if (!isSwapped && !isMirrored) return grid;
  const counts = isSwapped ? ([grid.counts[1], grid.counts[0]] as const) : grid.counts;
  return new Grid(counts, (column, row) => {
    const x = isMirrored ? counts[0] - 1 - column : column;
    const given = isSwapped ? grid.net(row, x) : grid.net(x, row);
    const p = isSwapped ? given.q : given.p;
    const q = isSwapped ? given.p : given.q;
    const values = smallArray(given.values.length);
    for (let j = 0, to = 0; j <= q; j++) {
      for (let i = 0; i <= p; i++) {
        const own = isMirrored ? p - i : i;
        const from = 4 * (isSwapped ? own * (q + 1) + j : j * (p + 1) + own);
        for (let k = 0; k < 4; k++) values[to++] = given.values[from + k];
      }
    }
    return { p, q, values };
  });
}

export function laySheet(sheet: Sheet, layout: Layout): Sheet {
  const grid = layGrid(sheet.grid, layout);
  if (grid === sheet.grid) return sheet;
  const swap = Number(layout.isSwapped);
  const flip = (axis: number, value: number): number =>
    axis === 0 && layout.isMirrored ? grid.counts[0] - value : value;
  const poles: Pole[] = [];
  for (const { axis, at, point } of sheet.poles) poles.push({ axis: axis ^ swap, at: flip(axis ^ swap, at), point });
  return newSheet(grid, {
    closed: [sheet.closed[swap], sheet.closed[1 - swap]],
    poles,
    isFlat: sheet.isFlat,
    isCrease: (axis, knot) => sheet.isCrease(axis ^ swap, flip(axis, knot)),
    locate(point, hint) {
      const place = sheet.locate(point, hint && (swap ? [hint[1], flip(0, hint[0])] : [flip(0, hint[0]), hint[1]]));
      return [flip(0, place[swap]), place[1 - swap]];
    },
  });
}
