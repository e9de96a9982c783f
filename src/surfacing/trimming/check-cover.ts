import { PatchloomError } from '../../errors.js';
import { CREASE, SMOOTH } from '../../model/topology.js';
import type { Rail, Stretch } from './stretch.js';
import type { Cell } from './sweep.js';

/** Each stretch of the outline must have a cell on one hand, and each inner cut one on both. Then nothing can crack. */
export function checkCover(cells: Cell[], outline: Stretch[]): void {
  if (cells.length === 0) throw new PatchloomError('bad-geometry', 'its loops enclose no area');
  const sums = new Map<Rail, Map<number, number>>();
  const count = ({ rail, from, to }: Stretch, sign: number): void => {
    if (rail.edge === undefined && rail.kind !== SMOOTH && rail.kind !== CREASE) return;
    const sum = sums.get(rail) ?? sums.set(rail, new Map()).get(rail)!;
    const step = rail.edge === undefined ? sign : Math.sign(to - from) * (sign === 0 ? -1 : 1);
    sum.set(from, (sum.get(from) ?? 0) + step).set(to, (sum.get(to) ?? 0) - step);
  };
  for (const stretch of outline) count(stretch, 0);
  for (const { bottom, top, left, right } of cells) {
    for (const stretch of [bottom, ...right]) count(stretch, 1);
    for (const stretch of [top, ...left]) count(stretch, -1);
  }
  for (const sum of sums.values())
    for (const total of sum.values())
      if (total !== 0) throw new PatchloomError('bad-geometry', 'its loops cross, or do not enclose one region');
}
