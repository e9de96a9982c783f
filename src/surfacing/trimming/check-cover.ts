import { PatchloomError } from '../../errors.js';
import { CREASE, SMOOTH } from '../../model/topology.js';
import type { Cell } from './cells.js';
import type { Outline } from './outline.js';
import type { Rail, Stretch } from './stretch.js';

/** The parameters of a rail at which a stretch has begun that none has ended, and the reverse. */
interface Loose {
  starts: number[];
  ends: number[];
}

/** Each stretch of the outline must have a cell on one hand, and each inner cut one on both. Then nothing can crack. */
export function checkCover(cells: Cell[], { slopes, walls }: Outline): void {
  if (cells.length === 0) throw new PatchloomError('bad-geometry', 'its loops enclose no area');
  const rails = new Map<Rail, Loose>();
  /** `sign` is 1 for a stretch that runs round its cell counter-clockwise, -1 for clockwise, and 0 for the outline. */
  const count = ({ rail, from, to }: Stretch, sign: number): void => {
    if (rail.edge === undefined && rail.kind !== SMOOTH && rail.kind !== CREASE) return;
    let loose = rails.get(rail);
    if (!loose) rails.set(rail, (loose = { starts: [], ends: [] }));
    const isAlong = rail.edge === undefined ? sign > 0 : from < to === (sign !== 0);
    pair(isAlong ? from : to, loose.starts, loose.ends);
    pair(isAlong ? to : from, loose.ends, loose.starts);
  };
  for (const side of slopes) count(side, 0);
  for (const side of walls) count(side, 0);
  for (const { bottom, top, left, right } of cells) {
    count(bottom, 1);
    count(top, -1);
    for (let i = 0; i < left.length; i++) count(left[i], -1);
    for (let i = 0; i < right.length; i++) count(right[i], 1);
  }
  rails.forEach(({ starts }) => {
    if (starts.length > 0) throw new PatchloomError('bad-geometry', 'its loops cross, or do not enclose one region');
  });
}

/** Cancels `t` against its opposite, or else keeps it. Neighbours come soon after each other, so the lists stay short. */
function pair(t: number, own: number[], opposite: number[]): void {
  let at = opposite.length - 1;
  while (at >= 0 && opposite[at] !== t) at--;
  if (at < 0) return void own.push(t);
  opposite[at] = opposite[opposite.length - 1];
  opposite.pop();
}
