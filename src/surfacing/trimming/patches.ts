// Cells as patches.
import { smallArray } from '../../math/slab.js';
import { trackRange } from '../../curves/track.js';
import { determinant, IDENTITY, mapPoint, type Affine } from '../../math/affine.js';
import { clamp, setPoint } from '../../math/vec3.js';
import type { BrepEdge } from '../../model/brep.js';
import type { Patch } from '../../patches/kind.js';
import { TRIM_SIZE, trimmedPatch } from '../../patches/trimmed.js';
import type { Grid } from './sheet.js';
import type { Stretch } from './stretch.js';
import type { Cell } from './sweep.js';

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

/** The patches of a face's cells, moved by `map`. Those of one span share their points. */
export function patchesOf(grid: Grid, cells: readonly Cell[], map: Affine): Patch[] {
  const spans = new Map<Float64Array, { points: Float64Array; weights: Float64Array }>();
  return cells.map(({ column, row, bottom, top, left, right }) => {
    const { degree, values } = grid.net(column, row);
    let span = spans.get(values);
    if (!span) {
      span = { points: smallArray((3 * values.length) / 4), weights: smallArray(values.length / 4) };
      for (let i = 0; i < span.weights.length; i++) {
        const weight = (span.weights[i] = values[4 * i + 3]);
        const point = [values[4 * i] / weight, values[4 * i + 1] / weight, values[4 * i + 2] / weight] as const;
        setPoint(span.points, i, map === IDENTITY ? point : mapPoint(map, point));
      }
      spans.set(values, span);
    }
    for (let at = 0; at < 12; at++) {
      trim[at] = bottom.xy[at] - (at & 1 ? row : column);
      trim[12 + at] = top.xy[at] - (at & 1 ? row : column);
    }
    writeSide(left, 24);
    writeSide(right, 36);
    return trimmedPatch(degree, span.points, span.weights, trim);
  });
}

export const isMirroring = (map: Affine): boolean => determinant(map) < 0;

/** How much of an edge or of a knot span a cell covers at most. */
export function shareOf({ bottom, top, left, right }: Cell, edges: readonly BrepEdge[], isFlat: boolean): number {
  let most = 1e-3;
  for (const side of [[bottom], [top], left, right]) {
    if (side.length === 0) continue;
    const [first, last] = [side[0].xy, side[side.length - 1].xy];
    const extent = Math.max(Math.abs(last[10] - first[0]), Math.abs(last[11] - first[1]));
    if (!isFlat) most = Math.max(most, extent);
    for (const { rail, from, to, xy } of side) {
      if (rail.edge === undefined) continue;
      const [start, end] = trackRange(edges[rail.edge].curve);
      const part = side.length > 1 ? Math.abs(xy[11] - xy[1]) / extent : 1;
      most = Math.max(most, Math.abs(to - from) / (end - start) / part);
    }
  }
  return Math.min(most, 1);
}
