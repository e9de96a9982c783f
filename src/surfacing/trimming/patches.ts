// Cells as patches.
import { smallArray } from '../../math/slab.js';
import { determinant, IDENTITY, mapPoint, type Affine } from '../../math/affine.js';
import { clamp, setPoint, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import type { Patch } from '../../patches/kind.js';
import { TRIM_SIZE, trimmedPatch } from '../../patches/trimmed.js';
import type { Cell } from './cells.js';
import type { Grid, Net } from './sheet.js';
import type { Stretch } from './stretch.js';

const trim = new Float64Array(TRIM_SIZE);

/** A side as the share of the way up, and how far in x it bows from its chord. Several stretches are all even. */
function writeSide(side: readonly Stretch[], at: number): void {
  for (let k = 0; k < 12; k++) trim[at + k] = k & 1 ? 0 : k / 10;
  if (side.length !== 1 || side[0].rail.edge === undefined) return;
  const { xy } = side[0];
  const rise = xy[11] - xy[1];
  for (let i = 1; i < 5 && Math.abs(rise) > 1e-7; i++) {
    const share = (trim[at + 2 * i] = clamp((xy[2 * i + 1] - xy[1]) / rise, -1, 2));
    trim[at + 2 * i + 1] = xy[2 * i] - xy[0] - share * (xy[10] - xy[0]);
  }
}

/** A net's points and weights apart. */
interface Span {
  degree: readonly number[];
  points: Float64Array;
  weights: Float64Array;
}

function spanOf({ p, q, values }: Net, map: Affine): Span {
  const weights = smallArray(values.length >> 2);
  const points = smallArray(3 * weights.length);
  for (let i = 0; i < weights.length; i++) {
    const weight = (weights[i] = values[4 * i + 3]);
    const point: Vec3 = [values[4 * i] / weight, values[4 * i + 1] / weight, values[4 * i + 2] / weight];
    setPoint(points, i, map === IDENTITY ? point : mapPoint(map, point));
  }
  return { degree: [p, q], points, weights };
}

function patchOf({ column, row, bottom, top, left, right }: Cell, { degree, points, weights }: Span): Patch {
  for (let at = 0; at < 12; at++) {
    trim[at] = bottom.xy[at] - (at & 1 ? row : column);
    trim[12 + at] = top.xy[at] - (at & 1 ? row : column);
  }
  writeSide(left, 24);
  writeSide(right, 36);
  return trimmedPatch(degree, points, weights, trim);
}

/** The patches of a face's cells, moved by `map`. Those of one span share their points. */
export function patchesOf(grid: Grid, cells: readonly Cell[], map: Affine): Patch[] {
  const spans = new Map<number, Span>();
  const patches: Patch[] = [];
  for (const cell of cells) {
    const key = cell.row * grid.counts[0] + cell.column;
    let span = spans.get(key);
    if (!span) spans.set(key, (span = spanOf(grid.net(cell.column, cell.row), map)));
    patches.push(patchOf(cell, span));
  }
  return patches;
}

export const isMirroring = (map: Affine): boolean => determinant(map) < 0;

/** How much of an edge or of a knot span a cell covers at most. */
export function shareOf({ bottom, top, left, right }: Cell, edges: readonly BrepEdge[], isFlat: boolean): number {
  const sides = [[bottom], [top], left, right];
  let most = 1e-3;
  for (let k = 0; k < 4; k++) {
    const side = sides[k];
    if (side.length === 0) continue;
    const first = side[0].xy;
    const last = side[side.length - 1].xy;
    const extent = Math.max(Math.abs(last[10] - first[0]), Math.abs(last[11] - first[1]));
    if (!isFlat) most = Math.max(most, extent);
    for (let i = 0; i < side.length; i++) {
      const { rail, from, to, xy } = side[i];
      if (rail.edge === undefined) continue;
      const { curve } = edges[rail.edge];
      const part = side.length > 1 ? Math.abs(xy[11] - xy[1]) / extent : 1;
      most = Math.max(most, Math.abs(to - from) / (curve[curve.length - 1].to - curve[0].from) / part);
    }
  }
  return Math.min(most, 1);
}
